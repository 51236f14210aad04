package org.gramsteer.io.internal.problem;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.gramsteer.internal.formula.Scope;
import org.gramsteer.io.internal.table.Fault;
import org.gramsteer.io.internal.table.Names;

/** What the values of a problem file are read against: its folder for paths, and its parameters for formulas. */
record Source(Path file, Scope constants) {
    /** Resolves a path against the problem file's folder. One written on Windows works anywhere. */
    Path resolve(String path) {
        try {
            Path written = file.resolveSibling(path);
            return path.indexOf('\\') < 0 || Files.exists(written) ? written : resolve(path.replace('\\', '/'));
        } catch (InvalidPathException e) {
            throw new Fault(Names.quote(path) + " cannot be a path on this system or in this locale: " + e.getReason());
        }
    }

    boolean exists(String path) {
        try {
            return Files.isRegularFile(resolve(path));
        } catch (Fault notAPath) {
            return false;
        }
    }
}
