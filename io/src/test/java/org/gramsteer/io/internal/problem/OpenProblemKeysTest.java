package org.gramsteer.io.internal.problem;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Limits;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Problem;
import org.gramsteer.internal.formula.Parameters;
import org.gramsteer.io.InFolder;
import org.gramsteer.io.ProblemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys that leave more than the control to the solver, or that change along the way. */
class OpenProblemKeysTest extends InFolder {
    private static final String CART = """
            system:
              inputs: [u]
              parameters: {top: 3, k: 4, w: sqrt(k)}
              define: {half: top/2, speed: abs(v)}
              equations: {x: v, v: u - k*x}
            """;

    private static final String PHASES = CART + """
            from: 0
            time: {max: 9}
            unknowns:
              k: [1, 9]
              gain: [0, 1]
            steps: 2*top
            phases:
              - name: push
                duration: {min: 1, max: top}
                parameters: {top: 5}
                limits: [-1, top]
                cost: {running: x^2}
                constraints: x <= 4
                end: [v == 1]
              - duration: 2
                equations: {v: -gain}
                limits: {v: [-.inf, 2]}
                reset:
                  x: 0
                  v: -v
              - {}
            """;

    @Test
    void readsPhases() throws IOException {
        Problem problem = problemFile(PHASES).problem();
        assertEquals(6, problem.steps());
        assertArrayEquals(new double[] {1, 9}, problem.unknowns().get("k"));
        Phase push = problem.phases().get(0);
        assertEquals(List.of("push", 1.0, 3.0), List.of(push.name(), push.minDuration(), push.maxDuration()));
        assertEquals(Map.of("top", "5"), push.parameters());
        assertEquals(Map.of("u", new Limits("-1.0", "top")), push.limits());
        assertEquals(Optional.of("x^2"), push.runningCost());
        assertEquals(List.of(List.of("x <= 4"), List.of("v == 1")), List.of(push.constraints(), push.endConditions()));
        Phase second = problem.phases().get(1);
        assertEquals(List.of("", 2.0, 2.0), List.of(second.name(), second.minDuration(), second.maxDuration()));
        assertEquals(Map.of("v", "-gain"), second.equations());
        assertEquals(Map.of("v", new Limits("-inf", "2.0")), second.limits());
        assertEquals(Map.of("x", "0", "v", "-v"), second.resets());
        assertEquals(POSITIVE_INFINITY, problem.phases().get(2).maxDuration());
    }

    @Test
    void aReplacedParameterIsWarnedOfWhereItIsOneNumber() throws IOException {
        ProblemFile file = problemFile(PHASES);
        assertEquals(6, file.problem().steps());
        assertEquals(2, file.warnings().size());
        assertTrue(file.warnings().get(1).contains("line 11: steps: 'top' is replaced in a phase"));
    }

    @ParameterizedTest
    @CsvSource({
        "phases 2 reset v, 25",
        "phases 1 constraints 1, 18",
        "phases 1 limits u, 16",
        "phases 3, 26",
        "unknowns gain, 10",
        "system parameters gain, 10",
        "system parameters half, 4",
        "system parameters k, 3"
    })
    void placesWhatTheSolverRefuses(String keys, int line) throws IOException {
        BadInputException located = problemFile(PHASES).locate(new BadInputException("wrong", keys.split(" ")));
        assertEquals(folder.resolve("p.yaml") + ", line " + line + ": wrong", located.getMessage());
    }

    @ParameterizedTest
    @CsvSource({
        "-2, 6, 2", "1, 100, 50.5", "1, 1e4, 100", "0, 1e4, 5000", "-.inf, .inf, 1",
        "0, .inf, 1", "5, .inf, 10", "-.inf, 1, 0.5", "-.inf, 0, -1", "-.inf, -3, -6"
    })
    void aNewUnknownStartsInsideItsRange(String low, String high, double guess) throws IOException {
        Problem problem = problemFile(CART.replace("k*x", "c*x") + "from: 0\ntime: 1\nunknowns: {k: [0, 1e9], c: ["
                        + low + ", " + high + "]}")
                .problem();
        var values = problem.system().capability(Parameters.class).orElseThrow().parameterValues();
        assertArrayEquals(new double[] {guess}, values.get("c"));
        assertArrayEquals(new double[] {4}, values.get("k"));
    }

