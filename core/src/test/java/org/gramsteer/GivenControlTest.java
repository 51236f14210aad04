package org.gramsteer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.FeedbackWeights;
import org.gramsteer.api.GramianResult;
import org.gramsteer.api.Limits;
import org.gramsteer.api.Phase;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.gramsteer.api.SimulationResult;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.Dynamics;
import org.gramsteer.spi.IntegrationException;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.junit.jupiter.api.Test;

/** The cost, the violations and the Gramian under a given control, against closed forms. */
class GivenControlTest {
    private static final Settings DEFAULTS = Settings.defaults();

    private static Problem scalar(String rate, double start, double time) {
        return Problem.of(Equations.inputs("u").state("x", rate).build())
                .from(start)
                .within(time);
    }

    private static double trace(GramianResult gramian) {
        return gramian.matrix().orElseThrow()[0][0];
    }

    @Test
    void aLimitIsCheckedAtItsPeakAndDoesNotClip() {
        Problem problem = scalar("u", 0, Math.PI).withLimits("u", Double.NEGATIVE_INFINITY, 0);
        SimulationResult found = Gramsteer.evaluate(problem, t -> new double[] {Math.sin(t)}, DEFAULTS);
        assertEquals(2, found.trajectory().at(Math.PI)[0], 1e-10);
        assertEquals(Math.PI / 4, found.cost(), 1e-10);
        assertEquals(1, found.worstViolation().orElseThrow().amount(), 1e-9);
        assertEquals(Math.PI / 2, found.worstViolation().orElseThrow().time(), 1e-4);
    }

    @Test
    void aControlJumpsInTheUsersTimeAfterAReset() {
        Problem problem = scalar("u", 0, 3)
                .withPhases(List.of(Phase.named("a").withDuration(1, 1).withReset("x", "10*x"), Phase.named("b")))
                .withFinalCost("x + integral(x)")
                .withEndCondition("x(2) <= 10");
        var steps = new PiecewisePolynomial(
                List.of(new double[] {0, 2}, new double[] {2, 3}),
                List.of(new double[][] {{1}, {1}}, new double[][] {{-2}, {-2}}));
        SimulationResult found = Gramsteer.evaluate(problem, steps, DEFAULTS);
        assertEquals(9, found.trajectory().at(3)[0], 1e-10);
        assertEquals((1 + 2) + 9 + (0.5 + 10.5 + 10), found.cost(), 1e-9);
        assertEquals(2, found.worstViolation().orElseThrow().time(), 1e-12);
        assertEquals(1, found.worstViolation().orElseThrow().amount(), 1e-9);
        assertThrows(BadInputException.class, () -> Gramsteer.gramian(problem, steps, DEFAULTS));
    }

    @Test
    void aPinnedInputHasItsValueAndSaysSo() {
        Problem problem = scalar("u", 0, 3)
                .withPhases(List.of(
                        Phase.named("a").withDuration(1, 1).withLimits("u", new Limits("2", "2")), Phase.named("b")));
        SimulationResult found = Gramsteer.evaluate(problem, DEFAULTS);
        assertEquals(2, found.trajectory().at(3)[0], 1e-10);
        assertTrue(found.worstViolation().isEmpty() && found.warnings().get(0).contains("pin 'u'"));
    }

    @Test
    void whatIsLeftToASolverIsRefusedButForTheFinalTime() {
        Problem problem = scalar("u", 0, 1);
        for (Problem open : List.of(
                problem.freeAtStart("x"),
                problem.withUnknown("k", 0, 1),
                problem.withPhases(List.of(Phase.named("a"), Phase.named("b"))))) {
            assertThrows(BadInputException.class, () -> Gramsteer.evaluate(open, DEFAULTS));
        }
        SimulationResult latest = Gramsteer.evaluate(problem.withFreeEndTime(0, 0, 5), DEFAULTS);
        assertEquals(5, latest.problem().endTime());
        assertEquals(1, latest.warnings().size());
    }

    @Test
    void anEscapeEndsASimulationAndLeavesNoGramian() {
        Problem problem = scalar("x^2 + u", 1, 2);
        SimulationResult found = Gramsteer.evaluate(problem, DEFAULTS);
        assertTrue(!found.completed() && found.message().isPresent() && Double.isNaN(found.cost()));
        assertEquals(10, found.trajectory().at(0.9)[0], 1e-8);
        assertThrows(IntegrationException.class, () -> Gramsteer.gramian(problem, DEFAULTS));
    }

