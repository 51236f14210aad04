package org.gramsteer.internal.sweep;

import java.util.stream.DoubleStream;
import org.gramsteer.api.Curve;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.Rule;

/**
 * A control u = clip(v). The polynomial is the smooth v, and the limits apply when it is read, so that saturation needs
 * no fine mesh.
 */
public final class Control implements Curve {
    private final Piecewise smooth;
    private final double[] low;
    private final double[] high;
    private final double[] breaks;
    private final boolean limited;

    /** Makes the control that a task's limits leave of a polynomial. */
    public Control(Task task, Piecewise smooth) {
        this.smooth = smooth;
        low = task.low;
        high = task.high;
        limited = task.limited;
        breaks = limited
                ? Breaks.with(smooth.mesh().breaks(), switchings())
                : smooth.mesh().breaks();
    }

    /** Returns v. */
    public Piecewise smooth() {
        return smooth;
    }

    /** Returns the ends of the intervals on which u is a polynomial. */
    public double[] breaks() {
        return breaks;
    }

    @Override
    public double[] at(double t) {
        double[] value = smooth.at(t);
        for (int i = 0; i < value.length; i++) {
            value[i] = clip(value[i], i);
        }
        return value;
    }

    /** Returns 1 for each input that is within its limits at t, and 0 for each that is saturated. */
    public double[] unsaturated(double t) {
        double[] value = smooth.at(t);
        for (int i = 0; i < value.length; i++) {
            value[i] = low[i] < value[i] && value[i] < high[i] ? 1 : 0;
        }
        return value;
    }

    /** Returns ½∫uᵢ² dt for each input, by a rule that is exact for it. */
    public double[] inputEnergy() {
        Mesh mesh = smooth.mesh();
        Rule rule = Rule.gauss(breaks, i -> mesh.count(mesh.pieceAt(breaks[i])));
        return energies(smooth.sample(rule.times()), rule.weights());
    }

    /** Returns ½∫|u|² dt as closely as the mesh resolves the control, for less work than {@link #inputEnergy}. */
    public double energy() {
        double sum = 0;
        for (double part : limited
                ? inputEnergy()
                : energies(smooth.values(), smooth.mesh().nodes().weights())) {
            sum += part;
        }
        return sum;
    }

    /** Returns the largest |u − other| at the nodes of this control. */
    public double distance(Control other) {
        double[] mine = smooth.values();
        double[] theirs = other.smooth.on(smooth.mesh()).values();
        double largest = 0;
        for (int at = 0; at < mine.length; at += low.length) {
            double square = 0;
            for (int i = 0; i < low.length; i++) {
                double difference = clip(mine[at + i], i) - clip(theirs[at + i], i);
                square += difference * difference;
            }
            largest = Math.max(largest, square);
        }
        return Math.sqrt(largest);
    }

    private double[] energies(double[] values, double[] weights) {
        double[] energies = new double[low.length];
        for (int j = 0; j < weights.length; j++) {
            for (int i = 0; i < low.length; i++) {
                double u = clip(values[j * low.length + i], i);
                energies[i] += weights[j] * u * u / 2;
            }
        }
        return energies;
    }

    private double clip(double value, int input) {
        return limited ? Math.max(low[input], Math.min(high[input], value)) : value;
    }

    /** Finds where v crosses a limit, on a grid four times as fine as the nodes, and then by bisection. */
    private double[] switchings() {
        var found = DoubleStream.builder();
        Mesh mesh = smooth.mesh();
        for (int piece = 0; piece < mesh.pieces(); piece++) {
            double[] times = grid(mesh, piece);
            double[] values = smooth.sample(times);
            for (int at = low.length; at < values.length; at++) {
                int input = at % low.length;
                int j = at / low.length;
                double before = values[at - low.length];
                if (before > low[input] != values[at] > low[input]) {
                    found.add(crossing(piece, input, low[input], times[j - 1], times[j]));
                }
                if (before > high[input] != values[at] > high[input]) {
                    found.add(crossing(piece, input, high[input], times[j - 1], times[j]));
                }
            }
        }
        return found.build().toArray();
    }

    private static double[] grid(Mesh mesh, int piece) {
        double[] nodes = mesh.nodes().times();
        double[] times = new double[4 * (mesh.count(piece) - 1) + 1];
        for (int j = 0; j < times.length; j++) {
            int node = mesh.first(piece) + j / 4;
            times[j] = j % 4 == 0 ? nodes[node] : nodes[node] + (nodes[node + 1] - nodes[node]) * (j % 4) / 4;
        }
        return times;
    }

    private double crossing(int piece, int input, double limit, double from, double to) {
        boolean above = smooth.at(piece, from, input) > limit;
        for (int halvings = 0; halvings < 40; halvings++) {
            double middle = (from + to) / 2;
            if (smooth.at(piece, middle, input) > limit == above) {
                from = middle;
            } else {
                to = middle;
            }
        }
        return (from + to) / 2;
    }
}
