package org.gramsteer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.gramsteer.api.Cause;
import org.gramsteer.api.FeedbackWeights;
import org.gramsteer.api.Optimality;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One verdict for all ways to write a relation, measured where and when it applies. */
class RelationsTest {
    private static final Settings ONE_START = Settings.defaults().withMaxIterations(200);

    private static Problem integrator() {
        return Problem.of(Equations.inputs("u").state("x", "u").build());
    }

    private static Problem hovering() {
        var craft = Equations.inputs("u", "w")
                .state("x", "vx")
                .state("y", "vy")
                .state("vx", "u")
                .state("vy", "w - 9.81")
                .build();
        return Problem.of(craft).from(0).to(1, 0, 0, 0).within(1);
    }

    @Test
    void howLargeARelationIsElsewhereCountsForNothing() {
        Result result = Gramsteer.solve(integrator().from(30).within(1).withEndCondition("exp(x) <= 1"), ONE_START);
        assertEquals(result.reached(), result.trajectory().at(1)[0] <= 1e-6);
    }

    @Test
    void aWallIsNamedAndNotPassed() {
        Result result = Gramsteer.solve(
                integrator().from(0).to(1e4).within(1e3).withConstraint("(x - 5000)^2 >= 4^2"), ONE_START);
        assertFalse(result.reached());
        assertTrue(result.constraintViolation() > 0.1, result.toString());
    }

    @Test
    void anEqualityAtTheEndIsJudgedAsATargetIs() {
        Problem unstable = Problem.of(
                        Equations.inputs("u").state("x", "10*x + u").build())
                .from(1)
                .within(3);
        for (Problem problem : List.of(unstable.to(0.5), unstable.withEndCondition("x == 0.5"))) {
            assertEquals(
                    Optional.of(Cause.TOO_SENSITIVE), Gramsteer.solve(problem).cause());
        }
        Problem limited = integrator().from(0).within(1).withLimits(-1, 1);
        assertFalse(Gramsteer.solve(limited.to(1 + 3e-7), ONE_START).reached());
        assertFalse(Gramsteer.solve(limited.withEndCondition("x == 1 + 3e-7"), ONE_START)
                .reached());
    }

    @Test
    void aStateThatIsZeroByCancellationCanBeKeptThere() {
        for (Problem problem : List.of(
                hovering(), hovering().withConstraint("y == 0"), hovering().withLimits("y", 0, 0))) {
            Result result = Gramsteer.solve(problem);
            assertTrue(result.reached(), result.toString());
            assertEquals(6 + 9.81 * 9.81 / 2, result.cost(), 1e-6);
            assertEquals(0, result.trajectory().at(0.37)[1], 1e-11);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.1, 1.3, 1.7, 2.4})
    void aStateIsKeptAtZeroOverAnyHorizon(double time) {
        KnownMinima.assertCost(
                6 / Math.pow(time, 3) + 9.81 * 9.81 * time / 2,
                hovering().within(time).withConstraint("y == 0"));
    }

    /** The straight line leads into the corner between two of the discs. */
    @Test
    void overlappingObstaclesAreGoneRound() {
        Result result = Gramsteer.solve(Models.unicycle()
                .from(0)
                .to(4, -0.48, 0)
                .within(5)
                .withConstraint("(x - 1.4)^2 + (y + 0.68)^2 >= 0.62^2")
                .withConstraint("(x - 0.81)^2 + (y - 0.14)^2 >= 0.58^2")
                .withConstraint("(x - 1.08)^2 + (y - 0.59)^2 >= 0.48^2"));
        assertTrue(result.reached() && result.converged(), result::toString);
        assertTrue(result.cost() < 4, result::toString);
    }

    @Test
    void aNarrowPulseInTheCostIsCounted() {
        Problem problem = integrator().from(0).to(1).within(1).withRunningCost("1e6*exp(-((x - 0.37)/1e-7)^2)");
        Result result = Gramsteer.solve(problem, ONE_START);
        double crossing = 0.37;
        for (int step = 0; step < 20; step++) {
            crossing -= (result.trajectory().at(crossing)[0] - 0.37)
                    / result.control().at(crossing)[0];
        }
        assertEquals(
                result.energy() + 0.1 * Math.sqrt(Math.PI) / result.control().at(crossing)[0], result.cost(), 1e-6);
        assertEquals(Optimality.FEASIBLE, result.optimality());
    }

