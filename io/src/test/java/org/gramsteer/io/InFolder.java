package org.gramsteer.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** The set-up of tests that write files into a fresh folder, and read them with warnings. */
public abstract class InFolder {
    protected final List<String> warnings = new ArrayList<>();

    @TempDir
    protected Path folder;

    protected Path write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }

    /** Writes {@code t.csv} from a text in which | ends a line. */
    protected Path csv(String rows) throws IOException {
        return write("t.csv", rows.replace('|', '\n'));
    }

    /** Writes {@code p.yaml}, and reads it. */
    protected ProblemFile problemFile(String yaml) throws IOException {
        return ProblemFile.read(write("p.yaml", yaml));
    }
}
