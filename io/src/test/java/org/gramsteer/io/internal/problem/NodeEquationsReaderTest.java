package org.gramsteer.io.internal.problem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.gramsteer.internal.discovery.Providers;
import org.gramsteer.io.InFolder;
import org.gramsteer.io.ProblemFile;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NodeEquationsReaderTest extends InFolder {
    private static final String NODES = """
            system:
              matrices:
                W: w.csv
                F: [[1, 0], [0, 2], [1, 1]]
              inputs: [u, w]
              drive: {u: {q: 3, others: 0}}
              parameters: {k: 2, omega: k*f, f: [1, 2, 3], gain: [10, 20]}
              equations:
                x: W(y) + u
                y: omega*x + F(gain*w)
            from: {x: k, y: [1, 10, 100]}
            to: {x: 0, y: free}
            time: 1
            """;

    @BeforeEach
    void writeMatrices() throws IOException {
        Files.writeString(folder.resolve("w.csv"), ",p,q,r\np,0,1,2\nq,3,0,4\nr,5,6,0\n");
        Files.writeString(folder.resolve("reversed.csv"), ",r,q,p\nr,0,6,5\nq,4,0,3\np,2,1,0\n");
        Files.writeString(folder.resolve("other.csv"), ",p,q,s\np,0,1,2\nq,3,0,4\ns,5,6,0\n");
        Files.writeString(folder.resolve("five.csv"), ",a,b,c,d,e\nr,1,1,0,0,0\np,1,0,0,0,0\nq,0,0,0,0,2\n");
    }

    @Test
    void readsEveryKey() throws IOException {
        Problem problem = problemFile(NODES).problem();
        assertEquals(
                List.of("x[p]", "x[q]", "x[r]", "y[p]", "y[q]", "y[r]"),
                problem.system().states());
        assertEquals(List.of("u[q]", "w[1]", "w[2]"), problem.system().inputs());
        assertArrayEquals(new double[] {210, 406, 65, 14, 48, 42}, rateUnderOnes(problem));
    }

    @Test
    void matricesAreMatchedByTheNamesOfTheirNodes() throws IOException {
        ProblemFile file = problemFile(
                NODES.replace("W: w.csv", "W: w.csv\n    V: reversed.csv").replace("W(y)", "V(y)"));
        assertArrayEquals(rateUnderOnes(problemFile(NODES).problem()), rateUnderOnes(file.problem()));
        assertTrue(
                file.warnings().toString().contains("matched by name"),
                file.warnings().toString());
        assertArrayEquals(
                new double[] {210, 393, -35}, rateUnderOnes(network("weights: reversed.csv, labels: [p, q, r]")));
    }

    @Test
    void aNetworkTakesABiasAndAMatrixForItsDrive() throws IOException {
        for (String drive : List.of("five.csv", "[[1, 0, 0, 0, 0], [0, 2, 0, 0, 0], [1, 1, 0, 0, 0]]")) {
            Problem problem = network("weights: w.csv, bias: {r: 7, others: 0}, drive: " + drive);
            assertEquals(List.of("u1", "u2", "u3", "u4", "u5"), problem.system().inputs());
            assertArrayEquals(new double[] {210, 395, -26}, rateUnderOnes(problem), 1e-13);
        }
        Problem diagonal = network("weights: w.csv, drive: diagonal.csv");
        assertEquals(List.of("p", "r"), diagonal.system().inputs());
        BadInputException refusal =
                assertThrows(BadInputException.class, () -> network("weights: w.csv, drive: [[1, 2], [3, 4]]"));
        assertTrue(refusal.getMessage().contains("a row for each of the 3 nodes"), refusal.getMessage());
    }

    @Test
    void aDriveThatMayBeAVectorOrAMatrixStaysAVectorWithAWarning() throws IOException {
        Files.writeString(folder.resolve("commas.csv"), "1,0\n0,2\n1,1\n0,0\n");
        Files.writeString(folder.resolve("w.csv"), "0.5,0.5,0.5,0.5\n".repeat(4));
        ProblemFile file =
                problemFile("{system: {name: network, weights: w.csv, drive: commas.csv}, from: 0, to: 0, time: 1}");
        assertArrayEquals(new double[] {1, 0.2, 1.1, 0}, rateUnderOnes(file.problem()));
        assertTrue(file.warnings().toString().contains("u1,u2"), file.warnings().toString());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            W(y)          | W*y                  | 9  | 'W' is a matrix
            ", [1, 1]]"   | ]                    | 10 | 'F' has 2 rows
            f: [1, 2, 3]  | f: [1, 2, 3, 4]      | 7  | 4 components, but 3
            f: [1, 2, 3]  | f: [1, 2]            | 10 | 2 values
            {u: {q        | {v: {q               | 6  | unknown key 'v'
            "inputs: [u, w]" | "inputs: [u, w]\\n  labels: [a, b]" | 6 | 2 names, but 3 nodes
            W: w.csv      | W: w.csv\\n    V: other.csv | 4 | a node 's'
            time: 1       | time: omega          | 13 | has one for each node
            """)
    void namesTheLineAndTheCause(String old, String written, int line, String cause) {
        String text = NODES.replace(old, written.replace("\\n", "\n"));
        String message = assertThrows(
                        BadInputException.class, () -> problemFile(text).problem())
                .getMessage();
        assertTrue(message.contains("line " + line + ":") && message.contains(cause), message);
    }

    private Problem network(String options) throws IOException {
        Files.writeString(folder.resolve("diagonal.csv"), "1,0,0\n0,0,0\n0,0,2\n");
        String drive = options.contains("drive") ? "" : ", drive: [1, 0, 0]";
        return problemFile("{system: {name: network, activation: x, " + options + drive
                        + "}, from: [1, 10, 100], to: 0, time: 1}")
                .problem();
    }

    /** Returns the rate at the start when every input is 1. */
    private static double[] rateUnderOnes(Problem problem) {
        double[] ones = new double[problem.system().inputs().size()];
        Arrays.fill(ones, 1);
        int states = problem.start().length;
        try (LinearAlgebraBackend backend =
                Providers.backends().choose(Optional.empty()).create()) {
            Block out = backend.allocate(states, 1);
            problem.system()
                    .bind(backend)
                    .rate(
                            backend.upload(1, 1, new double[1]),
                            backend.upload(states, 1, problem.start()),
                            backend.upload(ones.length, 1, ones),
                            out);
            return out.read();
        }
    }
}
