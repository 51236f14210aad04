package org.gramsteer.internal.spectrum;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import org.gramsteer.internal.Vectors;

/**
 * The eigenvalues of a symmetric matrix, by Householder's reduction to a tridiagonal one and bisection of its Sturm sequence (Golub
 * and Van Loan, Matrix Computations, chapter 8). Each is good to some roundings of the largest.
 */
public final class SymmetricEigenvalues {
    /** The first interval is at most twice the matrix's order long, and this takes it below the rounding of the largest entry. */
    private static final int BISECTIONS = 80;

    private final double[] diagonal;

    /** The square of the entry to the left of each on the diagonal. */
    private final double[] couplings;

    /** No eigenvalue is larger in magnitude. */
    private final double bound;

    private SymmetricEigenvalues(double[] diagonal, double[] couplings, double bound) {
        this.diagonal = diagonal;
        this.couplings = couplings;
        this.bound = bound;
    }

    /** Takes a matrix with no entry above 1, so that no eigenvalue exceeds its order. */
    private SymmetricEigenvalues(double[][] work) {
        this(new double[work.length], new double[work.length], work.length);
        for (int row = work.length - 1; row >= 0; row--) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException();
            }
            double[] left = Arrays.copyOf(work[row], row);
            diagonal[row] = work[row][row];
            couplings[row] = Vectors.dot(left, left);
            if (row > 1 && couplings[row] > Double.MIN_NORMAL) {
                left[row - 1] += Math.copySign(Math.sqrt(couplings[row]), left[row - 1]);
                reflect(work, Vectors.times(1 / Vectors.norm(left), left));
            }
        }
    }

    /** Returns the eigenvalues of a finite matrix, the largest first. */
    public static double[] of(double[][] matrix) {
        double scale = Arrays.stream(matrix).mapToDouble(Vectors::largest).max().orElse(0);
        double[] values = new double[matrix.length];
        if (scale > 0) {
            var reduced = new SymmetricEigenvalues(Arrays.stream(matrix)
                    .map(row -> Arrays.stream(row).map(entry -> entry / scale).toArray())
                    .toArray(double[][]::new));
            Arrays.setAll(values, i -> scale * reduced.eigenvalue(values.length - 1 - i));
        }
        return values;
    }

    /** Returns the largest |λ| of a tridiagonal matrix, given the square of the entry to the left of each on its diagonal. */
    static double radius(double[] diagonal, double[] couplings) {
        double gershgorin = Vectors.largest(diagonal) + 2 * Math.sqrt(Vectors.largest(couplings));
        var matrix = new SymmetricEigenvalues(diagonal, couplings, gershgorin);
        return Math.max(-matrix.eigenvalue(0), matrix.eigenvalue(diagonal.length - 1));
    }

    /** Applies I − 2vvᵀ from both sides to the leading block, for a unit vector v. */
    private static void reflect(double[][] work, double[] v) {
        double[] product = new double[v.length];
        Arrays.setAll(product, i -> 2 * Vectors.dot(v, Arrays.copyOf(work[i], v.length)));
        double[] w = Vectors.plus(product, -Vectors.dot(v, product), v);
        for (int i = 0; i < v.length; i++) {
            for (int j = 0; j < v.length; j++) {
                work[i][j] -= v[i] * w[j] + w[i] * v[j];
            }
        }
    }

    /** Returns the eigenvalue that has so many below it. */
    private double eigenvalue(int index) {
        double high = bound;
        double low = -high;
        for (int halvings = 0; halvings < BISECTIONS; halvings++) {
            double middle = (low + high) / 2;
            if (countBelow(middle) > index) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return low;
    }

    private int countBelow(double shift) {
        int count = 0;
        double pivot = 1;
        for (int i = 0; i < diagonal.length; i++) {
            pivot = diagonal[i] - shift - couplings[i] / (pivot == 0 ? Double.MIN_NORMAL : pivot);
            count += pivot < 0 ? 1 : 0;
        }
        return count;
    }
}
