package org.gramsteer.io.internal.problem;

import java.util.TreeSet;
import org.gramsteer.api.FeedbackLaw;
import org.gramsteer.api.PiecewisePolynomial;

/**
 * The law u = ū(t) + K(t)(x̄(t) − x), as a result's tables give it.
 *
 * @param gains the entries of K, input after input
 * @param statesRead the state of each of those entries, for each input
 */
record TabulatedLaw(PiecewisePolynomial control, InterpolatedRows nominal, InterpolatedRows gains, int[][] statesRead)
        implements FeedbackLaw {
    /** A row within this share of the horizon from the end of a piece is that end, but for rounding. */
    private static final double SAME_TIME = 1e-9;

    @Override
    public double[] at(double t, double[] state) {
        double[] input = control.at(t);
        double[] wanted = nominal.at(t);
        double[] entries = gains.at(t);
        for (int i = 0, at = 0; i < input.length; i++) {
            for (int j : statesRead[i]) {
                input[i] += entries[at++] * (wanted[j] - state[j]);
            }
        }
        return input;
    }

    @Override
    public double[][] gain(double t) {
        double[] entries = gains.at(t);
        double[][] rows = new double[statesRead.length][nominal.at(t).length];
        for (int i = 0, at = 0; i < rows.length; i++) {
            for (int j : statesRead[i]) {
                rows[i][j] = entries[at++];
            }
        }
        return rows;
    }

    @Override
    public double[] breakpoints() {
        var jumps = new TreeSet<Double>();
        for (int piece = 0; piece < control.pieces(); piece++) {
            double[] times = control.times(piece);
            jumps.add(times[0]);
            jumps.add(times[times.length - 1]);
        }
        double slack = SAME_TIME * (jumps.last() - jumps.first());
        for (double t : nominal.times()) {
            if (t > jumps.first()
                    && t < jumps.last()
                    && jumps.subSet(t - slack, t + slack).isEmpty()) {
                jumps.add(t);
            }
        }
        return jumps.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
