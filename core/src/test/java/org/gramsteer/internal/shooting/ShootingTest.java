package org.gramsteer.internal.shooting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.gramsteer.Equations;
import org.gramsteer.Network;
import org.gramsteer.api.Cause;
import org.gramsteer.api.Problem;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.gramian.BoundProblem;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.verify.Attempt;
import org.gramsteer.internal.verify.History;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The accelerated iteration and the descent, each by itself, against closed forms. */
class ShootingTest {
    private static Attempt solve(String solver, BoundProblem bound) {
        Attempt attempt = solver.equals("descent")
                ? DampedRoute.run(bound.task(), bound.zero(), History.SILENT)
                : Accelerated.run(bound.task(), bound.zero(), null, History.SILENT);
        assertTrue(attempt.reached() && attempt.converged(), () -> String.valueOf(attempt.failure()));
        return attempt;
    }

    @ParameterizedTest
    @CsvSource({"accelerated, 6", "accelerated, 400", "descent, 6", "descent, 400"})
    void enforcedPricedAndFreeComponentsCostWhatTheyShould(String solver, int nodes) {
        double[] decay = new Random(3).doubles(nodes + 1, 0.5, 3).toArray();
        double[] prices = new double[nodes + 1];
        Arrays.setAll(prices, i -> i % 3 * (i % 2 == 0 ? 0.3 : 500));
        double cost = 0;
        for (int i = 1; i <= nodes; i++) {
            cost += 0.5 / (-Math.expm1(-2 * decay[i]) / (2 * decay[i]) + (prices[i] > 0 ? 1 / prices[i] : 0));
        }
        Problem problem = Problem.of(BoundProblem.uncoupled(decay))
                .from(0)
                .to(1)
                .free("x1")
                .within(1);
        try (var bound = BoundProblem.of(problem.withMissCost(prices))) {
            assertEquals(cost, solve(solver, bound).cost(), 1e-7 * cost);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"accelerated", "descent"})
    void equalLimitsPinAnInput(String solver) {
        var system = Equations.inputs("u", "w").state("x", "u + w").build();
        Problem problem = Problem.of(system).from(0).to(3).within(1).withLimits("w", 1, 1);
        try (var bound = BoundProblem.of(problem)) {
            assertArrayEquals(
                    new double[] {2, 1}, solve(solver, bound).control().at(0.3), 1e-7);
        }
    }

    @ParameterizedTest
    @CsvSource({"accelerated, 1", "descent, 1", "descent, -3"})
    void aRunningCostOverTheNodesCostsWhatRiccatiSays(String solver, double decay) {
        // With x' = −a x + u and the cost ½(q x² + r u²) + s x u, the price P of the Riccati equation is held constant.
        double q = 3;
        double r = 1.5;
        double s = 0.4;
        double b = s + decay * r;
        double price = Math.sqrt(b * b + q * r - s * s) - b;
        Problem problem = Problem.of(BoundProblem.uncoupled(Vectors.filled(3, decay)))
                .from(1)
                .to(0)
                .within(1)
                .withMissCost(price)
                .withRunningCost("1.5*x^2 + 0.25*u^2 + 0.4*x*u");
        try (var bound = BoundProblem.of(problem)) {
            assertTrue(bound.task().problem.hasOnly(Accelerated.FEATURES));
            assertEquals(3 * price / 2, solve(solver, bound).cost(), 1e-7);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"accelerated", "descent"})
    void hundredsOfSwitchingsShareOneGrid(String solver) {
        // x' = −x + u with u = min(c eᵗ, 1), which meets its limit at s = −log c.
        double[] target = new double[500];
        double energy = 0;
        for (int i = 0; i < target.length; i++) {
            double s = 0.5 + 0.45 * i / target.length;
            target[i] = 1 - Math.exp(-1) * Math.cosh(s);
            energy += -Math.expm1(-2 * s) / 4 + (1 - s) / 2;
        }
        Problem problem = Problem.of(BoundProblem.uncoupled(Vectors.filled(500, 1)))
                .from(0)
                .to(target)
                .within(1);
        try (var bound = BoundProblem.of(problem.withLimits(-1, 1))) {
            Attempt attempt = solve(solver, bound);
            assertEquals(energy, attempt.cost(), 5e-6 * energy);
            assertTrue(attempt.control().breaks().length < 100);
            assertEquals(1, Vectors.largest(attempt.control().applied().values()), 1e-14);
        }
    }

    @Test
    void aLinearTransferTakesOneStep() {
        Problem problem = Problem.of(Network.weights(new double[][] {{0, 1}, {0, 0}})
                        .activation("x")
                        .decay(0)
                        .drive(0, 1)
                        .build())
                .from(0)
                .to(1, 0)
                .within(1);
        try (var bound = BoundProblem.of(problem)) {
            Attempt attempt = solve("accelerated", bound);
            assertEquals(2, attempt.history().size());
            assertEquals(6, attempt.control().energy(), 1e-8);
        }
    }

    @Test
    void aSmallSystemThatGoesAstrayIsLeftToCollocationAtOnce() {
        var system = Equations.inputs("u", "w")
                .state("x", "u")
                .state("y", "w")
                .state("z", "x*w - y*u")
                .build();
        try (var bound = BoundProblem.of(Problem.of(system).from(0).to(0, 0, 1).within(1))) {
            List<Integer> iterations = new ArrayList<>();
            assertEquals(
                    Optional.empty(),
                    Accelerated.tryFirst(
                            bound.task(), bound.zero(), null, (number, iterate) -> iterations.add(number)));
            assertTrue(iterations.size() <= 3, iterations::toString);
        }
    }

    @Test
    void theDescentHoldsARoughControlOnItsPath() {
        // Along x = t, x' = x² + 8 x + u is unstable, and a control that is off by 0.1 escapes.
        var system = Equations.inputs("u").state("x", "x^2 + 8*x + u").build();
        try (var bound = BoundProblem.of(Problem.of(system).from(0).to(1).within(1))) {
            Mesh mesh = bound.zero().control().mesh();
            double[] times = mesh.nodes().times();
            var control = new Piecewise(
                    mesh, Arrays.stream(times).map(t -> 1.1 - t * t - 8 * t).toArray());
            var guess = new OcpSolution(control, new double[1], bound.zero().sizes(), 0.1, new Piecewise(mesh, times));
            Attempt attempt = DampedRoute.run(bound.task(), guess, History.SILENT);
            assertTrue(attempt.history().get(0).endpointError() < 0.05);
            assertTrue(attempt.reached() && attempt.converged(), () -> String.valueOf(attempt.failure()));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 400})
    void aTargetThatRoundingCouldUndoIsNotCalledReached(int nodes) {
        // Errors grow by e^16, so that one of 4e-15 on the way exceeds the tolerance at the end.
        Problem problem = Problem.of(BoundProblem.uncoupled(Vectors.filled(nodes, -4)))
                .from(0)
                .to(1)
                .within(4);
        try (var bound = BoundProblem.of(problem)) {
            Attempt attempt = Accelerated.run(bound.task(), bound.zero(), null, History.SILENT);
            assertFalse(attempt.reached());
            assertTrue(attempt.endedBy(Cause.TOO_SENSITIVE), () -> String.valueOf(attempt.failure()));
        }
    }
}
