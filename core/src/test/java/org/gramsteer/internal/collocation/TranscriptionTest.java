package org.gramsteer.internal.collocation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.gramsteer.Equations;
import org.gramsteer.NodeEquations;
import org.gramsteer.api.Problem;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.gramian.BoundProblem;
import org.gramsteer.internal.nlp.BlockChain;
import org.gramsteer.internal.nlp.BlockCholesky;
import org.gramsteer.internal.nlp.SparseJacobian;
import org.gramsteer.internal.sweep.Task;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the transcription's gradient, Jacobian and Hessian against central differences, at a path that obeys nothing. */
class TranscriptionTest {
    private static final double STEP = 1e-5;

    /** Central differences of that step are good to about its square. */
    private static final double EXACT = 2e-7;

    /** A system without formulas has second derivatives by forward differences. */
    private static final double DIFFERENCED = 2e-4;

    private record Case(String name, Problem problem, List<TimeGrid.Arc> arcs, double tolerance) {
        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Case> cases() {
        Problem cart = Problem.of(Equations.inputs("u", "w")
                        .parameter("k", 0.7)
                        .state("x", "v*cos(t) + w*x")
                        .state("v", "u*(2 + sin(x*t)) - k*v^3")
                        .build())
                .from(0.3, -0.2)
                .to(1, 0.5)
                .within(2);
        Problem full = cart.free("v")
                .withInputCost(2, 0)
                .withStateCost(0.5, 3)
                .withReference(0.1, -0.4)
                .withMissCost(4, 0)
                .withRunningCost("k*abs(w - x) + x*u*exp(-t) + t^2*v")
                .withFinalCost("t^2*x*v + max(x, v^2)")
                .withLimits("w", -3, 3)
                .withLimits("x", -5, 4)
                .withConstraint("x^2 + t*v^2 <= 9")
                .withConstraint("u*x + t*w^2 == 1")
                .withEndCondition("x*v >= sin(t)");
        Problem switched = Problem.of(Equations.inputs("u")
                        .state("x", "v")
                        .state("v", "u - x*step(x*x - t/4)")
                        .build())
                .from(0.3, 1)
                .to(1, 0)
                .withFreeEndTime(0, 1, 3);
        Problem network = Problem.of(NodeEquations.inputs("u")
                        .matrix("W", new double[][] {{0, 1}, {-0.6, 0.2}})
                        .variable("x", "W(tanh(x)) + x*u")
                        .build())
                .from(0.3, -0.2)
                .to(1, 0.5)
                .within(2)
                .withRunningCost("x^4 + x*u^2");
        int[] none = {};
        var fixed = List.of(new TimeGrid.Arc(2, false, -1, none));
        return Stream.of(
                new Case("the energy alone", cart, fixed, EXACT),
                new Case("every kind of cost and relation", full, fixed, EXACT),
                new Case(
                        "a free final time",
                        full.withFreeEndTime(0.5, 1, 4),
                        List.of(new TimeGrid.Arc(2, true, -1, none)),
                        EXACT),
                new Case(
                        "a smoothed switch", switched, List.of(new TimeGrid.Arc(2, true, -1, new int[1])), 100 * EXACT),
                new Case(
                        "a crossing at an unknown time",
                        switched,
                        List.of(
                                new TimeGrid.Arc(0.8, true, 0, new int[] {1}),
                                new TimeGrid.Arc(2, true, -1, new int[] {-1})),
                        EXACT),
                new Case("equations over nodes", network, fixed, DIFFERENCED));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theGradientAndTheJacobianAreThoseOfTheValues(Case given) {
        try (var bound = BoundProblem.of(given.problem)) {
            var at = new Point(bound.task(), given.arcs);
            double[] gradient = new double[at.w.length];
            SparseJacobian jacobian = at.linearize(at.w, gradient);
            for (int i = 0; i < at.w.length; i++) {
                double[] above = new double[at.y.length];
                double[] below = new double[at.y.length];
                double change =
                        at.program.evaluate(at.moved(i, STEP), above) - at.program.evaluate(at.moved(i, -STEP), below);
                double[] column = new double[at.y.length];
                jacobian.multiply(at.unit(i), column);
                assertEquals(change / (2 * STEP), gradient[i], EXACT * (1 + Math.abs(gradient[i])), "slope " + i);
                assertClose(difference(above, below), column, given.tolerance, "column " + i);
            }
        }
    }

    /** The matrix is only seen through its factors, so it is shifted until it is definite, and applied as its inverse. */
    @ParameterizedTest
    @MethodSource("cases")
    void theHessianIsThatOfTheLagrangian(Case given) {
        try (var bound = BoundProblem.of(given.problem)) {
            var at = new Point(bound.task(), given.arcs);
            BlockChain chain = at.program.chain();
            at.linearize(at.w, new double[at.w.length]);
            var factors = new BlockCholesky(chain);
            double shift = 1;
            while (!at.factorize(factors, shift)) {
                shift *= 2;
            }
            for (int i = chain.overlap(); i < at.w.length; i++) {
                double[] column = Vectors.plus(
                        difference(at.lagrangianGradient(at.moved(i, STEP)), at.lagrangianGradient(at.moved(i, -STEP))),
                        shift,
                        at.unit(i));
                factors.solve(column);
                assertArrayEquals(at.unit(i), column, given.tolerance, "column " + i);
            }
        }
    }

    private static double[] difference(double[] above, double[] below) {
        return Vectors.times(0.5 / STEP, Vectors.plus(above, -1, below));
    }

    private static void assertClose(double[] expected, double[] actual, double tolerance, String what) {
        assertArrayEquals(expected, actual, tolerance * (1 + Vectors.largest(expected)), what);
    }

    /** A transcription on three intervals, with random variables and multipliers. */
    private static final class Point {
        final Transcription program;
        final double[] w;
        final double[] y;

        Point(Task task, List<TimeGrid.Arc> arcs) {
            var random = new SplittableRandom(1);
            TimeGrid grid = TimeGrid.even(arcs, 3);
            var functions = task.functions();
            var scales = new Scales(task, functions, grid.span(), t -> task.start);
            var layout = new VariableLayout(Radau.of(3), task.states, functions.inputs, functions.endSlacks);
            DiscretePath path = DiscretePath.through(
                    layout,
                    grid,
                    task.start,
                    t -> random.doubles(task.states, -1, 1).toArray(),
                    t -> random.doubles(functions.inputs, -1, 1).toArray());
            scales.sizeDifferences(functions, grid);
            scales.measure(functions, new PathSamples(functions, task.horizon, scales, path));
            program = new Transcription(Formulation.of(task, functions, scales, path, false), path, false);
            w = path.values();
            y = random.doubles(program.rows.size(), -1, 1).toArray();
        }

        double[] unit(int index) {
            double[] unit = new double[w.length];
            unit[index] = 1;
            return unit;
        }

        double[] moved(int index, double step) {
            return Vectors.plus(w, step, unit(index));
        }

        SparseJacobian linearize(double[] where, double[] gradient) {
            var jacobian = new SparseJacobian(program.chain(), y.length);
            program.linearize(where, y, gradient, jacobian);
            return jacobian;
        }

        double[] lagrangianGradient(double[] where) {
            double[] gradient = new double[w.length];
            linearize(where, gradient).subtractTransposed(Vectors.times(-1, y), gradient);
            return gradient;
        }

        boolean factorize(BlockCholesky matrix, double shift) {
            BlockChain chain = program.chain();
            return matrix.factorize(block -> {
                program.addHessian(block, true, matrix.front());
                int end = block == chain.blocks() - 1 ? chain.blockSize() : chain.overlap() + chain.stride();
                for (int local = chain.overlap(); local < end; local++) {
                    matrix.front().add(local, local, shift);
                }
            });
        }
    }
}
