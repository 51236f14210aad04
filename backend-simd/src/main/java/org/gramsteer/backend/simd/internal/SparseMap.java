package org.gramsteer.backend.simd.internal;

import org.gramsteer.spi.Block;
import org.gramsteer.spi.LinearMap;

/** Computes out += A X from a list of A's non-zero entries, in the order of their columns. */
final class SparseMap implements LinearMap {
    /** A listed entry costs about as much as this many of a dense matrix. */
    private static final int ENTRY_COST = 24;

    private final int rows;
    private final int depth;
    private final int[] rowOf;
    private final int[] columnOf;
    private final double[] values;

    SparseMap(double[][] a, int rows) {
        this.rows = rows;
        depth = a.length;
        values = new double[Math.toIntExact(countNonZeros(a, Long.MAX_VALUE))];
        rowOf = new int[values.length];
        columnOf = new int[values.length];
        int entry = 0;
        for (int k = 0; k < depth; k++) {
            for (int i = 0; i < rows; i++) {
                if (a[k][i] != 0) {
                    rowOf[entry] = i;
                    columnOf[entry] = k;
                    values[entry++] = a[k][i];
                }
            }
        }
    }

    /** Returns whether a matrix has so few entries that listing them is faster. */
    static boolean suits(double[][] a, int rows) {
        long limit = (long) rows * a.length / ENTRY_COST;
        return countNonZeros(a, limit) <= limit;
    }

    /** Stops soon after the count has passed the limit. */
    private static long countNonZeros(double[][] a, long limit) {
        long count = 0;
        for (int k = 0; k < a.length && count <= limit; k++) {
            for (double value : a[k]) {
                count += value != 0 ? 1 : 0;
            }
        }
        return count;
    }

    @Override
    public void addProduct(Block x, Block out) {
        double[][] factors = ColumnBlock.arrays(x, depth, out.columns());
        double[][] sums = ColumnBlock.arrays(out, rows, factors.length);
        for (int j = 0; j < sums.length; j++) {
            addProduct(factors[j], sums[j]);
        }
    }

    private void addProduct(double[] x, double[] out) {
        for (int entry = 0; entry < values.length; entry++) {
            out[rowOf[entry]] = Fma.of(values[entry], x[columnOf[entry]], out[rowOf[entry]]);
        }
    }
}