    @Test
    void aStartMayBeFree() throws IOException {
        Problem part = problemFile(CART + "from: [half, free]\nto: 0\ntime: 1").problem();
        assertArrayEquals(new double[] {1.5, 0}, part.start());
        assertEquals(List.of(false, true), List.of(part.isFreeAtStart(0), part.isFreeAtStart(1)));
        assertTrue(problemFile(CART + "from: free\nto: 0\ntime: 1").problem().isFreeAtStart(0));
    }

    @Test
    void namesOfTheUsersOwnKeepTheirMeaning() throws IOException {
        Problem problem = problemFile("""
                system: {inputs: u, parameters: {free: 2, tf: exp(0)}, equations: {pi: u, exp: pi}}
                from: [free, tf]
                to: [pi, exp(0)]
                time: {max: 5}
                """).problem();
        assertArrayEquals(new double[] {2, 1}, problem.start());
        assertArrayEquals(new double[] {Math.PI, 1}, problem.target());
        assertFalse(problem.isFreeAtStart(0) || problem.isFree(0));
    }

    @Test
    void anEndInWhatTheSolverChoosesBecomesACondition() throws IOException {
        Problem problem = problemFile(
                        CART + "unknowns: {k: [1, 17]}\nfrom: [w, 1]\nto: [top, 2*tf]\ntime: {start: -1, max: 5}")
                .problem();
        assertArrayEquals(new double[] {2, 1}, problem.start());
        assertEquals(List.of("x(-1.0) == w", "v == 2*tf"), problem.endConditions());
        assertEquals(
                List.of(true, false, false, true),
                List.of(problem.isFreeAtStart(0), problem.isFreeAtStart(1), problem.isFree(0), problem.isFree(1)));
    }

    @Test
    void aFixedFinalTimeIsAConstant() throws IOException {
        Problem problem = problemFile(CART + "from: 0\nto: [tf, 0]\ntime: [1, 4]\ncost: {input: 1/tf}")
                .problem();
        assertArrayEquals(new double[] {4, 0}, problem.target());
        assertArrayEquals(new double[] {0.25}, problem.inputCost());
    }

    @Test
    void limitsAndReferencesThatVaryStayFormulas() throws IOException {
        Problem problem = problemFile(CART + """
                unknowns: {k: [1, 9]}
                from: 0
                time: 1
                limits: {u: [-half, 1 + t], x: [-half, top], v: [-w, speed]}
                cost: {state: 1, reference: [sin(t), top]}
                """).problem();
        assertEquals(Map.of("u", new Limits("-1.5", "1 + t"), "v", new Limits("-w", "speed")), problem.limitFormulas());
        assertArrayEquals(new double[] {3, POSITIVE_INFINITY}, problem.upperStateLimits());
        assertEquals(Map.of("x", "sin(t)"), problem.referenceFormulas());
        assertArrayEquals(new double[] {0, 3}, problem.reference());
    }

    @Test
    void aNumberMayUseATableAndASolvedNameMayLimit() throws IOException {
        Problem problem = problemFile("""
                system:
                  inputs: [u]
                  tables: {f: {at: [0, 2], values: [1, 5], between: linear}}
                  define: {rest: 2*f(1)}
                  solve: {for: a, equations: 2*a == u - f(x)}
                  equations: {x: v, v: a}
                from: [f(0.5), rest]
                time: 1
                limits: {v: [a, 9]}
                """).problem();
        assertArrayEquals(new double[] {2, 6}, problem.start());
        assertEquals(Map.of("v", new Limits("a", "9.0")), problem.limitFormulas());
    }

