package org.gramsteer.io.internal.problem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Limits;
import org.gramsteer.api.ParameterSweep;
import org.gramsteer.api.Problem;
import org.gramsteer.api.internal.ProblemSources;
import org.gramsteer.internal.network.NodeDefinition;
import org.gramsteer.internal.network.NodeSystem;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Definitions, tables by node and delays in the file of a network, and the numbers and formulas that use them. */
class NetworkKeysTest {
    private static final String NETWORK = """
            system:
              matrices: {W: w.csv}
              inputs: [u]
              parameters: {v: 2, cap: [1, 2, 3]}
              define: {pull: W(x) - x, half: v/2}
              equations: {x: pull + u}
              KEY
            from: 0
            to: 1
            time: 1
            """;
    private static final String WEIGHTS = ",p,q,r;p,0,1,2;q,3,0,4;r,5,6,0";
    private static final String LENGTHS = ",p,q,r;p,0,10,20;q,30,0,40;r,50,60,0";
    private static final double INF = Double.POSITIVE_INFINITY;

    @TempDir
    Path folder;

    @BeforeEach
    void writeMatrix() throws IOException {
        write("w.csv", WEIGHTS);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            delays: {W: l.csv}                           | ,p,q,r;p,0,10,20;q,30,0,40;r,50,60,0 | 10 20 30 40 50 60 |
            delays: l.csv                                | ,R,Q,P;R,0,60,50;Q,40,0,30;P,20,10,0 | 10 20 30 40 50 60 |
            delays: l.csv                                | ,r,q,p;p,20,10,0;q,40,0,30;r,0,60,50 | 10 20 30 40 50 60 |
            delays: l.csv\\n  speed: 5*v                 | 0,10,20;30,0,0;50,60,0               | 1 2 3 0 5 6       |
            delays: {W: half/4}\\n  speed: 0.5           | 0                                    | .5 .5 .5 .5 .5 .5 |
            delays: [[0, 1, 2], [3, 0, 4], [5, 6, 0]]    | 0                                    | 1 2 3 4 5 6       |
            delays: l.csv\\n  labels: [r, q, p]          | 0,10,20;30,0,40;50,60,0              | 60 50 40 30 20 10 | order of their matrix's file
            delays: l.csv\\n  labels: [a, b, c]          | ,r,q,p;r,0,60,50;q,40,0,30;p,20,10,0 | 10 20 30 40 50 60 |
            delays: l.csv\\n  labels: [a, b, c]          | ,c,b,a;c,0,60,50;b,40,0,30;a,20,10,0 | 10 20 30 40 50 60 |
            delays: {file: l.csv, edges: undirected}     | r,q,7;p,r,8;q,p,9                    | 9 8 9 7 8 7       |
            delays: {file: l.csv, edges: directed}       | r,q,7;q,r,8                          | 0 0 0 7 0 8       | 4 of the matrix's 6 edges have no entry here, or 0, and so no delay; the first is from 'q' to 'p'
            delays: {file: l.csv, symmetrize: true}      | 0,10,20;30,0,0;0,60,0                | 20 20 20 60 20 60 |
            speed: 3\\n  delays: 0                       | 0                                    | 0 0 0 0 0 0       |
            """)
    void eachEdgeGetsItsOwnDelay(String key, String file, String delays, String warning) throws IOException {
        write("l.csv", file);
        ProblemReader reader = read(key);

        assertArrayEquals(numbers(delays), delays(reader.problem()));
        List<String> warnings = reader.warnings().stream()
                .filter(each -> each.contains("system.delays"))
                .toList();
        assertEquals(warning == null ? 0 : 1, warnings.size(), warnings.toString());
        assertTrue(warning == null || warnings.get(0).contains(warning), warnings.toString());
    }

    @Test
    void delaysAreMirroredWithTheirMatrixButNotNormalised() throws IOException {
        write("w.csv", "0,1,2;0,0,4;0,0,0");
        write("l.csv", "0,10,20;0,0,40;0,0,0");
        String text = NETWORK.replace("W: w.csv", "W: {file: w.csv, symmetrize: true, normalize: 1}");
        ProblemReader reader = readText(text.replace("KEY", "delays: l.csv"));

        assertArrayEquals(numbers("10 20 10 40 20 40"), delays(reader.problem()));
        assertEquals(List.of(), reader.warnings());
    }

    @Test
    void theNamedNetworkTakesDelaysAndTheirSpeedCanBeVaried() throws IOException {
        write("l.csv", ",r,q,p;r,0,60,50;q,40,0,30;p,20,10,0");
        String named = "{system: {name: network, weights: w.csv, delays: l.csv, speed: 2}, from: 0, to: 1, time: 1}";
        assertArrayEquals(numbers("5 10 15 20 25 30"), delays(readText(named).problem()));
        assertArrayEquals(
                numbers("2 2 2 2 2 2"),
                delays(readText(named).withParameters(Map.of("delays", 4)).problem()));

        for (String text : List.of(
                named.replace("time: 1", "time: 1, vary: {speed: [1, 10]}"),
                NETWORK.replace("KEY", "delays: l.csv") + "vary: {v: [3], speed: [1, 10]}",
                NETWORK.replace("KEY", "delays: l.csv\n  speed: v") + "vary: {v: [1, 10]}")) {
            ParameterSweep sweep = readText(text).sweep();
            assertArrayEquals(numbers("1 2 3 4 5 6"), delays(sweep.problem(1)));
        }
    }

    @Test
    void eachSubjectHasItsOwnLengths() throws IOException {
        for (String subject : List.of("a", "b")) {
            write("w-" + subject + ".csv", WEIGHTS);
            write("l-" + subject + ".csv", subject.equals("a") ? LENGTHS : "0,1,2;3,0,4;5,6,0");
        }
        Map<String, ProblemReader> subjects = readText(
                        NETWORK.replace("w.csv", "'w-*.csv'").replace("KEY", "delays: {W: 'l-*.csv'}\n  speed: 1*v"))
                .subjects();

        assertEquals(
                List.of(5.0, 0.5),
                subjects.values().stream()
                        .map(subject -> delays(subject.problem())[0])
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            s.csv                                      | t,p,q,r;0,1,2,3;2,3,6,9                   | 2 4 6
            s.csv                                      | t,R,p,Q;0,3,1,2;2,9,3,6                   | 2 4 6
            s.csv                                      | 0,1,2,3;2,3,6,9                           | 2 4 6
            s.csv                                      | t,r,p,q;s,mV,mV,mV;0,3,1,2;2,9,3,6        | 2 4 6
            s.csv                                      | t,n3,n1,n2;0,3,1,2;2,9,3,6                | 2 4 6
            s.csv                                      | t,2,0,1;0,3,1,2;2,9,3,6                   | 2 4 6
            s.csv                                      | t,x[r],x[p],x[q];0,3,1,2;2,9,3,6          | 2 4 6
            {file: s.csv, variable: y}                 | t,x[p],y[q],y[p],y[r];0,0,2,1,3;2,0,6,3,9 | 2 4 6
            {file: s.csv, between: hold}               | t,p,q,r;0,1,2,3;2,3,6,9                   | 1 2 3
            {file: s.csv, variable: q}                 | t,p,q,r;0,1,2,3;2,3,6,9                   | 4 4 4
            s.csv                                      | t,other,wanted;0,1,2;2,3,6                | 4 4 4
            s.csv                                      | t,level;0,1;2,3                           | 2 2 2
            {at: [0, v], values: [1, 3]}               | 0                                         | 2 2 2
            {at: [0, 2], values: s.csv}                | 1;3                                       | 2 2 2
            {at: [0, 2], values: s.csv}                | 1,3;2,6;3,9                               | 2 4 6
            {at: [0, 2], values: s.csv}                | r,p,q;3,1,2;9,3,6                         | 2 4 6
            {at: [0, 2], values: s.csv}                | r,3,9;p,1,3;q,2,6                         | 2 4 6
            {at: [0, 2], values: [[1, 2, 3], [3, 6, 9]]}   | 0                                     | 2 4 6
            {at: [0, 2], values: [[1, 3], [2, 6], [3, 9]]} | 0                                     | 2 4 6
            {at: [0, 2], values: {q: [2, 6], others: 7}}   | 0                                     | 7 4 7
            """)
    void eachNodeGetsItsOwnColumn(String table, String file, String halfWay) throws IOException {
        write("s.csv", file);
        String text = NETWORK.replace("KEY", "tables: {wanted: " + table + "}").replace("to: 1", "to: wanted(tf)");

        assertArrayEquals(numbers(halfWay), readText(text).problem().target(), 1e-14);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            delays: {W: -1}                     | 0                                | 7 | cannot be negative, but this is -1.0
            delays: l.csv                       | ,r,q,p;r,0,-6,5;q,4,0,3;p,2,1,0  | 7 | edge from 'q' to 'r' is -6.0
            delays: l.csv                       | 0,1;1,0                          | 7 | are 2 by 2, but their matrix is 3 by 3
            delays: l.csv                       | ,p,q,s;p,0,1,2;q,3,0,4;s,5,6,0   | 7 | the matrix has no node 's'
            delays: {file: l.csv, normalize: 0} | 0,1,1;1,0,1;1,1,0                | 7 | cannot be normalised
            delays: {V: 1}                      | 0                                | 7 | unknown key 'V'
            delays: {W: 1 + x}                  | 0                                | 7 | 'x' changes along the way
            delays: {W: t}                      | 0                                | 7 | 't' changes along the way
            delays: {W: cap}                    | 0                                | 7 | 'cap' belongs to the nodes
            delays: 1\\n  speed: -v             | 0                                | 8 | must be positive and finite, not -2.0
            delays: 1\\n  speed: 0              | 0                                | 8 | must be positive
            tables: {f: l.csv}                  | t,p,q;0,1,2;1,1,2                | 7 | there is none for r
            tables: {f: l.csv}                  | p,q,r,t;0,1,2,0;1,1,2,1          | 7 | the times must be the first column
            tables: {f: l.csv}                  | t,p;0,1;1,1                      | 7 | there is none for q, r
            tables: {f: l.csv}                  | t,p,q,s;0,1,2,3;1,1,2,3          | 7 | the label 's' is unknown
            tables: {f: l.csv}                  | t,a,b,c;0,1,2,3;1,1,2,3          | 7 | the label 'a' is unknown
            tables: {f: l.csv}                  | 0,1,2,3,4;1,1,2,3,4              | 7 | there are 4 of values, but the network has 3 nodes
            tables: {f: l.csv}                  | t,p,q,r;0,1,NaN,3;1,1,NaN,3      | 7 | row 2, column 3
            tables: {f: {at: [0, 1], values: l.csv}}           | 1,2;3,4           | 7 | 2 by 2 values, but 3 nodes and 2 arguments
            tables: {f: {at: [0, 1], values: {p: [1, 2]}}}     | 0                 | 7 | no value for q, r
            tables: {f: {at: [0, 1], values: {others: [1]}}}   | 0                 | 7 | 1 values, but 2 arguments
            """)
    void namesTheLineAndTheCause(String key, String file, int line, String cause) throws IOException {
        write("l.csv", file);
        String message =
                assertThrows(BadInputException.class, read(key)::problem).getMessage();

        assertTrue(message.contains("line " + line + ":") && message.contains(cause), message);
    }

    @Test
    void aConstantByNodeBecomesTheNumberOfEachComponent() throws IOException {
        Problem problem = readText(NETWORK.replace("KEY", "drive: [1, 0, 1]")
                                .replace("from: 0", "from: {x: {q: 0, others: half*cap}}")
                                .replace("to: 1", "to: W(1)")
                                .replace("time: 1", "time: sum(cap)")
                        + "limits: [-cap, 2*cap]\ncost: {input: cap}")
                .problem();

        assertArrayEquals(numbers("1 0 3"), problem.start());
        assertArrayEquals(numbers("3 7 11"), problem.target());
        assertEquals(6, problem.endTime());
        assertArrayEquals(numbers("2 6"), problem.upperLimits());
        assertArrayEquals(numbers("1 3"), problem.inputCost());
        assertEquals(Map.of(), problem.limitFormulas());
        assertTrue(
                ProblemSources.of(problem).orElseThrow().parametersInNumbers().containsAll(Set.of("v", "cap", "W")));
    }

    @Test
    void aFormulaForAllNodesStaysOne() throws IOException {
        Problem problem = readText(NETWORK.replace("KEY", "").replace("from: 0", "from: k*cap") + """
                        unknowns: {k: [0, 4]}
                        limits: {u: [-cap, 1 + t], x: [0, cap*t]}
                        cost: {state: 1, reference: sin(t)}
                        """)
                .problem();

        assertEquals(Set.of("u", "x"), problem.limitFormulas().keySet());
        assertEquals(new Limits("-inf", "1 + t"), problem.limitFormulas().get("u"));
        assertArrayEquals(numbers("-1 -2 -3"), problem.lowerLimits());
        assertArrayEquals(new double[] {INF, INF, INF}, problem.upperLimits());
        assertEquals(Map.of("x", "sin(t)"), problem.referenceFormulas());
        assertEquals(List.of("x(0.0) == k*cap"), problem.endConditions());
        assertArrayEquals(numbers("2 4 6"), problem.start());
    }

    private static double[] delays(Problem problem) {
        NodeDefinition definition =
                problem.system().capability(NodeSystem.class).orElseThrow().definition();
        return definition
                .additions()
                .delays()
                .get("W")
                .of(definition.matrices().get("W"), definition.additions().speed());
    }

    private static double[] numbers(String text) {
        return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
    }

    private ProblemReader read(String key) throws IOException {
        return readText(NETWORK.replace("KEY", key.replace("\\n", "\n")));
    }

    private ProblemReader readText(String text) throws IOException {
        return ProblemReader.of(Files.writeString(folder.resolve("p.yaml"), text));
    }

    private void write(String name, String rows) throws IOException {
        Files.writeString(folder.resolve(name), rows.replace(';', '\n') + "\n");
    }
}
