package org.gramsteer;

import static java.lang.Math.PI;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.gramsteer.api.Iterate;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.junit.jupiter.api.Test;

/** What holds of every search, whatever its problem. */
class SearchGuaranteesTest {
    private static final Settings ONE_STEP = Settings.defaults().withMaxIterations(1);

    private static Problem roundAnObstacle() {
        return Models.plane().from(-2, 0).to(2, 0).withConstraint("x^2 + (y - 0.5)^2 >= 1");
    }

    /** With no input x = exp(−t), which is optimal, as fuel costs more than it can gain. One step ends inside the limits. */
    @Test
    void anAnswerIsNoDearerThanDoingNothing() {
        Problem problem = Models.scalar("-x + u", 1, 0)
                .free("x")
                .withInputCost(0)
                .withLimits(0, 10)
                .withRunningCost("x^2 + u");
        Result result = Gramsteer.solve(problem, ONE_STEP);
        assertTrue(result.reached(), result::toString);
        assertEquals((1 - Math.exp(-2)) / 2, result.cost(), 1e-8);
        assertTrue(result.message().orElseThrow().contains("u = 0: nothing better was found"), result::toString);
    }

    /** The Gramian along u = 0 is singular, as z is moved only at second order. */
    @Test
    void driftAloneMayReachTheTarget() {
        var system =
                Equations.inputs("u").state("x", "u - x").state("z", "1 + x^2").build();
        Result result = Gramsteer.solve(Problem.of(system).from(0).to(0, 2).within(2));
        assertTrue(result.reached(), result::toString);
        assertEquals(0, result.cost());
    }

    /** The guess goes round the obstacle on a half circle of radius 2, at the speed 2π. */
    @Test
    void anAnswerIsNoDearerThanAFeasibleGuess() {
        Settings settings =
                ONE_STEP.withGuess(t -> new double[] {2 * PI * Math.sin(PI * t), 2 * PI * Math.cos(PI * t)});
        Result result = Gramsteer.solve(roundAnObstacle(), settings);
        assertTrue(result.reached(), result::toString);
        assertTrue(result.cost() <= 2 * PI * PI * (1 + 1e-9), result::toString);
    }

    /** The first start meets no negative curvature, and yet its minimum is far dearer than another. */
    @Test
    void anEasyFirstAnswerDoesNotEndTheSearch() {
        var duffing = Equations.inputs("u")
                .state("x", "v")
                .state("v", "x - x^3 - 0.1*v + u")
                .build();
        Problem problem = Problem.of(duffing)
                .from(-0.378, -0.557)
                .to(1.333, 0.126)
                .within(7.07)
                .withConstraint("v <= 10");
        Result many = Gramsteer.solve(problem, Settings.defaults().withStarts(12));
        assertTrue(many.localMinima().size() > 1, many::toString);
        KnownMinima.assertCost(many.cost(), problem);
    }

    /** The first start parks at the cost 7.059. On its way to 6.260, a later one costs more than twice that. */
    @Test
    void aStartIsNotGivenUpBeforeItHasSettled() {
        var car = Equations.inputs("a", "s")
                .state("x", "v*cos(h)")
                .state("y", "v*sin(h)")
                .state("h", "v*tan(p)")
                .state("v", "a")
                .state("p", "s")
                .build();
        Result result = Gramsteer.solve(Problem.of(car)
                .from(0)
                .to(0, 1, 0, 0, 0)
                .withFreeEndTime(0, 0, 20)
                .withInputCost(0.1)
                .withFinalCost("t")
                .withLimits(-1, 1)
                .withLimits("p", -0.6, 0.6));
        assertTrue(result.converged() && result.cost() < 6.261, result::toString);
    }

