package org.gramsteer.io.internal.problem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecentTransfersTest {
    private final RecentTransfers recent = new RecentTransfers();

    @TempDir
    Path folder;

    @Test
    void aChangeIsSeenThoughTheFileKeepsItsSizeAndItsTime() throws IOException {
        Path file = write("p.yaml", "1");
        FileTime time = Files.getLastModifiedTime(file);
        assertSame(read(file), read(file));
        Files.setLastModifiedTime(write("p.yaml", "2"), time);
        assertEquals(2, read(file).target()[0]);
        Files.delete(file);
        assertThrows(BadInputException.class, () -> read(file));
    }

    @Test
    void aDataFileIsReadEachTime() throws IOException {
        Path file = write("p.yaml", "to.csv");
        for (int target = 1; target <= 2; target++) {
            Files.writeString(folder.resolve("to.csv"), target + "\n");
            assertEquals(target, read(file).target()[0]);
        }
    }

    @Test
    void aNewFileTakesThePlaceOfAFormulaOfItsName() throws IOException {
        Path file = write("p.yaml", "pi");
        assertSame(read(file), read(file));
        Files.writeString(folder.resolve("pi"), "3\n");
        assertEquals(3, read(file).target()[0]);
        Files.delete(folder.resolve("pi"));
        assertEquals(Math.PI, read(file).target()[0]);
    }

    @Test
    void warningsAreRepeated() throws IOException {
        Path file = write("p.yaml", "k\nphases: [{duration: 0.5}, {parameters: {k: 2}}]");
        List<String> warnings = new ArrayList<>();
        assertSame(recent.of(file).problem(warnings::add), recent.of(file).problem(warnings::add));
        assertEquals(List.of(warnings.get(0), warnings.get(0)), warnings);
    }

    @Test
    void onlyAFewSmallOnesAreKept() throws IOException {
        Path large = write("large.yaml", "1 #" + " ".repeat(RecentTransfers.MOST_BYTES));
        assertNotSame(read(large), read(large));
        Path oldest = write("oldest.yaml", "1");
        Path used = write("used.yaml", "1");
        Problem forgotten = read(oldest);
        Problem kept = read(used);
        for (int i = 0; i < RecentTransfers.CAPACITY; i++) {
            read(write(i + ".yaml", "1"));
            assertSame(kept, read(used));
        }
        assertNotSame(forgotten, read(oldest));
    }

    private Problem read(Path file) {
        return recent.of(file).problem(warning -> {});
    }

    private Path write(String name, String target) throws IOException {
        return Files.writeString(
                folder.resolve(name),
                "system: {inputs: [u], parameters: {k: 1}, equations: {x: k*u}}\nfrom: 0\ntime: 1\nto: " + target);
    }
}
