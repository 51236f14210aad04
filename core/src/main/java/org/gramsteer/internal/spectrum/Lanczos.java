package org.gramsteer.internal.spectrum;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import org.gramsteer.internal.Vectors;

/**
 * Estimates the spectral radius of a symmetric matrix by Lanczos' recurrence, which keeps three vectors. They lose their
 * orthogonality, but that only repeats eigenvalues that have been found: Paige, <i>Linear Algebra Appl.</i> 34 (1980), 235.
 */
final class Lanczos implements DoubleSupplier {
    private static final int FIRST_STEPS = 16;

    /** The matrix's entries are of order 1, so a vector this short is rounding, and the space is invariant. */
    private static final double NEGLIGIBLE = 1e-14;

    private final UnaryOperator<double[]> matrix;
    private double[] previous;
    private double[] residual;
    private double[] diagonal = {};
    private double[] couplings = {};
    private int steps;

    Lanczos(UnaryOperator<double[]> matrix, double[] start) {
        this.matrix = matrix;
        previous = new double[start.length];
        residual = start;
    }

    /** Returns the next estimate, after half as many steps again. */
    @Override
    public double getAsDouble() {
        int goal = Math.max(FIRST_STEPS, steps + steps / 2);
        diagonal = Arrays.copyOf(diagonal, goal);
        couplings = Arrays.copyOf(couplings, goal);
        for (double length; steps < goal && (length = Arnoldi.norm(residual)) > NEGLIGIBLE; steps++) {
            double[] unit = Vectors.times(1 / length, residual);
            residual = matrix.apply(unit);
            Arnoldi.add(-length, previous, residual);
            diagonal[steps] = Vectors.dot(unit, residual);
            couplings[steps] = steps == 0 ? 0 : length * length;
            Arnoldi.add(-diagonal[steps], unit, residual);
            previous = unit;
        }
        return SymmetricEigenvalues.radius(Arrays.copyOf(diagonal, steps), Arrays.copyOf(couplings, steps));
    }
}
