package org.gramsteer.io.internal.problem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gramsteer.api.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class YamlOptionTest {
    private static final List<String> STATES = List.of("x[a]", "x[b]", "y[a]", "y[b]");

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{x: [1, 2], y: 0}",
                "{x: x.csv, others: 0}",
                "{x: {file: x.csv}, y: 1 - 1}",
                "{x: {b: 2, a: 1}, y: {}, others: 0}",
                "{x: 1, 'x[b]': 2, y: 0}"
            })
    void aVariableStandsForAllOfItsNodes(String vector) throws IOException {
        Files.writeString(folder.resolve("x.csv"), "b,2\na,1\n");
        assertArrayEquals(new double[] {1, 2, 0, 0}, option(vector).vector(STATES));
    }

    @Test
    void aVariableMayBeFreeButNotLeftOut() throws IOException {
        List<YamlOption> target = VectorComponents.of(option("{x: 1, y: free}"), STATES, null);
        assertEquals(
                List.of(false, false, true, true),
                target.stream().map(component -> component.is("free")).toList());
        YamlOption partial = option("{x: 1}");
        String message = assertThrows(BadInputException.class, () -> partial.vector(STATES))
                .getMessage();
        assertTrue(message.contains("no value for y[a], y[b]"), message);
    }

    @Test
    void countsTheSlicesThatAStarStandsFor() throws IOException {
        Files.copy(Path.of("src/test/resources/arrays/plain.mat"), folder.resolve("a.mat"));
        assertEquals(2, option("{file: a.mat, variable: 'stack(:,:,*)'}").slices());
        assertEquals(3, option("{file: a.mat, variable: 'stack(*, :, 1)'}").slices());
        assertEquals(4, option("{file: a.mat, variable: 'cells{*}.W'}").slices());
        assertEquals(0, option("{file: a.mat, variable: 'stack(:,:,1)'}").slices());
        assertEquals(0, option("a.mat").slices());
    }

    @Test
    void aFileTakesItsOptionsAndTellsItsGuessesWithTheirPlace() throws IOException {
        Files.writeString(folder.resolve("w.csv"), "0,2,2\n0,0,2\n0,0,NaN\n");
        double[][] read = option("{file: w.csv, missing: 0, symmetrize: true, normalize: 2*2}")
                .matrix();
        assertArrayEquals(new double[] {0.25, 0.25, 0}, read[2], 1e-12);
        assertEquals(List.of(), warnings);

        assertEquals(3, option("{file: w.csv, missing: 0}").sparseMatrix().nonZeros());
        assertTrue(warnings.get(0).startsWith(folder.resolve("p.yaml") + ", line 1: key: w.csv: only one triangle"));

        YamlOption unclear = option("{file: w.csv, edges: true}");
        String message = assertThrows(BadInputException.class, unclear::matrix).getMessage();
        assertTrue(message.contains("key.edges: this must be directed or undirected"), message);
    }

    private YamlOption option(String yaml) throws IOException {
        Path file = Files.writeString(folder.resolve("p.yaml"), "key: " + yaml);
        return new YamlOption(new Source(file, warnings::add), YamlReader.read(file), "").entry("key");
    }
}
