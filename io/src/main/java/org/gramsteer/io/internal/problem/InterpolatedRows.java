package org.gramsteer.io.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.gramsteer.api.Curve;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.io.internal.table.FileFault;

/**
 * Rows of a table as a curve with a continuous slope: between two rows, the cubic whose slope at each is that of the
 * parabola through it and its neighbours.
 */
final class InterpolatedRows implements Curve {
    private final double[] times;
    private final double[][] inputs;

    /** Takes rising times, and for each input its values at them. */
    private InterpolatedRows(double[] times, double[][] inputs) {
        this.times = times;
        this.inputs = inputs;
    }

    /** Takes some columns of a table whose first has the times, which must rise. */
    static InterpolatedRows of(double[][] rows, int[] columns) {
        double[] times = column(rows, 0);
        for (int i = 1; i < times.length; i++) {
            if (!(times[i] > times[i - 1])) {
                throw new FileFault("the times must rise, but " + times[i] + " follows " + times[i - 1]);
            }
        }
        return new InterpolatedRows(
                times, Arrays.stream(columns).mapToObj(k -> column(rows, k)).toArray(double[][]::new));
    }

    static double[] column(double[][] rows, int index) {
        return Arrays.stream(rows).mapToDouble(row -> row[index]).toArray();
    }

    @Override
    public double[] at(double t) {
        int found = Arrays.binarySearch(times, t);
        int i = Math.max(0, Math.min(found >= 0 ? found : -found - 2, times.length - 2));
        double h = times[i + 1] - times[i];
        double s = (t - times[i]) / h;
        double[] control = new double[inputs.length];
        for (int k = 0; k < control.length; k++) {
            double[] u = inputs[k];
            double rise = u[i + 1] - u[i];
            double bend = (1 - s) * (h * slope(u, i) - rise) + s * (rise - h * slope(u, i + 1));
            control[k] = u[i] + s * (rise + (1 - s) * bend);
        }
        return control;
    }

    double[] times() {
        return times.clone();
    }

    /** Returns the straight lines between the same rows. */
    PiecewisePolynomial lines() {
        List<double[]> ends = new ArrayList<>();
        List<double[][]> values = new ArrayList<>();
        for (int i = 1; i < times.length; i++) {
            ends.add(new double[] {times[i - 1], times[i]});
            values.add(new double[][] {row(i - 1), row(i)});
        }
        return new PiecewisePolynomial(ends, values);
    }

    /** Returns the first row's time that is further from the line between its neighbours than a share of its column's peak. */
    OptionalDouble firstKink(double share) {
        double[] peaks = Arrays.stream(inputs)
                .mapToDouble(u -> Arrays.stream(u).map(Math::abs).max().orElseThrow())
                .toArray();
        double floor = share * Arrays.stream(peaks).max().orElse(0);
        for (int i = 1; i < times.length - 1; i++) {
            double reach = (times[i] - times[i - 1]) * (times[i + 1] - times[i]) / (times[i + 1] - times[i - 1]);
            for (int k = 0; k < inputs.length; k++) {
                if (reach * Math.abs(secant(inputs[k], i) - secant(inputs[k], i - 1))
                        > share * Math.max(floor, peaks[k])) {
                    return OptionalDouble.of(times[i]);
                }
            }
        }
        return OptionalDouble.empty();
    }

    private double[] row(int i) {
        return Arrays.stream(inputs).mapToDouble(u -> u[i]).toArray();
    }

    private double slope(double[] u, int i) {
        if (times.length == 2) {
            return secant(u, 0);
        }
        int first = Math.max(0, Math.min(i - 1, times.length - 3));
        double curvature = (secant(u, first + 1) - secant(u, first)) / (times[first + 2] - times[first]);
        return secant(u, first) + curvature * ((times[i] - times[first]) + (times[i] - times[first + 1]));
    }

    private double secant(double[] u, int i) {
        return (u[i + 1] - u[i]) / (times[i + 1] - times[i]);
    }
}
