package org.gramsteer.internal.nlp;

import java.util.Arrays;

/**
 * The merit function's term for the rows of a program: Σ ŷ r + r²/2δ − μ ln s, with r = c + s (Armand and Omheni 2017).
 *
 * <p>An inequality's slack s is always at its best value, which has a closed form, and an equality has none. So the term is
 * a smooth function of c alone, and finite however far a row is violated. Its slope z = ŷ + r/δ estimates the multiplier.
 */
public final class AugmentedLagrangian {
    private final RowScaling scaling;
    private final double[] anchors;
    private final double[] compliances;
    private final double[] barriers;

    /** Makes room for a program's rows. {@link #set} comes next. */
    public AugmentedLagrangian(RowScaling scaling) {
        this.scaling = scaling;
        anchors = new double[scaling.size()];
        compliances = new double[scaling.size()];
        barriers = new double[scaling.size()];
    }

    /** Sets ŷ, each group's penalty parameter, and the barrier parameter. */
    public void set(double[] multipliers, double[] penalties, double barrier) {
        System.arraycopy(multipliers, 0, anchors, 0, anchors.length);
        for (int row = 0; row < anchors.length; row++) {
            compliances[row] = scaling.compliances()[row] / penalties[scaling.groups()[row]];
            barriers[row] = scaling.barrierWeights()[row] * barrier;
        }
    }

    /** Returns ŷ. */
    public double[] anchors() {
        return anchors;
    }

    /** Returns the term, which is infinite or NaN if a row that may not be violated is. */
    double value(double[] c) {
        double sum = 0;
        for (int row = 0; row < c.length; row++) {
            double residual = c[row];
            if (isInequality(row)) {
                double slack = slack(row, c[row]);
                residual += slack;
                sum -= barriers[row] * Math.log(slack);
            }
            sum += isHard(row) ? 0 : residual * (anchors[row] + residual / (2 * compliances[row]));
        }
        return sum;
    }

    /** Returns a row's z. */
    double slope(int row, double c) {
        return isInequality(row) ? barriers[row] / slack(row, c) : anchors[row] + c / compliances[row];
    }

    /** Returns a row's δ, which is zero if it may not be violated. */
    double compliance(int row) {
        return compliances[row];
    }

    /** Returns the positive root of s² + (c + δŷ) s − δμ, in the form that does not cancel. */
    double slack(int row, double c) {
        if (isHard(row)) {
            return -c;
        }
        double shifted = c + compliances[row] * anchors[row];
        double product = compliances[row] * barriers[row];
        double root = Math.sqrt(shifted * shifted + 4 * product);
        return shifted < 0 ? (root - shifted) / 2 : 2 * product / (root + shifted);
    }

    /** Returns Σ r²/δ, which is what the dual function stands to gain when ŷ is updated. */
    public double dualGain(double[] c) {
        double sum = 0;
        for (int row = 0; row < c.length; row++) {
            if (!isHard(row)) {
                double residual = isInequality(row) ? c[row] + slack(row, c[row]) : c[row];
                sum += residual * residual / compliances[row];
            }
        }
        return sum;
    }

    /** Returns Σ |z r| over the inequalities, by which stale multipliers still distort the objective. */
    public double dualityGap(double[] c) {
        double sum = 0;
        for (int row = 0; row < c.length; row++) {
            sum += isInequality(row) ? Math.abs(slope(row, c[row]) * (c[row] + slack(row, c[row]))) : 0;
        }
        return sum;
    }

    /** Returns each group's violation relative to its size: the root of what it costs at ρ = 1, over a cost's scale. */
    public double[] violations(double[] c, int groups, double costScale) {
        double[] sums = new double[groups];
        for (int row = 0; row < c.length; row++) {
            if (!isHard(row) && !(isInequality(row) && c[row] <= 0)) {
                sums[scaling.groups()[row]] += c[row] * c[row] / scaling.compliances()[row];
            }
        }
        for (int group = 0; group < groups; group++) {
            sums[group] = Math.sqrt(sums[group] / costScale);
        }
        return sums;
    }

    int[] inequalities() {
        int[] rows = new int[barriers.length];
        int count = 0;
        for (int row = 0; row < rows.length; row++) {
            if (isInequality(row)) {
                rows[count++] = row;
            }
        }
        return Arrays.copyOf(rows, count);
    }

    boolean isInequality(int row) {
        return barriers[row] > 0;
    }

    private boolean isHard(int row) {
        return compliances[row] == 0;
    }
}
