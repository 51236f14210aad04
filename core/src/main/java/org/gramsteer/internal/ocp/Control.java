package org.gramsteer.internal.ocp;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.gramsteer.api.Curve;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.QuadratureRule;
import org.jspecify.annotations.Nullable;

/**
 * A control u = clip(v). The polynomial is the smooth v, and the limits apply when it is read, so that saturation needs
 * no fine mesh.
 *
 * <p>Each switching ends a piece of u, and so a step of every sweep. Where many inputs switch at many different times,
 * u is the {@link BernsteinProjection} of v instead, whose pieces do not grow with the number of inputs.
 */
public final class Control implements Curve {
    /** Crossings of a limit are sought on a grid this many times as fine as the nodes. */
    private static final int SEARCH_GRID = 4;

    /** Bisection then takes a cell of that grid down to rounding errors. */
    private static final int BISECTIONS = 40;

    /** The rows of a piece that is shorter than this share of its time could not be told apart. */
    private static final double SHORTEST_PIECE = 1e-12;

    /**
     * Exact corners are worth their steps up to this many switchings in a piece, divided by the number of inputs, with which a step's
     * work grows. They always are if they take fewer steps than the grid would.
     */
    private static final int MAX_SWITCHINGS_TIMES_INPUTS = 12_800;

    private final Piecewise smooth;
    private final Piecewise applied;
    private final InputSet limits;
    private final int inputs;
    private final double[] breaks;

    /** Makes the control that limits leave of a polynomial. */
    public Control(InputSet limits, Piecewise smooth) {
        this.smooth = smooth;
        this.limits = limits;
        inputs = limits.size();
        double[] switchings = limits.isLimited() ? switchings() : new double[0];
        applied = switchings == null ? BernsteinProjection.of(limits, smooth) : smooth;
        breaks = switchings == null || switchings.length == 0
                ? applied.mesh().breaks()
                : Breaks.with(smooth.mesh().breaks(), switchings);
    }

    private Control(Piecewise admissible, InputSet limits) {
        smooth = admissible;
        applied = admissible;
        this.limits = limits;
        inputs = limits.size();
        breaks = admissible.mesh().breaks();
    }

    /** Returns a polynomial that keeps its limits but for rounding, and so has no switchings. */
    public static Control within(InputSet limits, Piecewise admissible) {
        return new Control(admissible, limits);
    }

    private Control(Control same, double[] breaks) {
        smooth = same.smooth;
        applied = same.applied;
        limits = same.limits;
        inputs = same.inputs;
        this.breaks = breaks;
    }

    /** Returns the same control with one more break in each interval, at this share of it. */
    public Control cutAt(double share) {
        return new Control(this, Breaks.cutAt(breaks, share));
    }

    /** Returns T − t₀. */
    public double span() {
        return breaks[breaks.length - 1];
    }

    /** Returns u as exact pieces in the system's own time. */
    public PiecewisePolynomial pieces(double startTime, double endTime) {
        List<double[]> times = new ArrayList<>();
        List<double[][]> values = new ArrayList<>();
        double shortest = SHORTEST_PIECE * Math.max(Math.abs(startTime), Math.abs(endTime));
        for (int from = 0, to = 1; to < breaks.length; to++) {
            boolean last = to == breaks.length - 1;
            if (!last && Math.min(breaks[to] - breaks[from], span() - breaks[to]) < shortest) {
                continue;
            }
            double middle = (breaks[from] + breaks[to]) / 2;
            int piece = applied.mesh().pieceAt(middle);
            double[] constant = applied.constantOn(piece);
            double[] rows = constant != null
                    ? new double[] {breaks[from], breaks[to]}
                    : Mesh.lobatto(breaks[from], breaks[to], applied.mesh().count(piece));
            double[][] inputsAtRows = new double[rows.length][];
            for (int row = 0; row < rows.length; row++) {
                inputsAtRows[row] = project(constant != null ? constant.clone() : applied.at(piece, rows[row]));
                rows[row] = last && row == rows.length - 1 ? endTime : startTime + rows[row];
            }
            times.add(rows);
            values.add(inputsAtRows);
            from = to;
        }
        return new PiecewisePolynomial(times, values);
    }

    /** Returns v. */
    public Piecewise smooth() {
        return smooth;
    }

    /** Returns the polynomial whose projection is u: v, unless that switches too often. */
    public Piecewise applied() {
        return applied;
    }

    /** Returns whether u is the {@link BernsteinProjection} of v. */
    @SuppressWarnings("ReferenceEquality")
    public boolean isRounded() {
        return applied != smooth;
    }

    /** Returns u at these times, one after another. */
    public double[] sample(double[] times) {
        double[] values = applied.sample(times);
        for (int at = 0; limits.isLimited() && at < values.length; at++) {
            values[at] = clip(values[at], at % inputs);
        }
        return values;
    }

