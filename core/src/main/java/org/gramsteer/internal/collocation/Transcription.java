package org.gramsteer.internal.collocation;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.nlp.BlockChain;
import org.gramsteer.internal.nlp.BlockCholesky;
import org.gramsteer.internal.nlp.NonlinearProgram;
import org.gramsteer.internal.nlp.SparseJacobian;
import org.gramsteer.internal.sweep.Task;
import org.jspecify.annotations.Nullable;

/**
 * A problem on one grid as a nonlinear program (Betts 2010, ch. 4). At each point the defect Σ Dₗ xₗ − h f(t, x, u) is a
 * row, and the running cost enters by Radau's quadrature. The widths h and the times t are affine in the unknown times.
 */
final class Transcription implements NonlinearProgram {
    final RowLayout rows;
    final PathSamples samples;
    final ProgramScaling scaling;

    /** The path that it was made for, which gives the grid. */
    final DiscretePath shape;

    private final PathFunctions functions;
    private final VariableLayout layout;
    private final Radau radau;
    private final int states;
    private final int intervals;
    private final TimeSensitivities times;
    private final LagrangianHessian hessian;

    Transcription(Task task, PathFunctions functions, Scales scales, DiscretePath path) {
        this.functions = functions;
        shape = path;
        layout = path.layout();
        radau = layout.radau();
        states = layout.states();
        intervals = path.grid().intervals();
        scales.sizeDifferences(functions, path.grid());
        rows = new RowLayout(task, functions, path);
        samples = new PathSamples(functions, task.horizon, scales, path);
        samples.differentiate();
        scaling = new ProgramScaling(task, scales, path, rows, samples);
        times = new TimeSensitivities(path);
        hessian = new LagrangianHessian(functions, path, samples, times, scaling.variationWeights);
    }

    @Override
    public BlockChain chain() {
        return layout.chain(shape.grid());
    }

    @Override
    public double evaluate(double[] w, double[] c) {
        samples.load(w);
        double objective = 0;
        for (int interval = 0; interval < intervals; interval++) {
            setDefects(w, interval, c);
            setRequirements(interval, c);
            for (int point = 0; point < radau.stages; point++) {
                double weight = radau.weights[point] * samples.widths[interval];
                for (PathFunctions.Output cost : functions.along.costs()) {
                    objective += weight * samples.value(cost, samples.node(interval, point + 1));
                }
            }
            objective += variation(w, interval, null);
        }
        for (PathFunctions.Output cost : functions.atEnd.costs()) {
            objective += samples.endValue(cost);
        }
        setEndRows(c);
        int row = rows.endRow(rows.atEnd.length);
        for (RowLayout.TimeLimit limit : rows.timeLimits) {
            c[row++] = time(w, limit.plus()) - time(w, limit.minus()) + limit.constant();
        }
        return objective;
    }

    /** Sets the rows of the requirements at the end from the samples. */
    void setEndRows(double[] c) {
        for (int r = 0; r < rows.atEnd.length; r++) {
            c[rows.endRow(r)] = samples.endValue(rows.atEnd[r].output());
        }
    }

    @Override
    public void linearize(double[] w, double[] y, double[] gradient, SparseJacobian jacobian) {
        weigh(w, y);
        samples.differentiate();
        hessian.moved();
        Arrays.fill(gradient, 0);
        jacobian.clear();
        for (int interval = 0; interval < intervals; interval++) {
            addCostGradient(interval, gradient);
            variation(w, interval, gradient);
            addDefectRows(interval, jacobian);
            addRequirementRows(interval, jacobian);
        }
        addEnd(gradient, jacobian);
    }

