package org.gramsteer.internal.collocation;

import java.util.Arrays;
import org.gramsteer.api.Curve;
import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.Sampler;
import org.gramsteer.internal.ocp.HeldInputs;
import org.gramsteer.internal.ocp.RelationTolerance;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Task;

/** Piecewise polynomial states and inputs, which need not obey the system's equations. */
record DiscretePath(VariableLayout layout, TimeGrid grid, double[] values) {
    /** Returns the path through given states and inputs, with the final cost's slack variables at zero. */
    static DiscretePath through(VariableLayout layout, TimeGrid grid, double[] start, Curve states, Curve inputs) {
        var path = new DiscretePath(layout, grid, Arrays.copyOf(start, layout.size(grid)));
        for (int interval = 0; interval < grid.intervals(); interval++) {
            for (int point = 0; point < layout.stages(); point++) {
                double t = path.time(interval, point);
                double[] input = inputs.at(t);
                System.arraycopy(states.at(t), 0, path.values, path.state(interval, point + 1), layout.states());
                System.arraycopy(input, 0, path.values, path.input(interval, point), input.length);
            }
        }
        for (int arc = 0; arc < grid.arcs().size(); arc++) {
            if (grid.unknownOf(arc) >= 0) {
                path.values[path.parameter(layout.endSlacks() + grid.unknownOf(arc))] = grid.end(arc);
            }
        }
        return path;
    }

    /** Returns the path with other values, on the grid that their unknown times give. */
    DiscretePath with(double[] other) {
        return new DiscretePath(layout, grid.movedTo(other, parameter(layout.endSlacks())), other);
    }

    /** Returns this path on another grid, in another order and from another start. Past its end it stays as it is there. */
    DiscretePath on(VariableLayout otherLayout, TimeGrid other, double[] start, TimeMap toOwn) {
        DiscretePath moved = through(otherLayout, other, start, t -> stateAt(toOwn.at(t)), t -> inputAt(toOwn.at(t)));
        System.arraycopy(values, parameter(0), moved.values, moved.parameter(0), layout.endSlacks());
        return moved;
    }

    /** Puts each held input at its mean over each of its intervals, in place. */
    void hold(HeldInputs held) {
        int stages = layout.stages();
        double[] times = new double[held.holds().isEmpty() ? 0 : grid.intervals() * stages];
        double[] weights = new double[times.length];
        Arrays.setAll(times, n -> time(n / stages, n % stages));
        Arrays.setAll(weights, n -> grid.width(n / stages) * layout.radau().weights[n % stages]);
        for (HeldInputs.Hold hold : held.holds()) {
            HeldInputs.project(hold, times, weights, n -> input(n / stages, n % stages) + hold.input(), values);
        }
    }

    /** Returns the time of a point. An interval's last stays just inside it, where a jump at its end has not happened. */
    double time(int interval, int point) {
        return Math.min(grid.time(interval, layout.radau().points[point]), Math.nextDown(grid.breaks()[interval + 1]));
    }

    /** Returns where the state at a node of an interval begins among the values. */
    int state(int interval, int node) {
        return interval * layout.stride() + layout.state(node);
    }

    /** Returns where the inputs at a point of an interval begin among the values. */
    int input(int interval, int point) {
        return interval * layout.stride() + layout.input(point);
    }

    int parameter(int index) {
        return (grid.intervals() - 1) * layout.stride() + layout.parameter(index);
    }

    double[] stateAt(double t) {
        int interval = Breaks.intervalAt(grid.breaks(), t);
        return states(interval, Radau.basis(layout.radau().nodes, share(interval, t)));
    }

    double[] inputAt(double t) {
        int interval = Breaks.intervalAt(grid.breaks(), t);
        return inputs(interval, Radau.basis(layout.radau().points, share(interval, t)));
    }

    /** Writes the states' slopes times an interval's width, point after point, for a path on this grid with other values. */
    void slopes(double[] w, int interval, double[] out, int offset) {
        double[][] weights = layout.radau().slopes;
        int states = layout.states();
        int start = state(interval, 0);
        int first = state(interval, 1);
        for (int i = 0; i < states; i++) {
            // The weights add up to zero, and differences lose fewer digits than the values themselves.
            double origin = w[start + i];
            for (int point = 0; point < weights.length; point++) {
                double[] own = weights[point];
                double sum = 0;
                for (int node = 1, at = first + i; node < own.length; node++, at += states) {
                    sum += own[node] * (w[at] - origin);
                }
                out[offset + point * states + i] = sum;
            }
        }
    }

    /** Returns the weighted sum of the states at an interval's nodes. */
    double[] states(int interval, double[] weights) {
        double[] sum = new double[layout.states()];
        for (int node = 0; node < weights.length; node++) {
            add(weights[node], state(interval, node), sum);
        }
        return sum;
    }

    /** Returns the weighted sum of the inputs at an interval's points. */
    double[] inputs(int interval, double[] weights) {
        double[] sum = new double[layout.inputs()];
        for (int point = 0; point < weights.length; point++) {
            add(weights[point], input(interval, point), sum);
        }
        return sum;
    }

    /** Returns each variable's largest magnitude, as {@link Arguments} numbers them. */
    double[] magnitudes() {
        double[] largest = new double[1 + layout.states() + layout.inputs()];
        largest[Arguments.TIME] = grid.span();
        for (int interval = 0; interval < grid.intervals(); interval++) {
            for (int node = interval == 0 ? 0 : 1; node <= layout.stages(); node++) {
                for (int variable = 1; variable < largest.length; variable++) {
                    double value = values[interval * layout.stride() + layout.of(node, variable)];
                    largest[variable] = Math.max(largest[variable], Math.abs(value));
                }
            }
        }
        return largest;
    }

    /** Returns when a relation holds along it, given the sizes of its states. */
    RelationTolerance tolerance(Task task, StateSizes sizes) {
        double[] inputSizes = Arrays.copyOfRange(magnitudes(), 1 + task.states, 1 + task.states + task.inputs);
        return new RelationTolerance(task.problem, task.settings.tolerance(), sizes, inputSizes);
    }

    /** Returns ½∫|u|² dt of the first few inputs. */
    double energy(int inputs) {
        double sum = 0;
        for (int interval = 0; interval < grid.intervals(); interval++) {
            for (int point = 0; point < layout.stages(); point++) {
                double weight = grid.width(interval) * layout.radau().weights[point] / 2;
                for (int at = input(interval, point), end = at + inputs; at < end; at++) {
                    sum += weight * values[at] * values[at];
                }
            }
        }
        return sum;
    }

    /** Returns the largest |u − other| of the first few inputs, for a path with the same intervals. */
    double inputDistance(DiscretePath other, int inputs) {
        double largest = 0;
        for (int n = 0; n < grid.intervals() * layout.stages(); n++) {
            double square = 0;
            for (int at = input(n / layout.stages(), n % layout.stages()), end = at + inputs; at < end; at++) {
                square += (values[at] - other.values[at]) * (values[at] - other.values[at]);
            }
            largest = Math.max(largest, square);
        }
        return Math.sqrt(largest);
    }

    /** Returns the states as a polynomial of the sweeps' kind. */
    Piecewise trajectory() {
        Mesh mesh = Mesh.over(grid.breaks());
        return new Piecewise(
                mesh,
                Sampler.of(this::stateAt, layout.states()).sample(mesh.nodes().times()));
    }

    /** Returns how far through an interval a time is. */
    double share(int interval, double t) {
        return Math.min(1, (t - grid.breaks()[interval]) / grid.width(interval));
    }

    private void add(double weight, int from, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += weight * values[from + i];
        }
    }
}