    @Test
    void inputsMayBeLeftOut() throws IOException {
        for (String inputs : List.of("", "inputs: [], ")) {
            String text =
                    "system: {" + inputs + "equations: {x: -k*x}}\nunknowns: {k: [0, 9]}\nfrom: 2\nto: 1\ntime: 1";
            assertEquals(List.of(), problemFile(text).problem().system().inputs());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            time: k                                  | line 8: time: a constant is needed here, but 'k' is chosen by the solver
            time: 1\\ncost: {input: w}               | line 9: cost.input: a constant is needed here, but 'w' depends on 'k', which
            time: {max: 2}\\ncost: {state: tf}       | line 9: cost.state: a constant is needed here, but 'tf' is chosen
            time: 1\\nphases: [{duration: k}]        | line 9: phases[1].duration: a constant is needed
            time: 1\\nfeedback: {state: k, input: 1, final: 1} | line 9: feedback.state: a constant is needed
            time: 1\\nto: [speed, 0]                 | line 9: to[1]: a constant is needed here, but 'speed' depends on 'v'
            time: 1\\nto: [k*topp, 0]                | line 9: to[1]: in the formula 'k*topp'
            time: 1\\nto: [k, 0]\\ncost: {miss: 1}   | line 9: to[1]: 'cost.miss' needs a constant target
            time: 1\\nto: [k, 0]\\ncost: {state: 1, reference: to} | line 9: to[1]: 'cost.reference' can follow only
            time: 1\\ncost: {state: 1, reference: from} | line 9: cost.reference: this follows the start of 'v'
            time: 1\\nsteps: 2.5                     | line 9: steps: a whole number is needed
            time: 1\\nsteps: 1001                    | line 9: 'steps' must be from 1 to 1000
            time: 1\\nphases: {a: {duration: 1}}     | line 9: phases: phases are a list
            time: 1\\nphases: [{duraton: 1}]         | did you mean 'duration'?
            time: 1\\nphases: [{duration: {min: 2, max: 1}}] | line 9: phases[1].duration: a duration cannot be negative
            time: 1\\nphases: [{reset: {u: 0}}]      | line 9: phases[1].reset: unknown key 'u'
            time: 1\\nphases: [{cost: {final: x}}]   | line 9: phases[1].cost.final: a phase's cost has only 'running'
            time: 1\\nphases: [{limits: {x: [2, 1]}}] | line 9: phases[1].limits.x: the lower limit 2.0
            """)
    void namesTheLineAndTheCause(String keys, String cause) throws IOException {
        assertRefused(CART + "unknowns: {k: [1, 9]}\nfrom: [0, free]\n" + keys.replace("\\n", "\n"), cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {k: 3}                    | line 8: unknowns.k: an unknown is written name: [low, high]
            {k: [2, 1]}               | line 8: unknowns.k: the lower limit 2.0
            {k: [0, 1], c: [0, k]}    | line 8: unknowns.c[2]: a constant is needed
            {x: [0, 1]}               | line 8: unknowns.x: 'x' has a meaning already
            {2c: [0, 1]}              | line 8: '2c' cannot name
            """)
    void refusesAnUnknownThatCannotBe(String unknowns, String cause) throws IOException {
        assertRefused(CART + "from: 0\ntime: 1\nunknowns: " + unknowns, cause);
    }

    @Test
    void equationsOverNodesHaveNothingToSolveFor() throws IOException {
        assertRefused("""
                system:
                  inputs: [u]
                  matrices: {W: [[0, 1], [1, 0]]}
                  solve: {for: a, equations: a == W(x)}
                  equations: {x: a + u}
                from: 0
                to: 1
                time: 1
                """, "line 4: system.solve: equations over nodes, which have 'matrices', cannot have this");
    }

    private void assertRefused(String text, String cause) throws IOException {
        String message = assertThrows(BadInputException.class, problemFile(text)::problem)
                .getMessage();
        assertTrue(message.contains(cause), message);
    }
}
