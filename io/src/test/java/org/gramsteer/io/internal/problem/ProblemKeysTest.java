package org.gramsteer.io.internal.problem;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Reference;
import org.gramsteer.io.InFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemKeysTest extends InFolder {
    private static final String CART = """
            system: {inputs: [u], parameters: {top: 3}, equations: {x: v, v: u}}
            from: [0, 1]
            """;

    private static final String EVERY_KEY = CART + """
            to: [4, free]
            time: {start: 1, min: 2, max: 2*top}
            cost: {input: 0, running: abs(u), final: t, miss: {x: 5}, reference: midpoint}
            limits: {u: [1, 1], v: [-.inf, top]}
            constraints:
              - -1 <= v <= max(x, 2)
              - u*v <= 1
            end: v >= 0
            feedback: {state: [1, 2], input: 3, final: 4}
            """;

    @Test
    void readsCostsConstraintsAndAFreeEnd() throws IOException {
        Problem problem = problemFile(EVERY_KEY).problem();
        assertEquals(
                List.of(1.0, 2.0, 6.0), List.of(problem.startTime(), problem.earliestEndTime(), problem.endTime()));
        assertEquals(
                List.of(Optional.of("abs(u)"), Optional.of("t")), List.of(problem.runningCost(), problem.finalCost()));
        assertArrayEquals(new double[] {5, 0}, problem.missCost());
        assertEquals(Optional.of(Reference.MIDPOINT), problem.referenceRule());
        assertArrayEquals(problem.lowerLimits(), problem.upperLimits());
        assertArrayEquals(new double[] {POSITIVE_INFINITY, 3}, problem.upperStateLimits());
        assertEquals(List.of("-1 <= v <= max(x, 2)", "u*v <= 1"), problem.constraints());
        assertEquals(List.of("v >= 0"), problem.endConditions());
        assertArrayEquals(new double[] {4, 4}, problem.feedback().orElseThrow().finalState());
    }

    @Test
    void aTargetMayBeLeftOutOrFree() throws IOException {
        assertFalse(problemFile(CART + "time: 1\ncost: {final: x}").problem().hasTarget());
        assertTrue(problemFile(CART + "time: 1\nto: free").problem().isFree(0));
    }

    @Test
    void aParameterNamedLikeARuleKeepsItsMeaning() throws IOException {
        Problem problem = problemFile(CART.replace("top", "midpoint") + "to: 0\ntime: 1\ncost: {reference: midpoint}")
                .problem();
        assertArrayEquals(new double[] {3, 3}, problem.reference());
    }

    @Test
    void aBatchKeepsItsFreeEnd() throws IOException {
        String text = "system: unicycle\nstates: {a: 0, b: 1}\ntime: {min: 1, max: 2}";
        assertEquals(1, problemFile(text).batch().problem(0, 1).earliestEndTime());
    }

    @Test
    void inANetworkALabelIsItsInputAndXAndUAreAll() throws IOException {
        Files.writeString(folder.resolve("top.csv"), "5\n6\n");
        Problem problem = problemFile("""
                system: {name: network, weights: [[0, 1], [1, 0]], labels: [V1, M1]}
                from: 0
                to: 1
                time: 1
                limits: {M1: [0, 2], u: [-1, 1], x: [{V1: -7}, top.csv]}
                """).problem();
        assertArrayEquals(new double[] {1, 2}, problem.upperLimits());
        assertArrayEquals(new double[] {-7, NEGATIVE_INFINITY}, problem.lowerStateLimits());
        assertArrayEquals(new double[] {5, 6}, problem.upperStateLimits());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            time: 1                                         | 'to' is missing, and there is nothing else
            time: 1\\ncost: {miss: 1}                       | line 4: cost.miss: a terminal penalty needs a target
            to: 0\\ntime:\\n  max: 1\\n  min: 2             | line 6: 'min' must lie between
            to: 0\\ntime: {min: 1}                          | line 4: time: 'max' is missing
            to: 0\\ntime: 1\\nlimits:\\n  v: [2, 1]         | line 6: limits.v: the lower limit 2.0
            to: 0\\ntime: 1\\nlimits: [[0, 1], [0, 2]]      | line 5: limits: limits are written
            to: 0\\ntime: 1\\nconstraints: {x <= 1, v >= 0} | as in '- x <= 1'
            to: 0\\ntime: 1\\nconstraints:\\n- x: [0, 1]    | line 6: constraints[1]: braces or a colon
            to: 0\\ntime: 1\\nend: {x: 2}                   | as in '- x == 2'
            to: 0\\ntime: 1\\nend:\\n- x <= 1, v <= 2       | has a comma
            to: 0\\ntime: 1\\nend: [min(x, v) <= 2]         | put quotes
            to: 0\\ntime: 1\\nfeedback: true                | line 5: feedback: the regulator needs its weights
            to: 0\\ntime: 1\\nfeedback: {state: 1, input: 0, final: 1} | line 5: 'feedback.input' must be positive
            """)
    void namesTheLineAndTheCause(String keys, String cause) {
        String message = assertThrows(
                        BadInputException.class,
                        () -> problemFile(CART + keys.replace("\\n", "\n")).problem())
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    @ParameterizedTest
    @CsvSource({"constraints 2, 9", "constraints 3, 7", "end 1, 10", "cost running, 5", "limits v, 6", "from, 2"})
    void placesWhatTheSolverRefuses(String keys, int line) throws IOException {
        BadInputException located = problemFile(EVERY_KEY).locate(new BadInputException("wrong", keys.split(" ")));
        assertEquals(folder.resolve("p.yaml") + ", line " + line + ": wrong", located.getMessage());
    }
}
