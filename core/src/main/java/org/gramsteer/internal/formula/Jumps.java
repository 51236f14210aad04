package org.gramsteer.internal.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.gramsteer.spi.Primitive;

/**
 * Finds the times at which expressions jump or turn a corner: the sign changes of each switch g(t), an argument of step,
 * sign, abs, min, max or atan2 that depends on time alone.
 *
 * <p>A switch changes sign at most once between two of its extrema, and those are sign changes of g′ or jumps of the
 * switches within it. So even a very narrow pulse is found. The extrema are sought on a grid, which is refined until it
 * has many cells for each of them.
 */
final class Jumps {
    private static final int FEWEST_CELLS = 256;
    private static final int MOST_CELLS = 1 << 20;
    private static final int CELLS_PER_EXTREMUM = 8;

    /** Shifts each grid point by a different part of its cell, so that no period can hide between the points. */
    private static final double GOLDEN_SECTION = 0.6180339887498949;

    /** Jumps that lie within this many units in the last place are one. */
    private static final int RESOLUTION = 8;

    /** A switch, its derivative, and whether that is constant. */
    private record Switch(Program value, Program slope, boolean straight) {}

    /** Inner switches come before those that contain them. */
    private final List<Switch> switches = new ArrayList<>();

    Jumps(Graph graph, List<Expression> roots, Expression time) {
        List<Expression> order = Expression.inOrder(roots);
        BitSet notOfTime = Expression.containing(order, e -> e.primitive == Primitive.OPERAND && !e.equals(time));
        Set<Expression> found = new LinkedHashSet<>();
        for (Expression e : order) {
            if (!notOfTime.get(e.id)) {
                switch (e.primitive) {
                    case STEP, ABS -> found.add(e.first());
                    case MIN, MAX -> found.add(graph.subtract(e.first(), e.second()));
                    case ATAN2 -> found.addAll(e.second().is(1) ? List.of() : e.arguments);
                    default -> {}
                }
            }
        }
        Derivatives derivatives = new Derivatives(graph);
        for (Expression value : found) {
            Expression slope = derivatives.slope(value, time);
            switches.add(
                    new Switch(Program.ofRows(List.of(value)), Program.ofRows(List.of(slope)), slope.isConstant()));
        }
    }

    /** Returns the jumps strictly between two times, ascending. */
    double[] between(double from, double to) {
        if (switches.isEmpty() || !(from < to)) {
            return new double[0];
        }
        NavigableSet<Double> jumps = new TreeSet<>();
        for (Switch next : switches) {
            NavigableSet<Double> breaks = new TreeSet<>(List.of(from, to));
            for (double jump : jumps) {
                breaks.addAll(List.of(Math.max(from, jump - margin(jump)), jump, Math.min(to, jump + margin(jump))));
            }
            if (!next.straight()) {
                breaks.addAll(extrema(next.slope(), breaks));
            }
            for (double jump : signChanges(next.value(), breaks)) {
                double margin = margin(jump);
                if (jump - margin > from
                        && jump + margin < to
                        && jumps.subSet(jump - margin, true, jump + margin, true)
                                .isEmpty()) {
                    jumps.add(jump);
                }
            }
        }
        return jumps.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private static List<Double> extrema(Program slope, NavigableSet<Double> breaks) {
        double from = breaks.first();
        double span = breaks.last() - from;
        for (int cells = FEWEST_CELLS; ; cells *= 4) {
            NavigableSet<Double> grid = new TreeSet<>(breaks);
            for (int i = 1; i < cells; i++) {
                grid.add(from + span * ((i - (i * GOLDEN_SECTION * i) % 1) / cells));
            }
            List<Double> extrema = signChanges(slope, grid);
            if (extrema.size() * CELLS_PER_EXTREMUM <= cells || cells >= MOST_CELLS) {
                return extrema;
            }
        }
    }

    /** Returns one root for each pair of neighbouring times at which a function has different signs. */
    private static List<Double> signChanges(Program function, NavigableSet<Double> times) {
        List<Double> roots = new ArrayList<>();
        double before = times.first();
        boolean wasNegative = at(function, before) < 0;
        for (double time : times) {
            if ((at(function, time) < 0) != wasNegative) {
                roots.add(bisect(function, before, time, wasNegative));
                wasNegative = !wasNegative;
            }
            before = time;
        }
        return roots;
    }

    private static double bisect(Program function, double from, double to, boolean negativeFirst) {
        double low = from;
        double high = to;
        for (double middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
            if ((at(function, middle) < 0) == negativeFirst) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return negativeFirst ? high : low;
    }

    private static double margin(double time) {
        return RESOLUTION * Math.ulp(time);
    }

    private static double at(Program function, double time) {
        double[] value = new double[1];
        function.run(new double[][] {{time}}, value, 1);
        return value[0];
    }
}
