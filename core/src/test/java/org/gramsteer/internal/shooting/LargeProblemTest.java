package org.gramsteer.internal.shooting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.gramsteer.Gramsteer;
import org.gramsteer.Network;
import org.gramsteer.NodeEquations;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Cause;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.Method;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.gramian.BoundProblem;
import org.gramsteer.internal.sweep.EvaluationBudget;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Attempt;
import org.gramsteer.internal.verify.Failure;
import org.gramsteer.internal.verify.History;
import org.gramsteer.spi.SparseMatrix;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LargeProblemTest {
    /** Four signed edges lead into each node, and every fifth node has no input. */
    private static Problem network(int nodes) {
        var random = new Random(5);
        int edges = 4 * nodes;
        var weights = SparseMatrix.of(
                nodes,
                nodes,
                IntStream.range(0, edges).map(edge -> edge / 4).toArray(),
                random.ints(edges, 0, nodes).toArray(),
                random.doubles(edges).map(x -> x < 0.5 ? -0.4 : 0.4).toArray());
        double[] drive =
                IntStream.range(0, nodes).mapToDouble(i -> i % 5 == 0 ? 0 : 1).toArray();
        return Problem.of(Network.weights(weights).drive(drive).build())
                .from(0.5)
                .within(2);
    }

    /** Returns the evaluations of the accelerated iteration, and of the descent if that does not converge. */
    private static long work(Problem problem, @Nullable Cause cause) {
        try (var bound = BoundProblem.of(problem)) {
            var evaluations = new EvaluationBudget(bound.task());
            Task task = bound.task().with(evaluations);
            Attempt attempt = Accelerated.run(task, bound.zero(), null, History.SILENT);
            attempt = attempt.converged() ? attempt : DampedRoute.run(task, bound.zero(), History.SILENT);
            assertEquals(cause == null, attempt.reached());
            assertEquals(
                    Optional.ofNullable(cause),
                    Optional.ofNullable(attempt.failure()).map(Failure::cause));
            return evaluations.used();
        }
    }

    @Test
    void aTargetOutOfReachCostsAtMostTwentySolves() {
        Problem problem = network(1000);
        double[] strengths = new Random(6).doubles(800, -1, 1).toArray();
        double[] reachable = Gramsteer.simulate(problem.to(0), t -> Vectors.times(Math.cos(t), strengths))
                .at(2);
        long success = work(problem.to(reachable), null);
        // An undriven node receives at most 1.6, and so cannot come to 5.
        long failure = work(problem.to(5), Cause.STALLED);
        assertTrue(failure < 20 * success, failure + " evaluations against " + success);
    }

    /** Every node is driven, from one random state to another. */
    private static Problem transfer(int nodes) {
        var random = new Random(7);
        int edges = 10 * nodes;
        var weights = SparseMatrix.of(
                nodes,
                nodes,
                IntStream.range(0, edges).map(edge -> edge / 10).toArray(),
                random.ints(edges, 0, nodes).toArray(),
                random.doubles(edges, 0, 0.3).toArray());
        return Problem.of(Network.weights(weights).build())
                .from(random.doubles(nodes, -1, 1).toArray())
                .to(random.doubles(nodes, -1, 1).toArray())
                .within(3);
    }

    /** The inputs peak at about 2.5, and hundreds of them meet the lower of these limits. */
    @ParameterizedTest
    @ValueSource(doubles = {1.5, 2})
    void limitsCostAtMostFiveSolves(double limit) {
        long free = work(transfer(1000), null);
        long limited = work(transfer(1000).withLimits(-limit, limit), null);
        assertTrue(limited < 5 * free, limited + " evaluations against " + free);
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 1000})
    void limitsThatAreTooTightCostAtMostTwentySolves(int nodes) {
        long success = work(transfer(nodes), null);
        long failure = work(transfer(nodes).withLimits(-0.6, 0.6), Cause.LIMITS_TOO_TIGHT);
        assertTrue(failure < 20 * success, failure + " evaluations against " + success);
    }

    /** Under u = 1, x' = −x + u comes from 0 to 1 − 1/e. Inputs that can only push have a missing limit. */
    @Test
    void limitsAreBlamedOnlyBeyondWhatTheyReach() {
        Problem problem = Problem.of(BoundProblem.uncoupled(Vectors.filled(50, 1)))
                .from(0)
                .within(1);
        double farthest = -Math.expm1(-1);
        assertTrue(
                Gramsteer.solve(problem.to(0.98 * farthest).withLimits(-1, 1)).reached());
        for (double low : new double[] {-1, Double.NEGATIVE_INFINITY}) {
            Result result = Gramsteer.solve(problem.to(1.02 * farthest).withLimits(low, 1));
            assertEquals(Optional.of(Cause.LIMITS_TOO_TIGHT), result.cause());
            assertTrue(result.iterations() < 30, "iterations: " + result.iterations());
        }
    }

    /** The start is unstable, and its rate is zero only up to rounding errors. */
    @ParameterizedTest
    @ValueSource(strings = {"0*x", "100*(x - 0.3)^2"})
    void aStartAtRestAtTheTargetTakesNoIteration(String cost) {
        Problem problem = Problem.of(NodeEquations.inputs("u")
                        .matrix("W", new double[50][50])
                        .variable("x", "x^2 - 0.1*0.9 + W(x) + u")
                        .build())
                .from(0.3)
                .to(0.3)
                .within(5)
                .withRunningCost(cost);
        int[] iterates = {0};
        Result result = Gramsteer.solve(problem, Settings.defaults(), (number, iterate) -> iterates[0]++);
        assertTrue(result.reached() && result.converged(), result::toString);
        assertEquals(0, result.energy());
        assertEquals(0, iterates[0]);
    }

    /** The derivative of |u| jumps at 0, where the inputs come to rest, so the steps never become small. */
    @Test
    void aDescentWhoseCostHasSettledStops() {
        Problem problem = Problem.of(BoundProblem.uncoupled(Vectors.filled(2, 1)))
                .from(1)
                .within(2)
                .withRunningCost("x^2 + 0.3*abs(u)");
        try (var bound = BoundProblem.of(problem)) {
            Attempt attempt = DampedRoute.run(bound.task(), bound.zero(), History.SILENT);
            assertTrue(attempt.reached());
            assertTrue(
                    attempt.history().size() < 150,
                    "iterations: " + attempt.history().size());
            // A thousand iterations come to 0.8969, and u = 0 costs 0.9817.
            assertEquals(0.8969, attempt.cost(), 1e-3);
        }
    }

    @Test
    void whatNeedsTheMatrixIsRefusedWithItsSize() {
        Problem problem = network(50_000).to(0);
        for (Settings settings : List.of(
                Settings.defaults().withIteration(Iteration.PICARD),
                Settings.defaults().withMethod(Method.GENERAL))) {
            String message = assertThrows(BadInputException.class, () -> Gramsteer.solve(problem, settings))
                    .getMessage();
            assertTrue(message.contains("50000 x 50000") && message.contains("960.0 GB"), message);
        }
    }
}
