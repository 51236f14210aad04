package org.gramsteer.io.internal.problem;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What the reading of a problem has depended on, besides its text. Threads may share it. */
final class Dependencies {
    /** A formula such as {@code pi} is read as one only while no file has its name. */
    private final Set<Path> absent = ConcurrentHashMap.newKeySet();

    private volatile boolean untracked;

    void addAbsent(Path file) {
        absent.add(file);
    }

    /** Notes something whose changes cannot be seen from here: the content of a file, or whatever a plug-in reads. */
    void addUntracked() {
        untracked = true;
    }

    /** Returns whether the same text is sure to read the same now. */
    boolean areUnchanged() {
        if (untracked) {
            return false;
        }
        for (Path file : absent) {
            if (Files.isRegularFile(file)) {
                return false;
            }
        }
        return true;
    }
}
