package org.gramsteer.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Batch;
import org.gramsteer.api.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProblemFileTest extends InFolder {
    private static final String CART = """
            system:
              inputs: [u, on]
              parameters: {far: 2*near, near: 1.5}
              equations:
                y: n
                n: u + on
            from: 0
            to: [1, 0]
            time: 1
            """;

    @Test
    void readsEveryKey() throws IOException {
        Problem problem =
                problemFile(CART.substring(0, CART.indexOf("from")) + """
                        from: {n: 2e-6, y: -far}
                        to: [pi/2, free]
                        time: [near, "4"]
                        cost: {input: {on: 10}, state: 1, reference: {y: 1, others: 2}}
                        limits: {on: [-.inf, far]}
                        """).problem();
        assertEquals(List.of("y", "n"), problem.system().states());
        assertEquals(List.of("u", "on"), problem.system().inputs());
        assertArrayEquals(new double[] {-3, 2e-6}, problem.start());
        assertEquals(Math.PI / 2, problem.target()[0]);
        assertFalse(problem.isFree(0));
        assertTrue(problem.isFree(1));
        assertArrayEquals(new double[] {1.5, 4}, new double[] {problem.startTime(), problem.endTime()});
        assertArrayEquals(new double[] {1, 10}, problem.inputCost());
        assertArrayEquals(new double[] {1, 1}, problem.stateCost());
        assertArrayEquals(new double[] {1, 2}, problem.reference());
        assertArrayEquals(new double[] {Double.POSITIVE_INFINITY, 3}, problem.upperLimits());
        assertEquals(Double.NEGATIVE_INFINITY, problem.lowerLimits()[1]);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\n\t\"system\": \"unicycle\",\n\t\"from\":0,\n\t\"to\":\t[\n\t\t1,2,3\n\t],\n\t\"time\": 1\n}",
                "---\rsystem: unicycle\rfrom: &here 0\rto: {x: 1, y: 2, theta: 3}\rtime: [*here, 1]\r---\r",
                "```yaml\r\nsystem:\u00a0{name: unicycle}\r\nfrom: 0\r\nto: [1, 2, 3] # there\r\ntime: 1\r\n```",
                "system: unicycle\nfrom: 0\nto: data\\end of it\ntime: 1",
            })
    void readsOtherWaysToWriteIt(String text) throws IOException {
        write("data/end of it", "1\n2\n3\n");
        assertArrayEquals(new double[] {1, 2, 3}, problemFile(text).problem().target());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-32", "windows-1251", "GBK"})
    void readsAnyEncoding(String name) throws IOException {
        Path file = Files.writeString(folder.resolve("p.yaml"), "# Тележка\n" + CART, Charset.forName(name));
        assertArrayEquals(new double[] {1, 0}, ProblemFile.read(file).problem().target());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            time: 1 | time: 1\\nlimmits: [0, 1] | line 10: unknown key 'limmits'; did you mean 'limits'?
            time: 1 | time: 1\\nfrom: 1 | line 10: the key 'from' is already on line 7
            time: 1 | time: 1\\ncost: {inputs: 1} | line 10: cost: unknown key 'inputs'; did you mean 'input'?
            time: 1 | time: 1\\ncost:\\n  input: -1 | line 11: 'cost.input' must be zero or positive
            time: 1 | time: 1\\nlimits: 5 | line 10: limits: limits are written [low, high]
            time: 1 | time: 1\\nlimits: {v: [0, 1]} | line 10: limits: unknown key 'v'
            time: 1 | time: 1\\nstates: s.csv | line 10: states: a table of states is for 'batch'
            time: 1 | time: 1\\n---\\ntime: 2 | line 11: a second document
            time: 1 | time: [2, 1] | line 9: time must run forward
            time: 1 | time: | line 9: time: a number is needed, but this is empty
            time: 1 | time: 1,5 | line 9: time: '1,5' is not a number
            time: 1 | time: !include t.yaml | line 9: the tag '!include'
            time: 1 | `` | p.yaml: 'time' is missing
            time: 1 | time: free | line 9: time: only a component of 'from' or 'to' can be free
            from: 0 | from: {y: 1} | line 7: from: there is no value for n
            from: 0 | from: .nan | line 7: from: '.nan' is not a finite number
            from: 0 | from: start.csv | line 7: from: start.csv: no such file
            from: 0 | from: {file: a.mat, varaible: x} | did you mean 'variable'?
            from: 0 | from: {file: a.mat, variable: c{3,1}} | put quotes
            [1, 0] | [1, 0, 0] | line 8: to: there are 3 components, but 2 are needed
            [1, 0] | [1] | line 8: to: there are 1 components
            [1, 0] | [1, naer] | did you mean 'near'?
            [1, 0] | [1, 0 | begins on line 8
            `    n:` | `\tn:` | line 6: this is not valid YAML: indent with spaces
            equations | equation | line 4: system: unknown key 'equation'; did you mean 'equations'?
            """)
    void namesTheLineAndTheCause(String good, String bad, String message) {
        assertRefused(
                () -> problemFile(CART.replace(good, bad.replace("\\n", "\n"))).problem(), message);
    }

    @Test
    void placesFaultsOfNamedSystems() throws IOException {
        String ends = "\nfrom: 0\nto: 1\ntime: 1";
        write("w.csv", "0,1\nx,0\n");
        assertRefused(() -> problemFile("system: unicicle" + ends).problem(), "line 1", "did you mean 'unicycle'");
        assertRefused(() -> problemFile("system: network" + ends).problem(), "line 1", "'weights' is missing");
        assertRefused(() -> problemFile("system: {nmae: sir}" + ends).problem(), "did you mean 'name'");
        assertRefused(
                () -> problemFile("system:\n  name: network\n  wieghts: w" + ends)
                        .problem(),
                "line 3",
                "'weights'?");
        assertRefused(
                () -> problemFile("system:\n  name: network\n  weights: w.csv" + ends)
                        .problem(),
                "line 3",
                "w.csv: row 2, column 1");
        assertRefused(
                () -> problemFile("system: {name: mindy, model: gone}" + ends).problem(), "gone: no such file");
    }

    @Test
    void locatesALaterFaultOnce() throws IOException {
        ProblemFile file = problemFile(CART);
        BadInputException located = file.locate(new BadInputException("no value", "system", "equations", "n"));
        assertEquals(folder.resolve("p.yaml") + ", line 6: no value", located.getMessage());
        assertSame(located, file.locate(located));
    }

    @Test
    void refusesPastEachLimit() {
        assertRefused(() -> problemFile("#" + " ".repeat(9 << 20)), "at most 8 MB");
        assertRefused(() -> problemFile("to: " + "[".repeat(100_000)), "32 levels");
        StringBuilder laughs = new StringBuilder("to: [&a0 [1, 1]");
        for (int i = 1; i < 60; i++) {
            laughs.append(", &a%d [*a%d, *a%d]".formatted(i, i - 1, i - 1));
        }
        assertRefused(() -> problemFile(laughs + "]"), "500000 values");
        assertRefused(() -> problemFile("to: &a [*a]"), "no finished anchor");
        assertRefused(() -> problemFile(CART + "x".repeat(1000) + ": 1"), "unknown key");
    }

    @Test
    void readsStatesFromAFileOrAMap() throws IOException {
        String shared = CART.substring(0, CART.indexOf("from")) + "time: 2\nlimits: [-1, 1]\n";
        write("s.csv", "state,rest,moving\nn,0,1\ny,0,3\n");
        for (String states : List.of("s.csv", "{file: s.csv}", "{rest: 0, moving: [far, 1]}")) {
            Batch batch = problemFile(shared + "states: " + states).batch();
            assertEquals(List.of("rest", "moving"), batch.names());
            assertArrayEquals(new double[] {3, 1}, batch.problem(0, 1).target());
            assertArrayEquals(new double[] {1, 1}, batch.problem(0, 1).upperLimits());
        }
        assertRefused(() -> problemFile(CART).batch(), "line 7", "'states' in place of");
        assertEquals(Map.of(), problemFile(CART).subjects());
    }

    @Test
    void takesOneStateOfATextTableByItsName() throws IOException {
        write("s.csv", "state,rest,moving (fast)\nn,0,1\ny,2,3\n");
        String text = CART.substring(0, CART.indexOf("from"))
                + "from: {file: s.csv, variable: %s}\nto: {file: s.csv, variable: moving (fast)}\ntime: 2";

        assertArrayEquals(
                new double[] {2, 0},
                problemFile(text.formatted("rest")).problem().start());
        assertArrayEquals(
                new double[] {3, 1},
                problemFile(text.formatted("rest")).problem().target());
        assertRefused(() -> problemFile(text.formatted("rset")).problem(), "no such state", "did you mean 'rest'");
    }

    @Test
    void saysWhereYamlCutsAValueAtItsComma() {
        assertRefused(() -> problemFile("system: {inputs: u, equations: {x: min(x, 1) + u}}"), "'min(x'", "put quotes");
        assertRefused(() -> problemFile("time: 1\nto: [atan2(1, 2), 0]"), "line 2", "'atan2(1'", "put quotes");
    }

    @Test
    void expandsAPatternIntoSubjectsWithoutOpeningThem() throws IOException {
        write("sub-1/w.csv", "a,b\n0,1\n1,0\n");
        write("sub-2/w.csv", "broken");
        write("sub-2/._w.csv", "hidden");
        write("sub-3/other.txt", "");
        String text = "system: {name: network, weights: %s}\nstates: {low: 0, high: 1}\ntime: 1";

        Map<String, ProblemFile> subjects =
                problemFile(text.formatted("sub-*/w.csv")).subjects();
        assertEquals(List.of("sub-1", "sub-2"), List.copyOf(subjects.keySet()));
        assertEquals(
                List.of("a", "b"),
                subjects.get("sub-1").batch().problem(0, 1).system().states());
        assertRefused(subjects.get("sub-2")::batch, "sub-2/w.csv", "no numbers");
        assertEquals(
                List.of("sub-1_w", "sub-2_w"),
                List.copyOf(problemFile(text.formatted("{file: '*/*.csv'}"))
                        .subjects()
                        .keySet()));
        ProblemFile same = problemFile(text.formatted("sub-*/w.csv, decay: sub-*/w.csv"))
                .subjects()
                .get("sub-1");
        assertRefused(same::batch, "system.decay: sub-1/w.csv", "diagonal");
        assertRefused(() -> problemFile(text.formatted("x*.csv")).subjects(), "no file matches");
        assertRefused(
                () -> problemFile("system: {name: network, weights: s*/w.csv}\nfrom: 0\nto: 1\ntime: 1")
                        .problem(),
                "'batch'");
    }

    private void assertRefused(Executable reading, String... parts) {
        String message = assertThrows(BadInputException.class, reading).getMessage();
        assertEquals(0, message.lastIndexOf(folder.resolve("p.yaml").toString()), message);
        assertTrue(message.length() < 500, message);
        for (String part : parts) {
            assertTrue(message.contains(part), message);
        }
    }
}
