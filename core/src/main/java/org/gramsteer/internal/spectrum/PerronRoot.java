package org.gramsteer.internal.spectrum;

import java.util.Arrays;

/**
 * The spectral radius ρ of a strongly connected matrix A without negative entries.
 *
 * <p>ρ lies between the least and the greatest row sum, and aᵢⱼ ← aᵢⱼ yⱼ / yᵢ keeps it for any positive y. So rescaling
 * until the row sums agree gives ρ to full accuracy, even where a general method is lost, as on a long one-sided chain.
 * With σ the greatest row sum, the first steps take y = (σ/4 + A) 1, which is the power method and cheap. Later ones
 * take y = (σ − A)⁻¹ 1, which is Noda's iteration and converges quadratically.
 */
final class PerronRoot {
    private static final int POWER_STEPS = 200;
    private static final double TOLERANCE = 1e-14;

    private PerronRoot() {}

    /** Returns ρ, and leaves the matrix rescaled. */
    static double of(double[][] a) {
        double previous = Double.POSITIVE_INFINITY;
        for (int step = 0; ; step++) {
            double[] y = new double[a.length];
            double least = Double.POSITIVE_INFINITY;
            double greatest = 0;
            for (int i = 0; i < a.length; i++) {
                y[i] = sum(a[i]);
                least = Math.min(least, y[i]);
                greatest = Math.max(greatest, y[i]);
            }
            if ((step > POWER_STEPS ? Math.min(previous - greatest, greatest - least) : greatest - least)
                    <= TOLERANCE * greatest) {
                return greatest;
            }
            if (step < POWER_STEPS) {
                for (int i = 0; i < y.length; i++) {
                    y[i] += greatest / 4;
                }
            } else if (!solveShifted(a, greatest, y)) {
                return greatest;
            }
            for (int i = 0; i < a.length; i++) {
                rescale(a[i], y, 1 / y[i]);
            }
            previous = greatest;
        }
    }

    /** Solves (σ − A) y = 1, which needs no pivoting. Returns false if σ is ρ within rounding. */
    private static boolean solveShifted(double[][] a, double shift, double[] y) {
        int size = a.length;
        double[][] upper = new double[size][];
        double[] pivots = new double[size];
        Arrays.fill(y, shift);
        for (int i = 0; i < size; i++) {
            double[] row = a[i].clone();
            for (int k = 0; k < i; k++) {
                if (row[k] != 0) {
                    double factor = row[k] / pivots[k];
                    addTail(factor, upper[k], k + 1, row);
                    y[i] += factor * y[k];
                }
            }
            upper[i] = row;
            pivots[i] = shift - row[i];
        }
        for (int i = size - 1; i >= 0; i--) {
            for (int j = i + 1; j < size; j++) {
                y[i] += upper[i][j] * y[j];
            }
            y[i] /= pivots[i];
            if (!(pivots[i] > 0 && y[i] < Double.POSITIVE_INFINITY)) {
                return false;
            }
        }
        return true;
    }

    private static double sum(double[] row) {
        double sum = 0;
        for (double entry : row) {
            sum += entry;
        }
        return sum;
    }

    private static void rescale(double[] row, double[] y, double factor) {
        for (int j = 0; j < row.length; j++) {
            row[j] *= y[j] * factor;
        }
    }

    private static void addTail(double weight, double[] term, int from, double[] sum) {
        for (int j = from; j < sum.length; j++) {
            sum[j] += weight * term[j];
        }
    }
}
