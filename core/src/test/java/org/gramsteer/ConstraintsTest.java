package org.gramsteer;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Math.PI;
import static java.lang.Math.sqrt;
import static org.gramsteer.KnownMinima.assertCost;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.Dynamics;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Costs as formulas, constraints and a free final time, against closed forms. */
class ConstraintsTest {
    /** Hides a system's formulas, so that the solver has only what a third party must give. */
    private record Opaque(ControlAffineSystem hidden) implements ControlAffineSystem {
        @Override
        public List<String> states() {
            return hidden.states();
        }

        @Override
        public List<String> inputs() {
            return hidden.inputs();
        }

        @Override
        public Dynamics bind(LinearAlgebraBackend backend) {
            return hidden.bind(backend);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 3, 400})
    void theLeastTimeIsBangBang(double distance) {
        double time = 2 * sqrt(distance);
        Result result = assertCost(
                time, leastTime(Models.doubleIntegrator().to(distance, 0).withLimits(-1, 1), 5 * time));
        assertEquals(time, result.endTime(), 1e-6 * time);
        assertEquals(1, result.control().at(0.49 * time)[0], 1e-4);
        assertEquals(-1, result.controlPieces().at(0.51 * time)[0], 1e-4);
    }

    @Test
    void aSpeedLimitAddsACruise() {
        Problem problem = Models.doubleIntegrator().to(3, 0).withLimits(-1, 1).withConstraint("-2 <= v <= 1");
        Result result = assertCost(4, leastTime(problem, 10));
        assertTrue(highest(t -> result.trajectory().at(t)[1], result.endTime()) <= 1 + 2e-6);
    }

    @Test
    void aConstraintMayBeAllThatBoundsTheInputs() {
        assertCost(5, leastTime(Models.plane().to(3, 4).withConstraint("u^2 + w^2 <= 1"), 20));
    }

    /** The cost T + 1/2T is least at T = 1/√2, or at the nearer end of the range. */
    @ParameterizedTest
    @CsvSource({"0, 5, 0.7071067811865476", "2, 5, 2", "0, 0.5, 0.5"})
    void aFreeFinalTimeWeighsTimeAgainstEnergy(double earliest, double latest, double best) {
        Problem problem =
                Models.scalar("u", 0, 1).withFreeEndTime(0, earliest, latest).withFinalCost("t");
        assertEquals(best, assertCost(best + 0.5 / best, problem).endTime(), 1e-4);
    }

    /** Two burns of length τ cover τ(3 − τ) = 1. */
    @Test
    void theLeastFuelCoastsBetweenTwoBurns() {
        Problem problem = Models.doubleIntegrator().within(3).withLimits(-1, 1);
        Curve control = assertCost(3 - sqrt(5), problem.withInputCost(0).withRunningCost("abs(u)"))
                .control();
        assertEquals(1, control.at(0.3)[0], 1e-4);
        assertEquals(0, control.at(1.5)[0], 1e-4);
        assertEquals(-1, control.at(2.7)[0], 1e-4);
    }

    /** The path rests on a bound below 1/6, touches one below 1/4, and else is free (Bryson and Ho 1975, §3.11). */
    @ParameterizedTest
    @ValueSource(doubles = {0.04, 1 / 9.0, 0.2, 0.3})
    void aBoundOnTheStateCostsWhatBrysonAndDenhamFound(double bound) {
        double cost = bound < 1 / 6.0 ? 4 / (9 * bound) : 2 + 6 * Math.pow(Math.max(0, 1 - 4 * bound), 2);
        Problem problem = Models.doubleIntegrator().from(0, 1).to(0, -1).withLimits("x", NEGATIVE_INFINITY, bound);
        Curve path = Gramsteer.simulate(problem, assertCost(cost, problem).controlPieces());
        assertEquals(Math.min(bound, 0.25), highest(t -> path.at(t)[0], 1), 1e-6 * bound);
    }

    /** This is Bryson and Denham's problem in z = exp(x), whose equation has second derivatives. */
    @Test
    void aSystemWithoutFormulasKeepsAConstraint() {
        var system = new Opaque(
                Equations.inputs("u").state("z", "z*v").state("v", "u").build());
        assertCost(4, Problem.of(system).from(1, 1).to(1, -1).within(1).withConstraint("log(z) <= 1/9"));
    }

    /** The state falls at full speed, rests at zero, and rises at the last moment. */
    @Test
    void aSingularArcLiesBetweenTwoBangs() {
        Problem problem = Models.scalar("u", 1, 0.5).within(3).withLimits(-1, 1);
        Result result = assertCost(1 / 3.0 + 1 / 24.0, problem.withInputCost(0).withRunningCost("x^2"));
        assertEquals(0, highest(t -> Math.abs(result.control().at(1.25 + t)[0]), 1), 1e-2);
    }

    /** The shortest way is two tangents and a sixth of the circle, at constant speed. */
    @Test
    void goesRoundAnObstacleThatLiesSquarelyInTheWay() {
        Problem problem = Models.plane().from(-2, 0).to(2, 0).withConstraint("x^2 + y^2 >= 1");
        Curve path = assertCost(Math.pow(2 * sqrt(3) + PI / 3, 2) / 2, problem).trajectory();
        assertEquals(-1, highest(t -> -Math.hypot(path.at(t)[0], path.at(t)[1]), 1), 2e-6);
    }

    @ParameterizedTest
    @CsvSource({"x + 2*y == 6.1, 1.3, 2.4", "x^2 + y^2 >= 4, 1.2, 1.6", "x <= -t, -1, 0.4"})
    void aConditionAtTheEndIsMetAtItsNearestPoint(String condition, double x, double y) {
        Result result = assertCost(
                Math.pow(Math.hypot(x - 0.3, y - 0.4), 2) / 2,
                Models.plane().from(0.3, 0.4).withEndCondition(condition));
        assertArrayEquals(new double[] {x, y}, result.trajectory().at(1), 1e-4);
    }

    /** Ending at x costs x²/2 + 3(1 − x)²/2, which is least at 3/4. */
    @ParameterizedTest
    @CsvSource({"2, 0.75", "0.5, 0.5"})
    void aPriceOnTheMissCombinesWithABound(double bound, double end) {
        Problem problem = Models.scalar("u", 0, 1).withMissCost(3).withLimits("x", -1, bound);
        Result result = assertCost((end * end + 3 * (1 - end) * (1 - end)) / 2, problem);
        assertEquals(end, result.trajectory().at(1)[0], 1e-5);
    }

    @Test
    void equalLimitsAndEqualitiesHoldThroughout() {
        var system = Equations.inputs("a", "b")
                .state("x", "a + b")
                .state("y", "a - 2*b")
                .build();
        Problem problem = Problem.of(system).from(0, 1).to(1, 0).free("y").within(1);
        assertCost(5 / 18.0, problem.withLimits("y", 1, 1));
        assertCost(5 / 18.0, problem.from(0, 0).withLimits("y", 0, 0));
        assertCost(5 / 18.0, problem.withConstraint("a == 2*b"));
        Result pinned = assertCost(2.5, problem.withLimits("a", 2, 2).withLimits("x", -1, 2));
        assertEquals(2, pinned.control().at(0.37)[0]);
    }

    private static Problem leastTime(Problem problem, double latest) {
        return problem.withFreeEndTime(0, 0, latest).withInputCost(0).withFinalCost("t");
    }

    private static double highest(DoubleUnaryOperator function, double span) {
        return IntStream.range(0, 5000)
                .mapToDouble(n -> function.applyAsDouble(span * n / 5000))
                .max()
                .orElseThrow();
    }
}