    @Test
    void aBoundedCostIsNotCalledUnbounded() {
        var epidemic = Equations.inputs("u")
                .state("S", "-0.5*(1 - u)*S*I")
                .state("I", "0.5*(1 - u)*S*I - 0.25*I")
                .state("spent", "u")
                .build();
        Result result = Gramsteer.solve(Problem.of(epidemic)
                .from(0.99, 0.01, 0)
                .within(100)
                .withInputCost(0)
                .withFinalCost("0.99 - S")
                .withLimits(0, 0.5)
                .withEndCondition("spent <= 10"));
        assertTrue(result.reached(), result.toString());
        assertEquals(0.5949025, result.cost(), 1e-5);
    }

    @Test
    void aControlWithFeedbackIsTheOneThatTheLoopApplies() {
        var cart = Equations.inputs("u")
                .state("x", "v")
                .state("v", "u - step(x - 0.01)")
                .build();
        Problem problem = Problem.of(cart).from(0, 1).to(3, 0).within(4).withLimits("v", -5, 5);
        Result result = Gramsteer.solve(problem.withFeedback(FeedbackWeights.of(100, 1, 1e4)));
        assertTrue(result.reached(), result.toString());
        assertEquals(3, Gramsteer.simulate(problem, result.controlPieces()).at(4)[0], 1e-6);
        assertEquals(result.energy(), result.cost(), 1e-8);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            max(0, 1 - ((x - 0.3)/0.02)^2)  | 0.0266666666667
            max(0, 1 - 1e6*abs(x - 0.3))    | 1e-6
            1 - min(1, 200*abs(x - 0.3))    | 0.005
            """)
    void aBumpBetweenTwoCornersOfAnEquationIsNotSteppedOver(String bump, double area) {
        Problem problem = Problem.of(
                        Equations.inputs("u").state("x", "u").state("y", bump).build())
                .from(0)
                .within(1);
        assertEquals(area, Gramsteer.simulate(problem, t -> new double[] {1}).at(1)[1], 1e-5 * area);
        assertFalse(
                Gramsteer.solve(problem.to(1, 0).withLimits(0, 2), ONE_START).reached());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            100*max(0, 1 - 100*abs(x - 0.3))     | 2
            1e4*step(x - 0.4)*step(0.4001 - x)   | 2
            1e4*exp(-(1e4*(W(x) - 0.7))^2)/sqrt(pi) | 2
            """)
    void aPulseInACostOverNodesIsCounted(String cost, double area) {
        var pair = NodeEquations.inputs("u")
                .matrix("W", new double[][] {{0, 1}, {1, 0}})
                .variable("x", "u + 0*W(x)")
                .build();
        Result result = Gramsteer.solve(
                Problem.of(pair).from(0).to(1).within(1).withLimits(0, 1).withRunningCost(cost), ONE_START);
        assertEquals(1 + area, result.cost(), 1e-4);
    }

    @ParameterizedTest
    @CsvSource({
        "1/abs(x - 0.43), false",
        "1/(t - 0.43)^2, false",
        "-1/t, false",
        "1e-3/(t - 0.43), false",
        "log(t), true"
    })
    void aCostThatDivergesIsNoAnswer(String cost, boolean finite) {
        Result result = Gramsteer.solve(integrator().from(0).to(1).within(1).withRunningCost(cost), ONE_START);
        assertEquals(finite, result.reached(), result.toString());
        assertEquals(finite ? -0.5 : Double.NaN, result.cost(), 1e-7);
    }

    @Test
    void aMinimumThatIsFarAwayIsFound() {
        Result result = Gramsteer.solve(integrator().from(0).within(1).withFinalCost("-1e7*x"));
        assertTrue(result.reached(), result.toString());
        assertEquals(-5e13, result.cost(), 1e8);
    }
}
