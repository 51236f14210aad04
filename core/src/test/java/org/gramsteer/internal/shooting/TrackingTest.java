package org.gramsteer.internal.shooting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.gramsteer.Gramsteer;
import org.gramsteer.NodeEquations;
import org.gramsteer.api.Cause;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Route;
import org.gramsteer.internal.gramian.BoundProblem;
import org.gramsteer.internal.verify.Attempt;
import org.gramsteer.internal.verify.History;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Networks whose states weigh far more than their inputs. */
class TrackingTest {
    private static final int NODES = 16;

    /** Each node receives the mean of its two neighbours. */
    private static NodeEquations ring() {
        double[][] weights = new double[NODES][NODES];
        for (int i = 0; i < NODES; i++) {
            weights[i][(i + 1) % NODES] = 0.5;
            weights[i][(i + NODES - 1) % NODES] = 0.5;
        }
        return NodeEquations.inputs("u").matrix("W", weights);
    }

    private static Result assertSolved(Problem problem, int mostIterations) {
        Result result = Gramsteer.solve(problem);
        assertTrue(result.reached() && result.converged(), result::toString);
        assertEquals(Route.DAMPED, result.route());
        assertTrue(result.iterations() <= mostIterations, "iterations: " + result.iterations());
        return result;
    }

    /** A cosine around the ring is a mode x' = a x + u, whose cost over a long horizon is ½ (a + √(a² + q)) x². */
    @ParameterizedTest
    @ValueSource(doubles = {1e2, 1e4, 1e6})
    void theIterationsDoNotGrowWithTheWeight(double weight) {
        double[] start = new double[NODES];
        Arrays.setAll(start, i -> Math.cos(2 * Math.PI * i / NODES));
        double rate = Math.cos(2 * Math.PI / NODES) - 1;
        Problem problem = Problem.of(ring().variable("x", "W(x) - x + u").build())
                .from(start)
                .to(0)
                .within(2)
                .withStateCost(weight);
        double cost = (rate + Math.sqrt(rate * rate + weight)) * NODES / 4;
        assertEquals(cost, assertSolved(problem, 20).cost(), 1e-6 * cost);
    }

    /** Each node is a double integrator, whose cost from rest is ½ √2 q^¾ x². */
    @Test
    void aStateIsFollowedThroughAnother() {
        double[] start = new double[2 * NODES];
        Arrays.fill(start, 0, NODES, 2);
        Problem problem = Problem.of(
                        ring().variable("x", "v").variable("v", "u + 0*W(x)").build())
                .from(start)
                .within(4)
                .withRunningCost("5000*(x - 1)^2");
        double cost = NODES * 1000 / Math.sqrt(2);
        assertEquals(cost, assertSolved(problem, 12).cost(), 1e-6 * cost);
    }

    @Test
    void oscillatorsFollowASine() {
        Problem problem = Problem.of(ring().variable("x", "x - x^3 - y + 0.5*(W(x) - x) + u")
                        .variable("y", "(x - 0.5*y)/10")
                        .build())
                .from(new Random(1).doubles(2 * NODES, -1, 1).toArray())
                .within(10)
                .withRunningCost("200*(x - 1 - 0.3*sin(t))^2");
        double[] state = assertSolved(problem, 20).trajectory().at(5);
        for (int i = 0; i < NODES; i++) {
            assertEquals(1 + 0.3 * Math.sin(5), state[i], 0.01);
        }
    }

    /** Left alone, the phases drift by several turns from the one to follow, and a descent from there keeps their slips. */
    @Test
    void phasesFollowWithoutSlipping() {
        double[] start = new double[NODES];
        Arrays.setAll(start, i -> Math.sin(i));
        Problem problem = Problem.of(ring().variable("x", "2 + cos(x)*W(sin(x)) - sin(x)*W(cos(x)) + u")
                        .build())
                .from(start)
                .within(20)
                .withRunningCost("100*(1 - cos(x - t))");
        for (double phase : assertSolved(problem, 12).trajectory().at(18)) {
            assertEquals(18, phase, 1e-3);
        }
    }

    /**
     * Under x' = u with |u| ≤ 1, a node falls at full speed to 1/√q, and decays from there. The larger network switches too often for
     * exact corners, and pays for their rounding.
     */
    @ParameterizedTest
    @CsvSource({"16, 1e-7", "500, 2e-5"})
    void inputsLeaveTheirLimitsWhenTheyShould(int nodes, double tolerance) {
        double weight = 400;
        double knee = 1 / Math.sqrt(weight);
        double[] start = new Random(3).doubles(nodes, 0.2, 1).toArray();
        Problem problem = Problem.of(BoundProblem.uncoupled(new double[nodes]))
                .from(start)
                .within(2)
                .withStateCost(weight)
                .withLimits(-1, 1);
        double cost = Arrays.stream(start)
                .map(x -> (weight * (x * x * x - knee * knee * knee) / 3 + (x - knee) + knee) / 2)
                .sum();
        assertEquals(cost, assertSolved(problem, 30).cost(), tolerance * cost);
    }

    @Test
    void oscillatorsFollowAsFarAsTheirLimitsAllow() {
        Problem problem = Problem.of(ring().variable("x", "(0.05 - x^2 - y^2)*x - y + 0.5*(W(x) - x) + u")
                        .variable("y", "(0.05 - x^2 - y^2)*y + x")
                        .build())
                .from(new Random(4).doubles(2 * NODES, -0.3, 0.3).toArray())
                .within(10)
                .withRunningCost("100*(x - 0.3*cos(0.5*t))^2");
        double free = assertSolved(problem, 20).cost();
        assertTrue(assertSolved(problem.withLimits(-0.3, 0.3), 50).cost() > 2 * free);
    }

    @Test
    void limitsThatAreNotMetChangeNothing() {
        Problem problem = Problem.of(ring().variable("x", "W(tanh(x)) - x + u").build())
                .from(new Random(2).doubles(NODES, -1, 1).toArray())
                .within(2)
                .withStateCost(1e3);
        Result free = assertSolved(problem, 20);
        assertEquals(
                free.cost(),
                assertSolved(problem.withLimits(-50, 50), free.iterations() + 1).cost(),
                1e-9 * free.cost());
    }

    /** Errors grow by e⁴⁰ around x = 0, so no open loop stays there. */
    @Test
    void anOpenLoopThatLeavesItsPathIsNotCalledConverged() {
        Problem problem = Problem.of(ring().variable("x", "W(x) + x - x^3 + u").build())
                .from(0.3)
                .within(20)
                .withRunningCost("50*x^2");
        Attempt attempt;
        try (var bound = BoundProblem.of(problem)) {
            attempt = DampedRoute.run(bound.task(), bound.zero(), History.SILENT);
        }
        assertFalse(attempt.converged());
        assertTrue(attempt.endedBy(Cause.TOO_SENSITIVE), () -> String.valueOf(attempt.failure()));
    }
}
