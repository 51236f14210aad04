package org.gramsteer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.DoubleFunction;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.Method;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Sensitivities;
import org.gramsteer.api.Settings;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.SparseMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SensitivitiesTest {
    private static final Settings ASKED = Settings.defaults().withSensitivities(true);

    private static final ControlAffineSystem CART = Equations.inputs("u")
            .parameter("gain", 1)
            .parameter("top", 0.1)
            .state("x", "v")
            .state("v", "gain*u")
            .build();

    private static final Problem MOVE = Problem.of(CART).from(0, 0).to(1, 0).within(1);

    private static Sensitivities of(Problem problem) {
        Result result = Gramsteer.solve(problem, ASKED);
        assertEquals(List.of(), result.warnings());
        return result.sensitivities().orElseThrow();
    }

    private static double by(Sensitivities found, String parameter) {
        return found.parameters().get(parameter)[0];
    }

    private static double difference(DoubleFunction<Problem> family) {
        double step = 1e-3;
        return (Gramsteer.solve(family.apply(step)).cost()
                        - Gramsteer.solve(family.apply(-step)).cost())
                / (2 * step);
    }

    private static void assertWarns(Result result, String words) {
        assertTrue(result.warnings().stream().anyMatch(text -> text.contains(words)), "" + result.warnings());
    }

    @Test
    void areThereOnlyIfAskedFor() {
        assertTrue(Gramsteer.solve(MOVE).sensitivities().isEmpty());
    }

    /** The cost is 6 d²/(gain² T³). */
    @Test
    void matchTheDoubleIntegrator() {
        Sensitivities found = of(MOVE);
        assertArrayEquals(new double[] {-12, -6}, found.start(), 1e-6);
        assertArrayEquals(new double[] {12, -6}, found.target(), 1e-6);
        assertEquals(-18, found.time(), 1e-6);
        assertEquals(-12, by(found, "gain"), 1e-6);
        assertEquals(0, by(found, "top"));
        assertArrayEquals(new double[] {-12, -3}, found.costate().at(0.25), 1e-6);
    }

    /** Bryson and Denham's cost is 4/(9 top), and the costate of x jumps at both ends of the arc on the bound. */
    @Test
    void matchAnActiveConstraint() {
        Problem beam = Problem.of(CART).from(0, 1).to(0, -1).within(1);
        Sensitivities found = of(beam.withConstraint("x <= top"));
        assertEquals(-400 / 9.0, by(found, "top"), 1e-3);
        assertEquals(400 / 9.0, found.multipliers().get("x <= top"), 1e-3);
        assertArrayEquals(new double[] {200 / 9.0, 40 / 9.0}, found.costate().at(0.1), 1e-3);
        assertArrayEquals(new double[] {0, 0}, found.costate().at(0.5), 1e-2);
        var limits = of(beam.withLimits("x", -1, 0.1)).multipliers();
        assertEquals(400 / 9.0, limits.get("upper limit of x"), 1e-3);
        assertEquals(0, limits.get("lower limit of x"), 1e-5);
    }

    /** The least time is 2 √(d/a), where a is the gain times the limit. */
    @Test
    void matchTheLeastTime() {
        Problem race = MOVE.withFreeEndTime(0, 0, 5).withInputCost(0).withFinalCost("t");
        Sensitivities found = of(race.withLimits(-1, 1));
        assertEquals(-1, by(found, "gain"), 1e-4);
        assertArrayEquals(new double[] {1, -1}, found.target(), 1e-3);
        assertEquals(0, found.time());
        assertEquals(0.5, found.multipliers().get("upper limit of u"), 1e-4);
        assertEquals(0.5, of(race.withConstraint("u^2 <= 1")).multipliers().get("u^2 <= 1"), 1e-3);
    }

    /** At a speed of √c, the distance 5 takes 5/√c. */
    @Test
    void giveTheMultiplierOfASquaredNormAsItIsWritten() {
        var plane = Equations.inputs("a", "b").state("x", "a").state("y", "b").build();
        Problem race = Problem.of(plane)
                .from(0)
                .to(3, 4)
                .withFreeEndTime(0, 0, 9)
                .withInputCost(0)
                .withFinalCost("t")
                .withConstraint("a^2 + b^2 <= 4");
        assertEquals(5 / 16.0, of(race).multipliers().get("a^2 + b^2 <= 4"), 1e-4);
    }

    @Test
    void giveTheMultipliersOfLimitsUnderShooting() {
        assertEquals(
                -difference(change -> MOVE.withLimits(-5, 5 + change)),
                of(MOVE.withLimits(-5, 5)).multipliers().get("upper limit of u"),
                1e-4);
    }

    /** The minimum principle makes the costate −u throughout. */
    @Test
    void countARememberedStateInTheCostate() {
        var line = Equations.inputs("u").state("x", "u").build();
        Result result = Gramsteer.solve(Problem.of(line).from(1).within(1).withEndCondition("x == 3*x(0.5)"), ASKED);
        for (double t : new double[] {0.2, 0.7}) {
            assertEquals(
                    -result.control().at(t)[0],
                    result.sensitivities().orElseThrow().costate().at(t)[0],
                    1e-6);
        }
    }

    @Test
    void giveTheCostateInTheUsersTime() {
        Problem phased = MOVE.withPhases(List.of(
                Phase.named("first").withDuration(0.1, 0.9).withEndCondition("x == 0.9"),
                Phase.named("second").withDuration(0.1, 0.9)));
        assertArrayEquals(new double[] {-12, -3}, of(phased).costate().at(0.25), 1e-3);
    }

    @Test
    void areMissingWhereShootingHasNoMultipliersForSwitches() {
        var switched = Equations.inputs("u")
                .parameter("edge", 5)
                .state("x", "u + step(x - edge)")
                .build();
        Result result =
                Gramsteer.solve(Problem.of(switched).from(0).to(1).within(1), ASKED.withIteration(Iteration.PICARD));
        assertEquals(1, result.sensitivities().orElseThrow().target()[0], 1e-6);
        assertWarns(result, "no sensitivity to 'edge': this answer has no multipliers for its switches");
    }

    @Test
    void matchDifferencesByEdgesAndDrives() {
        Sensitivities found = of(network(0, 0, 0, 0));
        assertEquals(difference(change -> network(change, 0, 0, 0)), 1.1 * found.edges("W")[1], 1e-4);
        assertEquals(
                difference(change -> network(0, change, 0, 0)), found.drive().get("u")[2], 1e-4);
        assertEquals(0, found.drive().get("u")[1]);
        assertEquals(difference(change -> network(0, 0, change, 0)), by(found, "coupling"), 1e-4);
        assertEquals(difference(change -> network(0, 0, 0, change)), by(found, "decay"), 1e-4);
        assertThrows(BadInputException.class, () -> found.edges("V"));
    }

    private static Problem network(double edge, double drive, double coupling, double decay) {
        double[][] weights = {{0, 1, 0}, {0.8 + edge, 0, 0.3}, {0, -0.6, 0}};
        return Problem.of(Network.weights(SparseMatrix.of(weights))
                        .activation("tanh(x)")
                        .coupling(1.1 + coupling)
                        .decay(1 + decay, 1, 1)
                        .drive(1, 0, 0.7 + drive)
                        .build())
                .from(0.2)
                .to(0.5, 0.4, 0.1)
                .within(2);
    }

    @Test
    void followAPreparedProblem() {
        Problem beam = Problem.of(CART).from(0, 1).to(0, -1).within(1).withConstraint("x <= top");
        PreparedProblem prepared = Gramsteer.prepare(beam, ASKED);
        for (double top : new double[] {0.1, 0.11, 0.125}) {
            Result result = prepared.solve(beam.withParameter("top", top));
            assertEquals(List.of(), result.warnings());
            assertEquals(-4 / (9 * top * top), by(result.sensitivities().orElseThrow(), "top"), 1e-2);
        }
    }

    @Test
    void areMissingWithAReasonWhereThereIsNoMinimum() {
        Result missed = Gramsteer.solve(MOVE.withLimits(-1, 1), ASKED);
        assertWarns(missed, "no sensitivities: the target was not reached");
        assertEquals(Double.NaN, by(missed.sensitivities().orElseThrow(), "gain"));
        assertWarns(Gramsteer.solve(MOVE, ASKED.withMethod(Method.GENERAL)), "general map's control is no minimum");
    }

    @Test
    void warnOfAnAnswerThatHasNotSettled() {
        var pendulum =
                Equations.inputs("u").state("x", "v").state("v", "u - sin(x)").build();
        Result early =
                Gramsteer.solve(Problem.of(pendulum).from(1, 0).within(2).withStateCost(1), ASKED.withMaxIterations(1));
        assertFalse(early.converged());
        assertWarns(early, "not a settled minimum");
    }

    /** Under v' = u + a f(t), the costate of v is 3 (t − 1)/2, and the derivative at a = 0 is the integral of that times f. */
    @ParameterizedTest
    @CsvSource({
        "sin(60*t), -0.04511261",
        "step(t - 0.73)*step(0.75 - t), -0.0078",
        "exp(-((t - 0.7)/0.0001)^2), -0.00007976042"
    })
    void resolveATermWhoseFactorIsZeroOrTiny(String term, double expected) {
        for (double amplitude : new double[] {0, 1e-12}) {
            Problem forced = overTwo(amplitude, "u + a*" + term);
            Problem charged = overTwo(amplitude, "u").withRunningCost("-a*u*" + term);
            for (Problem problem : List.of(forced, charged)) {
                assertEquals(expected, by(of(problem), "a"), 1e-5 * -expected);
                assertEquals(expected, by(of(problem.withConstraint("x <= 5")), "a"), 1e-5 * -expected);
            }
        }
    }

    private static Problem overTwo(double amplitude, String force) {
        return overTwo(Equations.inputs("u")
                .parameter("a", amplitude)
                .state("x", "v")
                .state("v", force)
                .build());
    }

    private static Problem overTwo(ControlAffineSystem cart) {
        return Problem.of(cart).from(0, 0).to(1, 0).within(2);
    }

    @Test
    void areMissingWhereAChangeVariesTooFast() {
        for (Problem problem :
                List.of(overTwo(0, "u + a*sin(1e7*t)"), overTwo(0, "u").withConstraint("u <= 1.2 + a*sin(900*t)"))) {
            Result result = Gramsteer.solve(problem, ASKED);
            assertEquals(Double.NaN, by(result.sensitivities().orElseThrow(), "a"));
            assertWarns(result, "no sensitivity to 'a': what it changes varies too fast");
        }
    }

    /** With w pinned at 0.2, ∂H/∂w = 1.5 t − 1.1. Its negative part belongs to the upper limit, and its positive part to the lower. */
    @Test
    void splitTheMultiplierOfAPinnedInput() {
        var cart =
                Equations.inputs("u", "w").state("x", "v").state("v", "u + w").build();
        Problem pinned = overTwo(cart).withLimits("w", 0.2, 0.2);
        for (Problem problem : List.of(pinned, pinned.withConstraint("x <= 5"))) {
            assertEquals(1.21 / 3, of(problem).multipliers().get("upper limit of w"), 1e-6);
            assertEquals(3.61 / 3, of(problem).multipliers().get("lower limit of w"), 1e-6);
        }
    }

    @Test
    void areMissingAtAKink() {
        var kinked = Equations.inputs("u").parameter("a", 1).state("x", "u").build();
        Result result =
                Gramsteer.solve(Problem.of(kinked).from(0).within(1).withEndCondition("x == 1 + abs(a - 1)"), ASKED);
        assertEquals(Double.NaN, by(result.sensitivities().orElseThrow(), "a"));
        assertWarns(result, "no sensitivity to 'a': the cost has a kink");
    }
}