    /** Evaluates the functions, and gives each its weight in the Lagrangian. */
    void weigh(double[] w, double[] y) {
        samples.load(w);
        for (int interval = 0; interval < intervals; interval++) {
            double h = samples.widths[interval];
            for (int point = 0; point < radau.stages; point++) {
                double[] weights = samples.rates.weights[interval * radau.stages + point];
                for (int i = 0; i < states; i++) {
                    weights[i] = -h * y[rows.defects(interval) + point * states + i];
                }
                for (PathFunctions.Output cost : functions.along.costs()) {
                    samples.along[cost.map()].weights[samples.node(interval, point + 1)][cost.index()] =
                            h * radau.weights[point];
                }
            }
            for (int r = 0; r < rows.along.length; r++) {
                PathFunctions.Output output = rows.along[r].output();
                int first = rows.row(interval, r);
                for (int node = 0; node <= radau.stages; node++) {
                    double sum = 0;
                    for (int m = 0; m < rows.combinations[r].length; m++) {
                        sum += rows.factors[first + m] * y[first + m] * rows.combinations[r][m][node];
                    }
                    samples.along[output.map()].weights[samples.node(interval, node)][output.index()] = sum;
                }
            }
        }
        for (PathFunctions.Output cost : functions.atEnd.costs()) {
            samples.atEnd[cost.map()].weights[0][cost.index()] = 1;
        }
        for (int r = 0; r < rows.atEnd.length; r++) {
            PathFunctions.Output output = rows.atEnd[r].output();
            samples.atEnd[output.map()].weights[0][output.index()] = y[rows.endRow(r)];
        }
    }

    @Override
    public void addHessian(int block, boolean exact, BlockCholesky matrix) {
        hessian.add(block, exact, matrix);
    }

    private void setDefects(double[] w, int interval, double[] c) {
        int first = shape.state(interval, 0);
        int second = shape.state(interval, 1);
        for (int point = 0, row = rows.defects(interval); point < radau.stages; point++) {
            double[] rates = samples.rates.values[interval * radau.stages + point];
            double[] slopes = radau.slopes[point];
            for (int i = 0; i < states; i++) {
                double sum = 0;
                // The weights add up to zero, and differences lose fewer digits than the values themselves.
                for (int node = 1; node <= radau.stages; node++) {
                    sum += slopes[node] * (w[second + (node - 1) * states + i] - w[first + i]);
                }
                c[row++] = sum - samples.widths[interval] * rates[i];
            }
        }
    }

    private void setRequirements(int interval, double[] c) {
        for (int r = 0; r < rows.along.length; r++) {
            PathFunctions.Output output = rows.along[r].output();
            double[][] values = samples.along[output.map()].values;
            int row = rows.row(interval, r);
            for (double[] combination : rows.combinations[r]) {
                double sum = 0;
                for (int node = combination[0] == 0 ? 1 : 0; node <= radau.stages; node++) {
                    sum += combination[node] * values[samples.node(interval, node)][output.index()];
                }
                c[row] = (rows.factors[row] == 0 ? 0 : rows.factors[row] * sum) - scaling.margins[row];
                row++;
            }
        }
    }

    /** Returns the penalty on the inputs' variation within an interval, and adds its gradient if that is asked for. */
    private double variation(double[] w, int interval, double @Nullable [] gradient) {
        double penalty = 0;
        for (int j = 0; j < scaling.variationWeights.length; j++) {
            double weight = scaling.variationWeights[j] * shape.grid().width(interval);
            double mean = 0;
            for (int point = 0; point < radau.stages && weight > 0; point++) {
                mean += radau.weights[point] * w[shape.input(interval, point) + j];
            }
            for (int point = 0; point < radau.stages && weight > 0; point++) {
                double deviation = w[shape.input(interval, point) + j] - mean;
                penalty += weight * radau.weights[point] * deviation * deviation / 2;
                if (gradient != null) {
                    gradient[shape.input(interval, point) + j] += weight * radau.weights[point] * deviation;
                }
            }
        }
        return penalty;
    }

