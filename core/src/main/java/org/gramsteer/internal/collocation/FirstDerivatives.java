package org.gramsteer.internal.collocation;

import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.nlp.SparseJacobian;
import org.gramsteer.internal.ocp.PathFunctions;

/** The gradient of a {@link Transcription}'s cost and the Jacobian of its rows, from the derivatives at its samples. */
final class FirstDerivatives {
    private final PathFunctions functions;
    private final DiscretePath shape;
    private final RowLayout rows;
    private final PathSamples samples;
    private final TimeSensitivities times;
    private final PathFunctions.Output[] costs;
    private final DefectJacobian defects;
    private final RequirementJacobian requirements;
    private final VariableLayout layout;
    private final Radau radau;

    FirstDerivatives(
            PathFunctions functions,
            DiscretePath shape,
            RowLayout rows,
            PathSamples samples,
            TimeSensitivities times,
            StiffScaling stiff) {

        this.functions = functions;
        this.shape = shape;
        this.rows = rows;
        this.samples = samples;
        this.times = times;
        layout = shape.layout();
        radau = layout.radau();
        costs = functions.along.costs().toArray(new PathFunctions.Output[0]);
        defects = new DefectJacobian(layout, samples, times, stiff);
        requirements = new RequirementJacobian(layout, rows, samples, times);
    }

    /** Adds an interval's terms and rows. The intervals come in order. */
    void add(int interval, double[] gradient, SparseJacobian jacobian) {
        addCostGradient(interval, gradient);
        defects.add(interval, jacobian);
        requirements.add(interval, jacobian);
    }

    private void addCostGradient(int interval, double[] gradient) {
        for (int point = 0; point < radau.stages; point++) {
            int node = samples.node(interval, point + 1);
            double weight = radau.weights[point] * samples.widths[interval];
            for (PathFunctions.Output cost : costs) {
                SampledMap map = samples.along[cost.map()];
                double byTime = 0;
                for (int at = map.starts[cost.index()]; at < map.starts[cost.index() + 1]; at++) {
                    if (map.columns[at] == Arguments.TIME) {
                        byTime = map.jacobians[node][at];
                    } else {
                        gradient[interval * layout.stride() + layout.of(point + 1, map.columns[at])] +=
                                weight * map.jacobians[node][at];
                    }
                }
                for (int p = 0; p < times.count; p++) {
                    gradient[shape.parameter(layout.endSlacks() + p)] += weight * byTime * times.ofNode[node][p]
                            + radau.weights[point] * times.ofWidth[interval][p] * samples.value(cost, node);
                }
            }
        }
    }

    /** Adds those of the end, after all intervals. */
    void addEnd(double[] gradient, SparseJacobian jacobian) {
        int last = shape.grid().intervals() - 1;
        for (PathFunctions.Output cost : functions.atEnd.costs()) {
            int block = samples.endIntervals[cost.map()];
            double[] slopes = endSlopes(cost);
            for (int place = 0; place < slopes.length; place++) {
                gradient[(place < layout.parameter(0) ? block : last) * layout.stride() + place] += slopes[place];
            }
        }
        for (PathFunctions.Requirement requirement : rows.atEnd) {
            jacobian.addRow(samples.endIntervals[requirement.output().map()], endSlopes(requirement.output()));
        }
        for (RowLayout.TimeLimit limit : rows.timeLimits) {
            double[] slopes = new double[layout.unknownTime(times.count)];
            slopes[layout.unknownTime(limit.plus())] += limit.plus() < 0 ? 0 : 1;
            slopes[layout.unknownTime(limit.minus())] -= limit.minus() < 0 ? 0 : 1;
            jacobian.addRow(last, slopes);
        }
    }

    /** Returns the derivatives of a function at the end by the variables of its block. */
    private double[] endSlopes(PathFunctions.Output output) {
        double[] slopes = new double[layout.unknownTime(times.count)];
        SampledMap map = samples.atEnd[output.map()];
        for (int at = map.starts[output.index()]; at < map.starts[output.index() + 1]; at++) {
            int place = map.columns[at] == Arguments.TIME
                    ? times.placeOfEnd
                    : samples.endPlace(output.map(), map.columns[at]);
            if (place >= 0) {
                slopes[place] += map.jacobians[0][at];
            }
        }
        return slopes;
    }
}
