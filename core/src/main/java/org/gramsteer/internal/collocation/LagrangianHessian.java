package org.gramsteer.internal.collocation;

import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.nlp.Front;
import org.gramsteer.internal.ocp.PathFunctions;

/**
 * The second derivatives of a {@link Transcription}'s Lagrangian, interval by interval. Each function contributes its
 * weighted Hessian at each node. The unknown times enter through t, and through the width h that multiplies the running
 * cost and the rates. The inexact matrix leaves out the rates' curvature, those products with h, and whatever else is not
 * convex at a node.
 */
final class LagrangianHessian {
    private final PathFunctions functions;
    private final VariableLayout layout;

    private final PathSamples samples;
    private final TimeSensitivities times;

    /** The place of each variable other than t at each node. */
    private final int[][] places;

    private boolean ratesKnown;

    LagrangianHessian(PathFunctions functions, DiscretePath path, PathSamples samples, TimeSensitivities times) {
        this.functions = functions;
        this.samples = samples;
        this.times = times;

        layout = path.layout();
        places = new int[layout.stages() + 1][1 + layout.states() + layout.inputs()];
        for (int node = 0; node < places.length; node++) {
            for (int variable = 1; variable < places[node].length; variable++) {
                places[node][variable] = layout.of(node, variable);
            }
        }
    }

    /** Takes note that the samples and their weights have changed. The rates' Hessians, the costliest, wait until needed. */
    void moved() {
        ratesKnown = false;
        for (SampledMap map : samples.along) {
            map.differentiateTwice();
        }
        for (SampledMap map : samples.atEnd) {
            map.differentiateTwice();
        }
    }

    void add(int interval, boolean exact, Front matrix) {
        if (exact && !ratesKnown) {
            samples.rates.differentiateTwice();
            ratesKnown = true;
        }
        for (SampledMap map : samples.along) {
            for (int local = 0; local <= layout.stages() && map.isCurved(); local++) {
                int node = samples.node(interval, local);
                if (exact || map.isConvexAt(node)) {
                    addAtNode(map, node, interval, local, matrix);
                }
            }
        }
        for (int local = 1; local <= layout.stages() && exact; local++) {
            addAtNode(samples.rates, interval * layout.stages() + local - 1, interval, local, matrix);
            addProductsWithWidth(interval, local, matrix);
        }

        for (int map = 0; map < samples.atEnd.length; map++) {
            if (samples.endIntervals[map] == interval) {
                addEnd(map, matrix);
            }
        }
    }

    private void addAtNode(SampledMap map, int sample, int interval, int local, Front matrix) {
        double[] entries = map.hessian(sample);
        int[] place = places[local];
        for (int at = 0; at < entries.length; at++) {
            int a = map.hessianRows[at];
            int b = map.hessianColumns[at];
            if (a != Arguments.TIME && b != Arguments.TIME) {
                matrix.add(place[a], place[b], entries[at]);
            } else if (times.count > 0) {
                double[] byTimes = times.ofNode[samples.node(interval, local)];
                addCross(byTimes, a + b, a == b ? entries[at] / 2 : entries[at], interval, local, matrix);
            }
        }
    }

    private void addProductsWithWidth(int interval, int local, Front matrix) {
        if (times.count == 0) {
            return;
        }
        for (int i = 0; i < layout.states(); i++) {
            addProductWithWidth(samples.rates, interval * layout.stages() + local - 1, i, interval, local, matrix);
        }
        for (PathFunctions.Output cost : functions.along.costs()) {
            addProductWithWidth(
                    samples.along[cost.map()], samples.node(interval, local), cost.index(), interval, local, matrix);
        }
    }

    private void addProductWithWidth(SampledMap map, int sample, int output, int interval, int local, Front matrix) {
        double weight = map.weights[sample][output] / samples.widths[interval];
        for (int at = map.starts[output]; at < map.starts[output + 1]; at++) {
            addCross(
                    times.ofWidth[interval],
                    map.columns[at],
                    weight * map.jacobians[sample][at],
                    interval,
                    local,
                    matrix);
        }
    }

    /** Adds value · (a bᵀ + b aᵀ), where a is a vector in the unknown times, and b is the gradient of a variable. */
    private void addCross(double[] a, int variable, double value, int interval, int local, Front matrix) {
        for (int p = 0; p < times.count; p++) {
            if (variable != Arguments.TIME) {
                matrix.add(places[local][variable], layout.unknownTime(p), value * a[p]);
                continue;
            }
            double[] b = times.ofNode[samples.node(interval, local)];
            for (int q = p; q < times.count; q++) {
                matrix.add(layout.unknownTime(p), layout.unknownTime(q), value * (a[p] * b[q] + a[q] * b[p]));
            }
        }
    }

    private void addEnd(int map, Front matrix) {
        SampledMap end = samples.atEnd[map];
        for (int at = 0; at < end.hessianRows.length; at++) {
            int row = endPlace(map, end.hessianRows[at]);
            int column = endPlace(map, end.hessianColumns[at]);
            if (row >= 0 && column >= 0) {
                matrix.add(row, column, end.hessian(0)[at]);
            }
        }
    }

    private int endPlace(int map, int variable) {
        return variable == Arguments.TIME ? times.placeOfEnd : samples.endPlace(map, variable);
    }
}