    /** Returns each input's largest magnitude at the nodes. */
    public double[] magnitudes() {
        double[] magnitudes = new double[inputs];
        double[] values = applied.values();
        for (int at = 0; at < values.length; at++) {
            magnitudes[at % inputs] = Math.max(magnitudes[at % inputs], Math.abs(clip(values[at], at % inputs)));
        }
        return magnitudes;
    }

    /** Returns the ends of the intervals on which u is a polynomial. */
    public double[] breaks() {
        return breaks;
    }

    @Override
    public double[] at(double t) {
        return project(applied.at(t));
    }

    private double[] project(double[] value) {
        for (int i = 0; i < value.length; i++) {
            value[i] = clip(value[i], i);
        }
        return value;
    }

    /** Returns 1 for each input that is within its limits at t, and 0 for each that is saturated. */
    public double[] unsaturated(double t) {
        double[] value = smooth.at(t);
        for (int i = 0; i < value.length; i++) {
            value[i] = limits.isFree(i, value[i]) ? 1 : 0;
        }
        return value;
    }

    /** Returns ½∫uᵢ² dt for each input, by a rule that is exact for it. */
    public double[] inputEnergy() {
        Mesh mesh = applied.mesh();
        if (isRounded()) {
            return mesh.nodes().halfSquares(applied.values(), new double[inputs]);
        }
        if (breaks.length == mesh.breaks().length && isUnclipped()) {
            return applied.halfSquares(new double[inputs]);
        }
        QuadratureRule rule = QuadratureRule.gauss(breaks, i -> mesh.count(mesh.pieceAt(breaks[i])));
        return rule.halfSquares(sample(rule.times()), new double[inputs]);
    }

    private boolean isUnclipped() {
        double[] values = applied.values();
        for (int at = 0, i = 0; limits.isLimited() && at < values.length; at++, i = i + 1 < inputs ? i + 1 : 0) {
            if (values[at] < limits.low()[i] || values[at] > limits.high()[i]) {
                return false;
            }
        }
        return true;
    }

    /** Returns ½∫|u|² dt as closely as the mesh resolves the control, for less work than {@link #inputEnergy}. */
    public double energy() {
        double sum = 0;
        for (double part : limits.isLimited()
                ? inputEnergy()
                : smooth.mesh().nodes().halfSquares(smooth.values(), new double[inputs])) {
            sum += part;
        }
        return sum;
    }

    /** Returns the largest |u − other| at the nodes of this control. */
    public double distance(Control other) {
        double[] mine = smooth.values();
        double[] theirs = other.smooth.on(smooth.mesh()).values();
        double largest = 0;
        for (int at = 0; at < mine.length; at += inputs) {
            double square = 0;
            for (int i = 0; i < inputs; i++) {
                double difference = clip(mine[at + i], i) - clip(theirs[at + i], i);
                square += difference * difference;
            }
            largest = Math.max(largest, square);
        }
        return Math.sqrt(largest);
    }

    private double clip(double value, int input) {
        return limits.project(input, value);
    }

    /** Finds where v crosses a limit, on a grid and then by bisection, unless it does so too often. */
    private double @Nullable [] switchings() {
        int count = 0;
        var found = DoubleStream.builder();
        Mesh mesh = smooth.mesh();
        int most =
                mesh.pieces() * Math.max(BernsteinProjection.MAX_CELLS_PER_PIECE, MAX_SWITCHINGS_TIMES_INPUTS / inputs);
        for (int piece = 0; piece < mesh.pieces(); piece++) {
            double[] times = grid(mesh, piece);
            double[] values = smooth.sample(times);
            for (int at = inputs; at < values.length; at++) {
                int input = at % inputs;
                int j = at / inputs;
                double before = values[at - inputs];
                boolean low = before > limits.low()[input] != values[at] > limits.low()[input];
                boolean high = before > limits.high()[input] != values[at] > limits.high()[input];
                if (!(low || high) || limits.isPinned(input)) {
                    continue;
                }
                if (++count > most) {
                    return null;
                }
                if (low) {
                    found.add(crossing(piece, input, limits.low()[input], times[j - 1], times[j]));
                }
                if (high) {
                    found.add(crossing(piece, input, limits.high()[input], times[j - 1], times[j]));
                }
            }
        }
        return found.build().toArray();
    }

    private static double[] grid(Mesh mesh, int piece) {
        double[] nodes = mesh.nodes().times();
        double[] times = new double[SEARCH_GRID * (mesh.count(piece) - 1) + 1];
        for (int j = 0; j < times.length; j++) {
            int node = mesh.first(piece) + j / SEARCH_GRID;
            times[j] = j % SEARCH_GRID == 0
                    ? nodes[node]
                    : nodes[node] + (nodes[node + 1] - nodes[node]) * (j % SEARCH_GRID) / SEARCH_GRID;
        }
        return times;
    }

    private double crossing(int piece, int input, double limit, double from, double to) {
        boolean above = smooth.at(piece, from, input) > limit;
        for (int halvings = 0; halvings < BISECTIONS; halvings++) {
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