    private void addCostGradient(int interval, double[] gradient) {
        for (int point = 0; point < radau.stages; point++) {
            int node = samples.node(interval, point + 1);
            double weight = radau.weights[point] * samples.widths[interval];
            for (PathFunctions.Output cost : functions.along.costs()) {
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

    private void addDefectRows(int interval, SparseJacobian jacobian) {
        SampledMap rates = samples.rates;
        double h = samples.widths[interval];
        for (int point = 0; point < radau.stages; point++) {
            double[] entries = rates.jacobians[interval * radau.stages + point];
            for (int i = 0; i < states; i++) {
                double own = 0;
                double byTime = 0;
                for (int at = rates.starts[i]; at < rates.starts[i + 1]; at++) {
                    int variable = rates.columns[at];
                    if (variable == Arguments.TIME) {
                        byTime = entries[at];
                    } else if (variable == 1 + i) {
                        own = entries[at];
                    } else {
                        jacobian.add(layout.of(point + 1, variable), -h * entries[at]);
                    }
                }
                for (int node = 0; node <= radau.stages; node++) {
                    jacobian.add(layout.state(node) + i, radau.slopes[point][node] - (node == point + 1 ? h * own : 0));
                }
                for (int p = 0; p < times.count; p++) {
                    jacobian.add(
                            layout.unknownTime(p),
                            -times.ofWidth[interval][p] * rates.values[interval * radau.stages + point][i]
                                    - h * byTime * times.ofNode[samples.node(interval, point + 1)][p]);
                }
                jacobian.endRow(interval);
            }
        }
    }

    private void addRequirementRows(int interval, SparseJacobian jacobian) {
        double[] byTimes = new double[times.count];
        for (int r = 0; r < rows.along.length; r++) {
            int output = rows.along[r].output().index();
            SampledMap map = samples.along[rows.along[r].output().map()];
            int row = rows.row(interval, r);
            for (double[] combination : rows.combinations[r]) {
                for (int local = 0; local <= radau.stages; local++) {
                    int node = samples.node(interval, local);
                    double factor = rows.factors[row] * combination[local];
                    for (int at = map.starts[output]; at < map.starts[output + 1] && factor != 0; at++) {
                        if (map.columns[at] != Arguments.TIME) {
                            jacobian.add(layout.of(local, map.columns[at]), factor * map.jacobians[node][at]);
                            continue;
                        }
                        for (int p = 0; p < times.count; p++) {
                            byTimes[p] += factor * map.jacobians[node][at] * times.ofNode[node][p];
                        }
                    }
                }
                for (int p = 0; p < times.count; p++) {
                    jacobian.add(layout.unknownTime(p), byTimes[p]);
                    byTimes[p] = 0;
                }
                jacobian.endRow(interval);
                row++;
            }
        }
    }

    private void addEnd(double[] gradient, SparseJacobian jacobian) {
        int last = intervals - 1;
        for (PathFunctions.Output cost : functions.atEnd.costs()) {
            endSlopes(cost, (slope, place) -> gradient[last * layout.stride() + place] += slope);
        }
        for (PathFunctions.Requirement requirement : rows.atEnd) {
            endSlopes(requirement.output(), (slope, place) -> jacobian.add(place, slope));
            jacobian.endRow(last);
        }
        for (RowLayout.TimeLimit limit : rows.timeLimits) {
            jacobian.add(layout.unknownTime(limit.plus()), limit.plus() < 0 ? 0 : 1);
            jacobian.add(layout.unknownTime(limit.minus()), limit.minus() < 0 ? 0 : -1);
            jacobian.endRow(last);
        }
    }

    /** Passes on each derivative of a function at the end, with its place in the last block. */
    private void endSlopes(PathFunctions.Output output, ObjIntConsumer<Double> sink) {
        SampledMap map = samples.atEnd[output.map()];
        for (int at = map.starts[output.index()]; at < map.starts[output.index() + 1]; at++) {
            int place = map.columns[at] == Arguments.TIME ? times.placeOfEnd : samples.endPlace(map.columns[at]);
            if (place >= 0) {
                sink.accept(map.jacobians[0][at], place);
            }
        }
    }

    private double time(double[] w, int unknown) {
        return unknown < 0 ? 0 : w[shape.parameter(layout.endSlacks() + unknown)];
    }
}