    @Test
    void eachInputHasTheTraceOfItsOwnGramian() {
        var system =
                Equations.inputs("a", "b").state("x", "v + 2*b").state("v", "a").build();
        GramianResult found = Gramsteer.gramian(
                Problem.of(system).from(0).within(3).withInputCost(5, 7).withLimits(0, 1), DEFAULTS);
        assertArrayEquals(new double[] {9 + 12, 4.5}, found.matrix().orElseThrow()[0], 1e-9);
        assertEquals(9 + 3, found.averageControllability().get("a"), 1e-9);
        assertEquals(12, found.averageControllability().get("b"), 1e-9);
        assertArrayEquals(new double[] {12 + Math.hypot(9, 4.5), 12 - Math.hypot(9, 4.5)}, found.eigenvalues(), 1e-9);
    }

    @Test
    void theGramianFollowsTheTrajectoryTheControlAndTheClock() {
        // Along x = 1/(1 + t), Φ(1, t) = (1 + t)²/4.
        assertEquals(31 / 80.0, trace(Gramsteer.gramian(scalar("u - x^2", 1, 1), DEFAULTS)), 1e-9);
        assertEquals(9 / 5.0, trace(Gramsteer.gramian(scalar("u^3", 0, 1), t -> new double[] {t}, DEFAULTS)), 1e-9);
        assertEquals(Math.PI / 2, trace(Gramsteer.gramian(scalar("u*sin(200*t)", 0, Math.PI), DEFAULTS)), 1e-9);
        Problem phases = scalar("u", 0, 3)
                .withPhases(List.of(Phase.named("a").withDuration(1, 1).withEquation("x", "3*u"), Phase.named("b")));
        assertEquals(9 + 2, trace(Gramsteer.gramian(phases, DEFAULTS)), 1e-9);
        // The switch at x = 1 comes at t = 1, and triples every change made before it.
        assertEquals(9 + 1, trace(Gramsteer.gramian(scalar("1 + 2*step(x - 1) + u", 0, 2), DEFAULTS)), 1e-7);
    }

    @Test
    void aPlugInNeedsNoFormulas() {
        ControlAffineSystem hidden = scalar("u - x^2", 1, 1).system();
        var plugIn = new ControlAffineSystem() {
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
        };
        Problem problem = Problem.of(plugIn).from(1).within(1).withStateCost(2).withConstraint("x >= 0.75");
        SimulationResult found = Gramsteer.evaluate(problem, DEFAULTS);
        assertEquals(0.5, found.cost(), 1e-10);
        assertEquals(0.25, found.worstViolation().orElseThrow().amount(), 1e-10);
        assertEquals(31 / 80.0, trace(Gramsteer.gramian(problem, DEFAULTS)), 1e-9);
    }

    @Test
    void aStiffModeHasItsShare() {
        var system = Equations.inputs("u")
                .state("fast", "u - 1e6*fast")
                .state("slow", "u - slow")
                .build();
        double[][] matrix = Gramsteer.gramian(Problem.of(system).from(1).within(1), DEFAULTS)
                .matrix()
                .orElseThrow();
        assertArrayEquals(new double[] {0.5e-6, 1 / (1e6 + 1)}, matrix[0], 1e-13);
        assertEquals((1 - Math.exp(-2)) / 2, matrix[1][1], 1e-9);
    }

    @Test
    void aLawHoldsAnUnstableSystemOnItsPath() {
        double[] one = {1};
        Result result =
                Gramsteer.solve(scalar("20*x + u", 1, 2).to(1).withFeedback(new FeedbackWeights(one, one, one)));
        var law = result.feedback().orElseThrow();
        assertEquals(
                result.cost(),
                Gramsteer.evaluate(result.fixedProblem(), law, DEFAULTS).cost(),
                1e-6);
        GramianResult gramian = Gramsteer.gramian(result.fixedProblem(), law, DEFAULTS);
        assertEquals(1, trace(gramian) / (Math.expm1(80) / 40), 1e-8);
        assertEquals(List.of(), gramian.warnings());
    }
}
