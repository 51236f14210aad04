package org.gramsteer.backend.simd.internal;

import org.gramsteer.spi.Block;

/**
 * Sums of columns that are shorter than a vector, where entering a loop over the rows would cost more than the
 * arithmetic. Four rows are summed at a time in registers; past the end, the last row is computed again.
 */
final class ShortColumns {
    /** The most rows of a combination. */
    static final int MOST_ROWS = 8;

    private ShortColumns() {}

    /** Sets out = Σ weights[t] terms[t], for at least one row. */
    static void combine(int count, double[] weights, Block[] terms, int rows, double[][] out) {
        for (int j = 0; j < out.length; j++) {
            combineFourRows(count, weights, terms, 0, out, j);
            if (rows > 4) {
                combineFourRows(count, weights, terms, 4, out, j);
            }
        }
    }

    private static void combineFourRows(int count, double[] weights, Block[] terms, int i0, double[][] out, int j) {
        double[] sum = out[j];
        int last = sum.length - 1;
        int i1 = Math.min(i0 + 1, last), i2 = Math.min(i0 + 2, last), i3 = Math.min(i0 + 3, last);
        // Adding to -0 changes nothing, not even the sign of a zero.
        double s0 = -0.0, s1 = -0.0, s2 = -0.0, s3 = -0.0;
        for (int t = 0; t < count; t++) {
            double[] term = ColumnBlock.column(terms[t], sum.length, out.length, j);
            double weight = weights[t];
            s0 = Fma.of(term[i0], weight, s0);
            s1 = Fma.of(term[i1], weight, s1);
            s2 = Fma.of(term[i2], weight, s2);
            s3 = Fma.of(term[i3], weight, s3);
        }
        sum[i0] = s0;
        sum[i1] = s1;
        sum[i2] = s2;
        sum[i3] = s3;
    }

    /** Adds A X to out. */
    static void addProduct(double[][] a, double[][] x, double[][] out) {
        for (int j = 0; j < out.length; j++) {
            for (int i = 0; i < out[j].length; i += 4) {
                addToFourRows(a, x[j], out[j], i);
            }
        }
    }

    private static void addToFourRows(double[][] a, double[] x, double[] out, int i0) {
        int last = out.length - 1;
        int i1 = Math.min(i0 + 1, last), i2 = Math.min(i0 + 2, last), i3 = Math.min(i0 + 3, last);
        double s0 = out[i0], s1 = out[i1], s2 = out[i2], s3 = out[i3];
        for (int k = 0; k < a.length; k++) {
            double[] column = a[k];
            s0 = Fma.of(column[i0], x[k], s0);
            s1 = Fma.of(column[i1], x[k], s1);
            s2 = Fma.of(column[i2], x[k], s2);
            s3 = Fma.of(column[i3], x[k], s3);
        }
        out[i0] = s0;
        out[i1] = s1;
        out[i2] = s2;
        out[i3] = s3;
    }
}
