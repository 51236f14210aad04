package org.gramsteer.internal.ode;

import static org.gramsteer.internal.ode.RadauCoefficients.STAGES;

import java.util.Arrays;
import org.gramsteer.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Takes single Radau IIA steps within one leg. The error is estimated from the defect of the collocation polynomial: at the
 * start of the step, as in Hairer and Wanner, and also in the widest gap between two stages, since only there does it show
 * how well the dense output follows a stiff component.
 */
final class RadauStepper implements OneStepMethod {
    private static final double GAP = (RadauCoefficients.NODES[3] + RadauCoefficients.NODES[4]) / 2;
    private static final double[] INCREMENTS_IN_GAP = RadauCoefficients.increments(GAP);
    private static final double[] SLOPES_IN_GAP = RadauCoefficients.slopes(GAP);
    private static final double[] SLOPES_AT_START = RadauCoefficients.slopes(0);

    /** A smooth solution's defect in the gap is about this share of that at the start. */
    private static final double SHARE_OF_START = 0.25;

    /** The nodes from the end of a step on, in an order that keeps each next one far from those before it. */
    private static final int[] SPREAD = {7, 0, 4, 2, 5, 3, 6, 1};

    /**
     * Rounding noise in a stiff oscillator can hold the steps at its period, though far longer ones would damp it. So after this
     * many steps, and each time that their number doubles, one is tried that is this many times as long.
     */
    private static final int STEPS_BEFORE_LEAP = 256;

    private static final double LEAP = 1e4;

    /** A step that could grow by less than this factor is kept, and its factors with it. */
    private static final double MIN_GROWTH = 1.15;

    /** A fast transient's error hardly falls until the step resolves it, so a second rejection cuts at least this much. */
    private static final double SECOND_CUT = 0.15;

    /** Legs tend to start with like transients, so a rejected first step falls back on this multiple of the last leg's. */
    private static final double FIRST_STEP_GROWTH = 1.5;

    private final HostField field;
    private final StageSolver solver;
    private final DenseSolution solution;
    private double[] y;
    private double @Nullable [] slope;
    private final double[][] increments;

    /** The last step's polynomial, as its divided differences at the spread nodes. */
    private final double[][] differences;

    private double lastStep;
    private int steps;
    private int rejections;

    RadauStepper(HostField field, StageSolver solver, DenseSolution solution) {
        this.field = field;
        this.solver = solver;
        this.solution = solution;
        y = solution.end().read();
        increments = new double[STAGES][y.length];
        differences = new double[STAGES + 1][y.length];
    }

    @Override
    public double attempt(double t, double end) {
        double step = end - t;
        if (!solver.solve(field, t, end, y, increments, () -> predict(step))) {
            return Double.NaN;
        }
        if (slope == null) {
            slope = field.at(t, y);
        }
        double[] atStart = Vectors.times(SHARE_OF_START, slope);
        StageSolver.addCombination(-SHARE_OF_START / step, SLOPES_AT_START, increments, atStart);
        double[] increment = new double[y.length];
        StageSolver.addCombination(1, INCREMENTS_IN_GAP, increments, increment);
        double[] inGap = field.at(t + GAP * step, Vectors.plus(y, 1, increment));
        StageSolver.addCombination(-1 / step, SLOPES_IN_GAP, increments, inGap);
        return solver.error(field, atStart, inGap);
    }

    @Override
    public void accept(double t, double end, boolean last) {
        solution.addImplicit(end, y, increments);
        y = Vectors.plus(y, 1, increments[STAGES - 1]);
        if (lastStep == 0 && rejections > 0) {
            solver.firstStep = Math.abs(end - t);
        }
        divideDifferences();
        lastStep = end - t;
        slope = null;
        rejections = 0;
    }

    @Override
    public double nextLength(double tried, double proposed, boolean accepted) {
        if (accepted && ++steps >= STEPS_BEFORE_LEAP && Integer.bitCount(steps) == 1) {
            return LEAP * tried;
        }
        if (accepted) {
            return tried <= proposed && proposed < MIN_GROWTH * tried ? tried : proposed;
        }
        if (++rejections > 1) {
            return Math.min(proposed, SECOND_CUT * tried);
        }
        return lastStep == 0 ? Math.min(proposed, FIRST_STEP_GROWTH * solver.firstStep) : proposed;
    }

    private void divideDifferences() {
        for (int k = 0; k <= STAGES; k++) {
            if (SPREAD[k] == 0) {
                Arrays.fill(differences[k], 0);
            } else {
                System.arraycopy(increments[SPREAD[k] - 1], 0, differences[k], 0, y.length);
            }
            for (int earlier = 0; earlier < k; earlier++) {
                double inverse = 1 / (node(k) - node(earlier));
                for (int at = 0; at < y.length; at++) {
                    differences[k][at] = (differences[k][at] - differences[earlier][at]) * inverse;
                }
            }
        }
    }

    /**
     * Sets the increments by extrapolating the last step. The high terms of its Newton form are mostly magnified noise, so the sum
     * ends with the smallest term.
     */
    private void predict(double step) {
        double ratio = lastStep == 0 ? 0 : step / lastStep;
        int degree = 0;
        double product = 1;
        double smallest = Double.POSITIVE_INFINITY;
        for (int k = 1; k <= STAGES && ratio > 0; k++) {
            product *= 1 + ratio - node(k - 1);
            double term = product * solver.size(field, differences[k]);
            if (term < smallest) {
                smallest = term;
                degree = k;
            }
        }
        for (int stage = 0; stage < STAGES; stage++) {
            double[] increment = increments[stage];
            Arrays.fill(increment, 0);
            double weight = 1;
            for (int k = 1; k <= degree; k++) {
                weight *= 1 + ratio * RadauCoefficients.NODES[stage + 1] - node(k - 1);
                for (int at = 0; at < y.length; at++) {
                    increment[at] += weight * differences[k][at];
                }
            }
        }
    }

    private static double node(int k) {
        return RadauCoefficients.NODES[SPREAD[k]];
    }
}
