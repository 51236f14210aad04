package org.gramsteer.internal.ode;

import org.gramsteer.internal.Vectors;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;

/** A vector field and its tolerances on the host, where a block is an array of its columns. It serves one thread. */
final class HostField implements AutoCloseable {
    /** The share of a row's scale by which a difference moves it: the root of the unit roundoff. */
    static final double DIFFERENCE = 1.5e-8;

    /** Below this tolerance, the rounding errors of Newton's iteration would pass for the error of a step. */
    private static final double TIGHTEST = 1e-14;

    /** The power method's first iterations bring out the dominant mode, and the next ones measure it. */
    private static final int SETTLING_ITERATIONS = 6;

    private static final int MEASURING_ITERATIONS = 4;

    /** Differences in opposite directions disagree wholly across a jump, and by less than this share on a steep slope. */
    private static final double ASYMMETRY = 0.7;

    final int rows;
    final int columns;
    final double relative;

    private final double[] absolute;
    private final VectorField field;
    private final Block argument;
    private final Block rate;

    HostField(LinearAlgebraBackend backend, VectorField field, Block like, StepControl control) {
        this.field = field;
        rows = like.rows();
        columns = like.columns();
        relative = Math.max(TIGHTEST, control.relative());
        absolute = Vectors.times(
                control.relative() > 0 ? relative / control.relative() : 1,
                control.absolute().read());
        argument = backend.allocate(rows, columns);
        rate = backend.allocate(rows, columns);
    }

    /** Returns f(t, y). */
    double[] at(double t, double[] y) {
        if (field instanceof ArrayField onArrays) {
            double[] slope = new double[y.length];
            onArrays.evaluate(t, y, slope);
            return slope;
        }
        argument.write(y);
        field.evaluate(t, argument, rate);
        return rate.read();
    }

    /** Returns each row's scale: its largest magnitude, plus that at which its two tolerances are equal. */
    double[] scales(double[] y) {
        double[] scales = new double[rows];
        for (int first = 0; first < y.length; first += rows) {
            for (int i = 0; i < rows; i++) {
                scales[i] = Math.max(scales[i], Math.abs(y[first + i]) + absolute[i] / relative);
            }
        }
        return scales;
    }

    /** Sets {@code weights} to the inverse of each entry's tolerance, for a step from y by an increment. */
    void weigh(double[] y, double[] increment, double[] weights) {
        for (int first = 0; first < y.length; first += rows) {
            for (int i = 0, at = first; i < rows; i++, at++) {
                double size = Math.max(Math.abs(y[at]), Math.abs(y[at] + increment[at]));
                weights[at] = 1 / (absolute[i] + relative * size);
            }
        }
    }

    /** Returns the largest of the columns' weighted root mean squares, or NaN if there is one. */
    double norm(double[] error, double[] weights) {
        double worst = 0;
        for (int first = 0; first < error.length; first += rows) {
            double sum = 0;
            for (int at = first; at < first + rows; at++) {
                double scaled = error[at] * weights[at];
                sum += scaled * scaled;
            }
            worst = Math.max(worst, sum);
        }
        return Math.sqrt(worst / rows);
    }

    /** Returns S⁻¹J S v by a forward difference, for the Jacobian J, the rows' scales S, and entries of v up to 1. */
    double[] derivative(double t, double[] y, double[] slope, double[] scales, double[] direction) {
        double[] moved = new double[y.length];
        for (int first = 0; first < y.length; first += rows) {
            for (int i = 0; i < rows; i++) {
                moved[first + i] = y[first + i] + DIFFERENCE * scales[i] * direction[first + i];
            }
        }
        double[] change = at(t, moved);
        for (int first = 0; first < y.length; first += rows) {
            for (int i = 0; i < rows; i++) {
                change[first + i] = (change[first + i] - slope[first + i]) / (DIFFERENCE * scales[i]);
            }
        }
        return change;
    }

    /**
     * Returns that product by a central difference, which stays accurate for a state far below its scale, or on a steep slope. Where
     * the field has a value on one side only, that side serves, and where on neither, the entry is 0.
     */
    double[] centralDerivative(double t, double[] y, double[] slope, double[] scales, double[] direction) {
        double[] ahead = derivative(t, y, slope, scales, direction);
        double[] behind = derivative(t, y, slope, scales, Vectors.times(-1, direction));
        for (int at = 0; at < ahead.length; at++) {
            boolean hasAhead = Double.isFinite(ahead[at]);
            boolean hasBehind = Double.isFinite(behind[at]);
            ahead[at] = ((hasAhead ? ahead[at] : 0) - (hasBehind ? behind[at] : 0)) / (hasAhead && hasBehind ? 2 : 1);
        }
        return ahead;
    }

    /** Estimates the largest magnitude of an eigenvalue of the Jacobian, by the power method; 0 at a jump of the field. */
    double dominantRate(double t, double[] y) {
        double[] slope = at(t, y);
        double[] scales = scales(y);
        double[] direction = Vectors.generic(y.length);
        double logarithms = 0;
        for (int i = 0; i < SETTLING_ITERATIONS + MEASURING_ITERATIONS; i++) {
            direction = derivative(t, y, slope, scales, direction);
            double growth = Vectors.largest(direction);
            if (!(growth > 0 && Double.isFinite(growth))) {
                return 0;
            }
            direction = Vectors.times(1 / growth, direction);
            logarithms += i < SETTLING_ITERATIONS ? 0 : Math.log(growth);
        }
        double[] ahead = derivative(t, y, slope, scales, direction);
        double[] behind = derivative(t, y, slope, scales, Vectors.times(-1, direction));
        boolean smooth = Vectors.largest(Vectors.plus(ahead, 1, behind)) < ASYMMETRY * Vectors.largest(ahead);
        return smooth ? Math.exp(logarithms / MEASURING_ITERATIONS) : 0;
    }

    @Override
    public void close() {
        argument.close();
        rate.close();
    }
}