    @Test
    void aLaterStartEndsNearTheKnownAnswer() {
        var steps = new AtomicInteger();
        Problem problem = Models.scalar("0.1*sin(x) + u", 0, 1).withConstraint("x <= 2");
        Result result = Gramsteer.solve(problem, Settings.defaults(), (number, iterate) -> steps.incrementAndGet());
        assertTrue(result.converged(), result::toString);
        assertTrue(steps.get() <= result.history().size() + 6, steps + " steps in all, and " + result);
    }

    @Test
    void anOptionThatIsNotReachedChangesNothing() {
        var system = Equations.inputs("u", "w")
                .state("x", "u")
                .state("y", "w")
                .state("z", "x*w - y*u")
                .build();
        Problem singularAtRest = Problem.of(system).from(0).to(0, 0, 1).within(1);
        for (Problem problem : List.of(singularAtRest, roundAnObstacle())) {
            Result plain = Gramsteer.solve(problem);
            Result limited = Gramsteer.solve(
                    problem, Settings.defaults().withMaxIterations(999).withTimeLimit(Duration.ofHours(1)));
            assertTrue(plain.converged(), plain::toString);
            assertEquals(plain.cost(), limited.cost());
            assertEquals(plain.history(), limited.history());
        }
    }

    @Test
    void aStartAtRestAtItsTargetTakesNoStep() {
        var system =
                Equations.inputs("u").state("x", "v").state("v", "u + sin(x)").build();
        Result result =
                Gramsteer.solve(Problem.of(system).from(0).to(0).within(50).withConstraint("x^2 + v^2 <= 1"));
        assertTrue(result.reached() && result.converged(), result::toString);
        assertEquals(0, result.cost());
        assertEquals(0, result.iterations());
    }

    @Test
    void theHistoryAndTheListenerShowTheStepsOfCollocation() {
        List<Iterate> heard = new ArrayList<>();
        Result result =
                Gramsteer.solve(roundAnObstacle(), Settings.defaults(), (number, iterate) -> heard.add(iterate));
        assertTrue(result.iterations() >= 10, result::toString);
        assertEquals(result.iterations() + 1, result.history().size());
        assertTrue(heard.containsAll(result.history().subList(0, result.iterations())));
        assertTrue(result.history().get(0).endpointError() > 1e6 * result.endpointError());
    }

    @Test
    void runningOutOfMemoryReturnsTheBestAnswerSoFar() {
        Result whole = Gramsteer.solve(roundAnObstacle());
        Result cut = solveWithMemoryFor(1);
        assertTrue(cut.reached(), cut::toString);
        assertEquals(whole.cost(), cut.cost());
        assertTrue(cut.warnings().get(0).startsWith("Memory ran out"), cut.warnings()::toString);
        assertFalse(whole.warnings().stream().anyMatch(warning -> warning.contains("Memory")));
    }

    /** The forcing makes 3,000 turns, and leaves x at 0 within 0.005. The least cost is about that without it, 1/3. */
    @Test
    void runningOutOfMeshReturnsAVerifiedAnswerAndSaysSo() {
        Result result = Gramsteer.solve(
                Models.scalar("u + 100*cos(20000*t)", 0, 0).free("x").withFinalCost("(x - 1)^2"));
        assertTrue(result.reached() && !result.converged(), result::toString);
        assertEquals(Math.pow(1 - Math.sin(20000) / 200, 2) / 3, result.cost(), 1e-3);
        assertTrue(result.message().orElseThrow().contains("The mesh ran out"), result::toString);
    }

    @Test
    void runningOutOfMemoryBeforeAnyAnswerIsAnError() {
        assertThrows(OutOfMemoryError.class, () -> solveWithMemoryFor(0));
    }

    private static Result solveWithMemoryFor(int starts) {
        var count = new AtomicInteger();
        return Gramsteer.solve(roundAnObstacle(), Settings.defaults(), (number, iterate) -> {
            if (number == 0 && count.incrementAndGet() > starts) {
                throw new OutOfMemoryError("Java heap space");
            }
        });
    }
}
