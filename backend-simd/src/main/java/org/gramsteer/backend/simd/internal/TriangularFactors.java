package org.gramsteer.backend.simd.internal;

import java.util.Optional;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Factorization;

/**
 * P A = L U, with a unit lower triangle L. For a symmetric matrix P = I and U = D Lᵀ, which is Cholesky's method without
 * its square roots.
 *
 * <p>Each column is updated by all those to its left, in the loops of {@link PlainKernel}. That is several times as fast
 * as EJML, loads no classes, and keeps no scratch space, so threads solve side by side.
 */
final class TriangularFactors implements Factorization {
    /** The columns of U on and above the diagonal, and of -L below it. */
    private final double[][] factors;

    /** Row i of P A is row {@code sources[i]} of A. */
    private final int[] sources;

    private TriangularFactors(double[][] matrix) {
        factors = matrix;
        sources = new int[matrix.length];
        for (int i = 0; i < sources.length; i++) {
            sources[i] = i;
        }
    }

    /** Overwrites a symmetric matrix with its factors, if it is positive definite. */
    static Optional<Factorization> cholesky(double[][] a) {
        for (int j = 0; j < a.length; j++) {
            double[] column = a[j];
            for (int k = 0; k < j; k++) {
                column[k] = -a[k][j] * a[k][k];
            }
            PlainKernel.add(a, column, 0, j, column, j, a.length);
            if (!(column[j] > 0 && Double.isFinite(column[j]))) {
                return Optional.empty();
            }
            divideByPivot(column, j);
        }
        return Optional.of(new TriangularFactors(a));
    }

    /** Overwrites a matrix with its factors, by partial pivoting, unless a pivot is zero. */
    static Optional<Factorization> lu(double[][] a) {
        var result = new TriangularFactors(a);
        for (int j = 0; j < a.length; j++) {
            double[] column = a[j];
            result.substituteForward(column, j);
            int pivot = j;
            for (int i = j + 1; i < column.length; i++) {
                if (Math.abs(column[i]) > Math.abs(column[pivot])) {
                    pivot = i;
                }
            }
            if (column[pivot] == 0) {
                return Optional.empty();
            }
            result.exchangeRows(j, pivot);
            divideByPivot(column, j);
        }
        return Optional.of(result);
    }

    private static void divideByPivot(double[] column, int j) {
        double divisor = -column[j];
        for (int i = j + 1; i < column.length; i++) {
            column[i] /= divisor;
        }
    }

    private void exchangeRows(int i, int other) {
        int source = sources[i];
        sources[i] = sources[other];
        sources[other] = source;
        for (double[] column : factors) {
            double value = column[i];
            column[i] = column[other];
            column[other] = value;
        }
    }

    @Override
    public void solve(Block right, Block out) {
        double[][] known = ColumnBlock.arrays(right, sources.length, out.columns());
        double[][] unknown = ColumnBlock.arrays(out, sources.length, known.length);
        for (int j = 0; j < known.length; j++) {
            double[] x = unknown[j];
            for (int i = 0; i < x.length; i++) {
                x[i] = known[j][sources[i]];
            }
            substituteForward(x, x.length);
            for (int k = x.length - 1; k >= 0; k--) {
                x[k] /= factors[k][k];
                PlainKernel.addOne(factors[k], -x[k], x, 0, k);
            }
        }
    }

    /** Eliminates the first {@code count} unknowns of L y = x in place, four at a pass over the rows below them. */
    private void substituteForward(double[] x, int count) {
        for (int first = 0; first < count; first += 4) {
            int end = Math.min(first + 4, count);
            for (int k = first; k < end; k++) {
                for (int i = k + 1; i < end; i++) {
                    x[i] = Fma.of(factors[k][i], x[k], x[i]);
                }
            }
            PlainKernel.add(factors, x, first, end, x, end, x.length);
        }
    }
}
