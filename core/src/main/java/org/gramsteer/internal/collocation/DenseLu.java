package org.gramsteer.internal.collocation;

import java.util.Arrays;
import org.gramsteer.internal.Vectors;

/** Gaussian elimination with partial pivoting, for a small matrix on the host (Golub and Van Loan 2013, §3.4). */
final class DenseLu {
    private final double[][] rows;
    private final int[] order;

    /** Factorises a matrix in place. A singular one gives solutions that are not finite. */
    DenseLu(double[][] matrix) {
        rows = matrix;
        order = new int[rows.length];
        Arrays.setAll(order, i -> i);
        for (int p = 0; p < rows.length; p++) {
            int best = p;
            for (int i = p + 1; i < rows.length; i++) {
                best = Math.abs(rows[order[i]][p]) > Math.abs(rows[order[best]][p]) ? i : best;
            }
            int chosen = order[best];
            order[best] = order[p];
            order[p] = chosen;
            double[] pivot = rows[chosen];
            for (int i = p + 1; i < rows.length; i++) {
                double[] row = rows[order[i]];
                double factor = row[p] / pivot[p];
                row[p] = factor;
                for (int j = p + 1; j < row.length && factor != 0; j++) {
                    row[j] -= factor * pivot[j];
                }
            }
        }
    }

    double[] solve(double[] right) {
        double[] x = new double[right.length];
        for (int i = 0; i < x.length; i++) {
            x[i] = right[order[i]];
            for (int j = 0; j < i; j++) {
                x[i] -= rows[order[i]][j] * x[j];
            }
        }
        for (int i = x.length - 1; i >= 0; i--) {
            for (int j = i + 1; j < x.length; j++) {
                x[i] -= rows[order[i]][j] * x[j];
            }
            x[i] /= rows[order[i]][i];
        }
        return x;
    }

    /** Returns the inverse of a matrix, which is left as it is. */
    static double[][] inverse(double[][] matrix) {
        var factors = new DenseLu(Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new));
        double[][] inverse = Vectors.zeros(matrix.length, matrix.length);
        for (int j = 0; j < matrix.length; j++) {
            double[] unit = new double[matrix.length];
            unit[j] = 1;
            double[] column = factors.solve(unit);
            for (int i = 0; i < matrix.length; i++) {
                inverse[i][j] = column[i];
            }
        }
        return inverse;
    }
}
