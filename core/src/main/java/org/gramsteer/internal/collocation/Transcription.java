package org.gramsteer.internal.collocation;

import java.util.Arrays;
import org.gramsteer.internal.nlp.BlockChain;
import org.gramsteer.internal.nlp.Front;
import org.gramsteer.internal.nlp.NonlinearProgram;
import org.gramsteer.internal.nlp.SparseJacobian;
import org.gramsteer.internal.ocp.PathFunctions;
import org.gramsteer.internal.sweep.Task;

/**
 * A problem on one grid as a nonlinear program (Betts 2010, ch. 4). At each point the defect Σ Dₗ xₗ − h f(t, x, u) is a
 * row, and the running cost enters by Radau's quadrature. The widths h and the times t are affine in the unknown times.
 */
final class Transcription implements NonlinearProgram {
    final RowLayout rows;
    final PathSamples samples;
    final ProgramScaling scaling;
    final StiffScaling stiff;

    /** The path that it was made for, which gives the grid. */
    final DiscretePath shape;

    private final Formulation formulation;
    private final PathFunctions functions;
    private final VariableLayout layout;
    private final Radau radau;
    private final int states;
    private final int intervals;
    private final FirstDerivatives derivatives;
    private final LagrangianHessian hessian;
    private final InputVariation variation;
    private final PathFunctions.Output[] costs;
    private final double[] atNodes;

    Transcription(Formulation formulation, DiscretePath path, boolean isMotion) {
        this.formulation = formulation;
        Task task = formulation.task();
        Scales scales = formulation.scales();
        functions = formulation.functions();
        shape = path;
        layout = path.layout();
        radau = layout.radau();
        states = layout.states();
        costs = functions.along.costs().toArray(new PathFunctions.Output[0]);
        atNodes = new double[radau.nodes.length];
        intervals = path.grid().intervals();
        scales.sizeDifferences(functions, path.grid());
        rows = new RowLayout(task, functions, path);
        samples = new PathSamples(functions, task.horizon, scales, path);
        samples.differentiate();
        scaling = new ProgramScaling(task, scales, path, rows, samples, isMotion);
        stiff = new StiffScaling(path, rows, samples.rates);
        var times = new TimeSensitivities(path);
        derivatives = new FirstDerivatives(functions, path, rows, samples, times, stiff);
        hessian = new LagrangianHessian(functions, path, samples, times);
        variation = new InputVariation(task, scales, path, samples);
    }

    /** Fits the cost on the inputs' variation to multipliers along the first path. */
    void measureVariation(double[] multipliers) {
        if (variation.isNeeded()) {
            setLagrangianWeights(shape.values(), multipliers);
            variation.measure(samples);
        }
    }

    @Override
    public BlockChain chain() {
        return layout.chain(shape.grid(), functions.held);
    }

    /** A step may change an input in which the rates are curved by its size at most. Beyond that it may land in any minimum. */
    @Override
    public double trustedShare(double[] step) {
        double share = 1;
        for (int j : formulation.curved().indices) {
            double size = formulation.scales().of(functions.input(j));
            for (int n = 0; n < intervals * radau.stages; n++) {
                share = Math.min(share, size / Math.abs(step[shape.input(n / radau.stages, n % radau.stages) + j]));
            }
        }
        return share;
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
                for (PathFunctions.Output cost : costs) {
                    objective += weight * samples.value(cost, samples.node(interval, point + 1));
                }
            }
            objective += variation.value(w, interval, null);
        }
        for (PathFunctions.Output cost : functions.atEnd.costs()) {
            objective += samples.endValue(cost);
        }
        stiff.toRows(c);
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
        setLagrangianWeights(w, y, false);
        samples.differentiate();
        hessian.moved();
        Arrays.fill(gradient, 0);
        jacobian.clear();
        for (int interval = 0; interval < intervals; interval++) {
            derivatives.add(interval, gradient, jacobian);
            variation.value(w, interval, gradient);
        }
        derivatives.addEnd(gradient, jacobian);
    }

    /** Evaluates the functions, and gives each its weight in the Lagrangian. */
    void setLagrangianWeights(double[] w, double[] multipliers) {
        setLagrangianWeights(w, multipliers, true);
    }

    /** A limit is linear, so the Hessian does without its weights. */
    private void setLagrangianWeights(double[] w, double[] multipliers, boolean ofLimits) {
        double[] y = stiff.ofDefects(multipliers);
        samples.load(w);
        for (int interval = 0; interval < intervals; interval++) {
            weighRatesAndCosts(interval, y);
            for (int r = 0; r < rows.along.length; r++) {
                if (ofLimits || rows.along[r].output().map() != PathFunctions.SEPARABLE) {
                    weighRequirement(interval, r, y);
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

    private void weighRatesAndCosts(int interval, double[] y) {
        double h = samples.widths[interval];
        for (int point = 0, row = rows.defects(interval); point < radau.stages; point++) {
            double[] weights = samples.rates.weights[interval * radau.stages + point];
            for (int i = 0; i < states; i++) {
                weights[i] = -h * y[row++];
            }
            for (PathFunctions.Output cost : costs) {
                samples.along[cost.map()].weights[samples.node(interval, point + 1)][cost.index()] =
                        h * radau.weights[point];
            }
        }
    }

    private void weighRequirement(int interval, int r, double[] y) {
        PathFunctions.Output output = rows.along[r].output();
        double[][] combinations = rows.combinations[r];
        int first = rows.row(interval, r);
        for (int node = 0; node <= radau.stages; node++) {
            double sum = 0;
            for (int m = 0; m < combinations.length; m++) {
                sum += rows.factors[first + m] * y[first + m] * combinations[m][node];
            }
            samples.along[output.map()].weights[samples.node(interval, node)][output.index()] = sum;
        }
    }

    @Override
    public void addHessian(int block, boolean exact, Front matrix) {
        hessian.add(block, exact, matrix);
        variation.addHessian(block, matrix);
    }

    private void setDefects(double[] w, int interval, double[] c) {
        int first = rows.defects(interval);
        shape.slopes(w, interval, c, first);
        double h = samples.widths[interval];
        for (int point = 0, row = first; point < radau.stages; point++) {
            for (double rate : samples.rates.values[interval * radau.stages + point]) {
                c[row++] -= h * rate;
            }
        }
    }

    private void setRequirements(int interval, double[] c) {
        for (int r = 0; r < rows.along.length; r++) {
            PathFunctions.Output output = rows.along[r].output();
            double[][] values = samples.along[output.map()].values;
            for (int node = 0, first = samples.node(interval, 0); node < atNodes.length; node++) {
                atNodes[node] = values[first + node][output.index()];
            }
            int row = rows.row(interval, r);
            for (double[] combination : rows.combinations[r]) {
                double sum = 0;
                for (int node = combination[0] == 0 ? 1 : 0; node < atNodes.length; node++) {
                    sum += combination[node] * atNodes[node];
                }
                c[row] = (rows.factors[row] == 0 ? 0 : rows.factors[row] * sum) - scaling.margins[row];
                row++;
            }
        }
    }

    private double time(double[] w, int unknown) {
        return unknown < 0 ? 0 : w[shape.parameter(layout.endSlacks() + unknown)];
    }
}
