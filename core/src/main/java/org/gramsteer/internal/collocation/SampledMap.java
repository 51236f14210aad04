package org.gramsteer.internal.collocation;

import java.util.Arrays;
import java.util.List;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.formula.SmoothMap;

/** A {@link SmoothMap} at some points. A derivative that has no value, as that of √x at 0, counts as zero. */
final class SampledMap {
    /** The square of a sum has minors of zero, which rounding may leave a little below. */
    private static final double ROUNDING = 1 + 1e-9;

    final double[][] values;
    final double[][] weights;
    final double[][] jacobians;
    final int[] starts;
    final int[] columns;
    /** The two variables of each entry of a Hessian. */
    final int[] hessianRows;

    final int[] hessianColumns;
    private final SmoothMap map;
    private final Arguments[] points;
    private double[][] hessians = {};

    SampledMap(SmoothMap map, Arguments[] points) {
        this.map = map;
        this.points = points;
        starts = map.jacobian().starts();
        columns = map.jacobian().columns();
        hessianColumns = map.hessian().columns();
        hessianRows = new int[hessianColumns.length];
        for (int row = 0; row < map.hessian().rows(); row++) {
            Arrays.fill(hessianRows, map.hessian().starts()[row], map.hessian().starts()[row + 1], row);
        }
        values = Vectors.zeros(points.length, map.jacobian().rows());
        weights = Vectors.zeros(points.length, map.jacobian().rows());
        jacobians = Vectors.zeros(points.length, columns.length);
    }

    static SampledMap[] of(List<SmoothMap> maps, Arguments[] points) {
        SampledMap[] sampled = new SampledMap[maps.size()];
        for (int i = 0; i < sampled.length; i++) {
            sampled[i] = new SampledMap(maps.get(i), points);
        }
        return sampled;
    }

    SampledMap evaluate() {
        map.values(points, values);
        return this;
    }

    /** Returns the values of another map at the same points. */
    double[][] valuesOf(SmoothMap other) {
        return new SampledMap(other, points).evaluate().values;
    }

    SampledMap differentiate() {
        if (columns.length > 0) {
            map.jacobians(points, jacobians);
            keepFinite(jacobians);
        }
        return this;
    }

    /** Computes the Hessians of the sums with the present weights. */
    void differentiateTwice() {
        if (hessians.length == 0) {
            hessians = Vectors.zeros(points.length, map.hessian().size());
        }
        if (isCurved()) {
            map.hessians(points, weights, hessians);
            keepFinite(hessians);
        }
    }

    boolean isCurved() {
        return hessianRows.length > 0;
    }

    double[] hessian(int point) {
        return hessians[point];
    }

    /** Returns whether the Hessian at a point passes a quick test of convexity in x and u: that of its minors of order two. */
    boolean isConvexAt(int point) {
        double[] entries = hessians[point];
        for (int at = 0; at < entries.length; at++) {
            int row = hessianRows[at];
            int column = hessianColumns[at];
            boolean fails = row == column
                    ? entries[at] < 0
                    : entries[at] * entries[at] > ROUNDING * diagonal(point, row) * diagonal(point, column);
            if (fails && row != Arguments.TIME && column != Arguments.TIME) {
                return false;
            }
        }
        return true;
    }

    /** Returns the second derivative of the weighted sum along a change of the variables. */
    double curvature(int point, double[] change) {
        double sum = 0;
        for (int at = 0; at < hessianRows.length; at++) {
            int row = hessianRows[at];
            int column = hessianColumns[at];
            sum += (row == column ? 1 : 2) * hessians[point][at] * change[row] * change[column];
        }
        return sum;
    }

    private double diagonal(int point, int variable) {
        int entry = diagonalEntry(variable);
        return entry < 0 ? 0 : hessians[point][entry];
    }

    /** Returns the weighted sum's second derivative by two different variables. */
    double mixedDerivative(int point, int variable, int other) {
        int entry = Math.max(map.hessian().find(variable, other), map.hessian().find(other, variable));
        return entry < 0 ? 0 : hessians[point][entry];
    }

    /** Returns the derivative of one function by one variable. */
    double slope(int point, int output, int variable) {
        for (int at = starts[output]; at < starts[output + 1]; at++) {
            if (columns[at] == variable) {
                return jacobians[point][at];
            }
        }
        return 0;
    }

    /** Returns where the Hessian has its second derivative by one variable, or −1 if that is zero. */
    int diagonalEntry(int variable) {
        return map.hessian().find(variable, variable);
    }

    private static void keepFinite(double[][] rows) {
        for (double[] row : rows) {
            for (int i = 0; i < row.length; i++) {
                if (!Double.isFinite(row[i])) {
                    row[i] = 0;
                }
            }
        }
    }
}
