package org.gramsteer.internal.nlp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class InteriorPointTest {
    private static final double[] PENALTY = {100};

    /** Minimise a + b on the circle a² + b² = 2, with a at least some bound. */
    private static final class Circle implements NonlinearProgram {
        private final double bound;
        private double curvature;

        Circle(double bound) {
            this.bound = bound;
        }

        @Override
        public BlockChain chain() {
            return new BlockChain(1, 0, 2, 0);
        }

        @Override
        public double evaluate(double[] w, double[] rows) {
            rows[0] = w[0] * w[0] + w[1] * w[1] - 2;
            rows[1] = bound - w[0];
            return w[0] + w[1];
        }

        @Override
        public void linearize(double[] w, double[] y, double[] gradient, SparseJacobian jacobian) {
            gradient[0] = 1;
            gradient[1] = 1;
            jacobian.clear();
            jacobian.addRow(0, new double[] {2 * w[0], 2 * w[1]});
            jacobian.addRow(0, new double[] {-1, 0});
            curvature = 2 * y[0];
        }

        @Override
        public void addHessian(int block, boolean exact, Front matrix) {
            matrix.add(0, 0, exact ? curvature : 0);
            matrix.add(1, 1, exact ? curvature : 0);
        }
    }

    private final AugmentedLagrangian lagrangian =
            new AugmentedLagrangian(new RowScaling(new int[2], new double[] {1, 1}, new double[] {0, 1}));

    @Test
    void findsTheMinimumOnABoundAndItsMultipliersFromAnInfeasibleStart() {
        InteriorPoint solver = start(-0.5, new double[] {-2, -3}, new double[2], 0.1);
        converge(solver);
        double depth = Math.sqrt(1.75);
        assertArrayEquals(new double[] {-0.5, -depth}, solver.variables(), 1e-8);
        assertArrayEquals(new double[] {0.5 / depth, 1 - 0.5 / depth}, solver.multipliers(), 1e-6);
        assertTrue(solver.hasPositiveCurvature());
    }

    @Test
    void escapesFromTheMaximumAndNotFromTheMinimum() {
        InteriorPoint solver = start(-3, new double[] {1, 1}, new double[] {-0.5, 0}, 1e-10);
        assertFalse(solver.hasPositiveCurvature());
        assertTrue(solver.escape());
        converge(solver);
        assertArrayEquals(new double[] {-1, -1}, solver.variables(), 1e-8);
        assertFalse(solver.escape());
    }

    private InteriorPoint start(double bound, double[] w, double[] y, double barrier) {
        lagrangian.set(y, PENALTY, barrier);
        double[] metric = {1, 1};
        return new InteriorPoint(
                new Circle(bound), Retraction.NONE, lagrangian, w, y, metric, 1, InteriorPoint.FIRST_DAMPING);
    }

    /** The method of multipliers, with a barrier that falls tenfold in each round. */
    private void converge(InteriorPoint solver) {
        for (int round = 2; round <= 12; round++) {
            for (int step = 0; step < 10; step++) {
                solver.step(InteriorPoint.Curvature.EXACT);
            }
            lagrangian.set(solver.multipliers(), PENALTY, Math.pow(10, -round));
            solver.refresh(0);
        }
    }
}
