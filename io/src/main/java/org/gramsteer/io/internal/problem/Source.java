package org.gramsteer.io.internal.problem;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.gramsteer.io.internal.table.FileFault;
import org.gramsteer.io.internal.table.Names;

/**
 * What the values of a problem file are read against: its folder for paths, and its constants for formulas.
 *
 * @param warnings takes each guess that a reader makes, with its place
 */
record Source(Path file, Constants constants, Consumer<String> warnings, ArrayCache arrays, Dependencies dependencies) {
    /** Starts with no constants, and with nothing read. */
    Source(Path file, Consumer<String> warnings) {
        this(file, Constants.none(), warnings, new ArrayCache(), new Dependencies());
    }

    Source withConstants(Constants others) {
        return new Source(file, others, warnings, arrays, dependencies);
    }

    /** Resolves a path that is to be opened against the problem file's folder. One written on Windows works anywhere. */
    Path resolve(String path) {
        dependencies.addUntracked();
        Path written = asWritten(path);
        return path.indexOf('\\') < 0 || Files.exists(written) ? written : asWritten(path.replace('\\', '/'));
    }

    boolean exists(String path) {
        try {
            Path written = asWritten(path);
            if (path.indexOf('\\') < 0 && !Files.isRegularFile(written)) {
                dependencies.addAbsent(written);
                return false;
            }
            return Files.isRegularFile(resolve(path));
        } catch (FileFault notAPath) {
            return false;
        }
    }

    private Path asWritten(String path) {
        try {
            return file.resolveSibling(path);
        } catch (InvalidPathException e) {
            throw new FileFault(
                    Names.quote(path) + " cannot be a path on this system or in this locale: " + e.getReason());
        }
    }
}
