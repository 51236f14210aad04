package org.gramsteer.io.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gramsteer.api.Curve;
import org.gramsteer.internal.network.NodeSystem;
import org.gramsteer.io.internal.chart.Axis;
import org.gramsteer.io.internal.chart.Chart;
import org.gramsteer.io.internal.chart.Figure;
import org.gramsteer.io.internal.chart.Marker;
import org.gramsteer.io.internal.chart.Markup;
import org.gramsteer.io.internal.chart.Palette;
import org.gramsteer.io.internal.chart.Pen;

/** Limits and constraints beside their curves, marked where they are active. */
final class ConstraintViews {
    private static final int MOST_PANELS = 24;

    /** Two sides meet where their gap is below this share of its largest, which catches a touch between two samples. */
    private static final double ACTIVE_GAP = 1e-4;

    /** Or below this share of their size, which is twice what a reached constraint may be broken by. */
    private static final double ROUNDING_GAP = 2e-6;

    /** A bound that moves by this share of its size between two samples jumps, and no mark joins its two sides. */
    private static final double JUMP = 0.1;

    private static final Pen LIMIT = Pen.line(Palette.VERMILION).thin().dotted();
    private static final Pen ACTIVE = new Pen(Palette.ORANGE, 6, "", Marker.NONE);

    private static final Pen TOUCH = Pen.points(Palette.ORANGE, Marker.RING);

    /** A mark of up to so many samples is too short to be seen, and gets a ring. */
    private static final int LONGEST_TOUCH = 10;

    private record Sides(String text, double[] left, double[] right) {
        boolean isEverActive() {
            return Arrays.stream(whereActive(left, right)).anyMatch(Double::isFinite);
        }
    }

    private ConstraintViews() {}

    /** Draws some limits where they are finite. Add the curve itself afterwards, so that it lies above the marks. */
    static Chart withLimits(Chart chart, double[] times, double[] curve, List<double[]> limits) {
        for (double[] limit : limits) {
            if (Arrays.stream(limit).anyMatch(Double::isFinite)) {
                markActive(chart, times, curve, limit);
                boolean isLevel = Arrays.stream(limit).allMatch(value -> value == limit[0]);
                chart.aside("limit", LIMIT, isLevel ? ends(times) : times, isLevel ? ends(limit) : limit);
            }
        }
        return chart;
    }

    private static double[] ends(double[] values) {
        return new double[] {values[0], values[values.length - 1]};
    }

    /** Adds a panel with the share of some rows that are at a limit, if any of them has one. */
    static void addShareAtLimits(
            Figure figure, String noun, SampledSolve solve, Samples samples, double[] low, double[] high) {
        double[] share = new double[solve.times.length];
        int[] limited = IntStream.range(0, samples.indices().length)
                .filter(row ->
                        Double.isFinite(low[samples.indices()[row]]) || Double.isFinite(high[samples.indices()[row]]))
                .toArray();
        double[] nearer = new double[share.length];
        for (int row : limited) {
            int i = samples.indices()[row];
            double[] curve = samples.rows()[row];
            Arrays.setAll(nearer, j -> curve[j] - low[i] < high[i] - curve[j] ? low[i] : high[i]);
            double[] active = whereActive(curve, nearer);
            Arrays.setAll(share, j -> share[j] + (Double.isNaN(active[j]) ? 0 : 100.0 / limited.length));
        }
        if (limited.length > 0) {
            Axis percent = Axis.linear("% of the limited " + noun + "s").between(0, Double.NaN);
            figure.add(
                    "At a limit",
                    new Chart(solve.timeAxis(), percent).series("", Pen.line(Palette.ORANGE), solve.times, share));
        }
    }

    /** Adds a section with both sides of each constraint, if there are any. */
    static void addRelations(Page page, SampledSolve solve, Map<String, Curve> sides) {
        List<Sides> relations = new ArrayList<>();
        sides.forEach((text, curve) -> {
            double[][] rows = Samples.of(curve, List.of("left", "right"), solve.times, (values, time) -> {})
                    .rows();
            relations.add(new Sides(text, rows[0], rows[1]));
        });
        if (relations.isEmpty()) {
            return;
        }
        String omitted = "";
        if (relations.size() > MOST_PANELS) {
            omitted = " These are " + MOST_PANELS + " of " + relations.size() + ", the active ones first.";
            relations.sort(Comparator.comparing(relation -> !relation.isEverActive()));
        }
        Figure figure = LineViews.grid(Math.min(relations.size(), MOST_PANELS));
        for (Sides relation : relations.subList(0, Math.min(relations.size(), MOST_PANELS))) {
            var chart = new Chart(solve.timeAxis(), Axis.linear(""));
            markActive(chart, solve.times, relation.left, relation.right);
            chart.series("left side", LineViews.STEERED, solve.times, relation.left)
                    .series("right side", LIMIT, solve.times, relation.right);
            figure.add(Markup.shorten(relation.text), chart);
        }
        String overNodes = solve.problem
                        .system()
                        .capability(NodeSystem.class)
                        .filter(network -> network.nodes().size() > 1)
                        .isPresent()
                ? " One that holds at each node shows, at each time, the node that is nearest to breaking it."
                : "";
        page.heading("Constraints")
                .figure(
                        figure,
                        "The two sides of each relation along the trajectory. It is active where they meet." + overNodes
                                + omitted);
    }

    /** A lone sample would draw no line, so each mark reaches one sample further on either side. */
    private static void markActive(Chart chart, double[] times, double[] curve, double[] bound) {
        double[] active = whereActive(curve, bound);
        double[] marks = new double[active.length];
        int last = marks.length - 1;
        Arrays.setAll(
                marks,
                j -> Double.isNaN(active[Math.max(0, j - 1)])
                                && Double.isNaN(active[j])
                                && Double.isNaN(active[Math.min(last, j + 1)])
                        ? Double.NaN
                        : bound[j]);
        double jump = JUMP * Samples.largest(bound);
        for (int j = 1; j <= last; j++) {
            marks[j] = Math.abs(bound[j] - bound[j - 1]) > jump ? Double.NaN : marks[j];
        }
        if (Arrays.stream(marks).anyMatch(Double::isFinite)) {
            chart.series("active", ACTIVE, times, marks);
        }
        for (int j = 0, run = 0; j <= last; j++) {
            run = Double.isNaN(active[j]) ? 0 : run + 1;
            if (run > 0 && run <= LONGEST_TOUCH && (j == last || Double.isNaN(active[j + 1]))) {
                chart.point("touching", TOUCH, times[j - run / 2], bound[j - run / 2]);
            }
        }
    }

    /** Returns the bound where a curve meets it, and NaN elsewhere. */
    static double[] whereActive(double[] curve, double[] bound) {
        double[] gaps = new double[curve.length];
        Arrays.setAll(gaps, j -> Math.abs(curve[j] - bound[j]));
        double near = Math.max(ACTIVE_GAP * Samples.largest(gaps), ROUNDING_GAP * Samples.largest(curve));
        return IntStream.range(0, gaps.length)
                .mapToDouble(j -> gaps[j] <= near ? bound[j] : Double.NaN)
                .toArray();
    }
}
