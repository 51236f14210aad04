package org.gramsteer.io.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gramsteer.io.internal.chart.Axis;
import org.gramsteer.io.internal.chart.Chart;
import org.gramsteer.io.internal.chart.Figure;
import org.gramsteer.io.internal.chart.Shading;
import org.gramsteer.io.internal.output.Digits;
import org.gramsteer.spi.ControlAffineSystem;

/** The curves of a large system, as heat maps and in the plane of their principal components. */
final class NetworkViews {
    /** The plane is fitted to every so many samples. */
    private static final int STRIDE = 5;

    /** An uncontrolled trajectory that is this many times larger than the steered one no longer counts in fitting the plane. */
    private static final double ESCAPED = 5;

    private final SampledSolve solve;
    private final ControlAffineSystem system;

    /** The sampled rows and their target, each divided by the largest magnitude of its unit under the control. */
    private final double[][] steered;

    private final double[][] free;
    private final double[] target;

    /** Whether any component of the target is fixed. */
    private final boolean aimed;

    NetworkViews(SampledSolve solve) {
        this.solve = solve;
        system = solve.problem.system();
        aimed = Arrays.stream(solve.target).anyMatch(Double::isFinite);
        int[] states = solve.steered.indices();
        Map<Integer, Double> sizes = new HashMap<>();
        for (int row = 0; row < states.length; row++) {
            sizes.merge(
                    system.unitGroup(states[row]), Samples.largest(solve.steered.rows()[row]), Math::max);
        }
        steered = new double[states.length][];
        free = new double[states.length][];
        target = solve.steered.kept(solve.target);
        for (int row = 0; row < states.length; row++) {
            double size = sizes.size() == 1 ? 0 : sizes.getOrDefault(system.unitGroup(states[row]), 0.0);
            double unit = size > 0 ? size : 1;
            steered[row] = divided(solve.steered.rows()[row], unit);
            free[row] = divided(solve.free.rows()[row], unit);
            target[row] /= unit;
        }
    }

    void addStates(Page page) {
        var figure = new Figure(2, Page.WIDTH / 2, 300).withSharedLegend().add("Principal components", principalView());
        var distance = new Chart(
                solve.timeAxis(), Axis.linear(aimed ? "|x − target|" : "|x|").between(0, Double.NaN));
        figure.add(
                aimed ? "Distance from the target" : "Distance from zero",
                new LineViews(solve)
                        .withCurves(distance, solve.times, solve.steeredDistance, solve.times, solve.freeDistance));
        boolean scaled = false;
        for (RowGroup group :
                RowGroup.of(system.sharesUnits() ? "node" : "state", solve.steered.names(), "target", target)) {
            scaled = !system.sharesUnits() && group.variable().isEmpty();
            if (scaled) {
                addMaps(figure, group, "state / its largest", steered, free, target);
            } else {
                String quantity = group.variable().isEmpty() ? "state" : group.variable();
                addMaps(
                        figure,
                        group,
                        quantity,
                        solve.steered.rows(),
                        solve.free.rows(),
                        solve.steered.kept(solve.target));
            }
        }
        ConstraintViews.addShareAtLimits(
                figure,
                "state",
                solve,
                solve.steered,
                solve.problem.lowerStateLimits(),
                solve.problem.upperStateLimits());
        page.figure(
                figure,
                (solve.hasInputs()
                                ? "The state under the control, and under none. The plane in (a) is the one in which"
                                        + " the two vary most. Maps side by side have one colour scale, with grey for no value."
                                : "The state over time. The plane in (a) is the one in which it varies most.")
                        + (scaled ? " In them, each state is divided by its largest magnitude under the control." : "")
                        + solve.steered.remark(system.states().size(), "state")
                        + solve.remark);
    }

    private void addMaps(
            Figure figure, RowGroup group, String quantity, double[][] with, double[][] without, double[] goal) {
        double[] strip = group.inOrder(goal);
        double[][] range = Arrays.copyOf(group.inOrder(with), strip.length + 1);
        range[strip.length] = strip;
        Shading shading = Shading.ofSigned(quantity, range);
        double[] shown = aimed ? strip : new double[0];
        figure.add(
                group.named(solve.hasInputs() ? "Steered" : "Trajectory"),
                group.heatMap(solve.timeAxis(), with, shading).beside("target", shown));
        if (solve.hasInputs()) {
            figure.add(
                    group.named("Uncontrolled"),
                    group.heatMap(solve.timeAxis(), without, shading).beside("target", shown));
        }
    }

    void addControls(Page page) {
        double[][] control = solve.control.rows();
        double[] sums = Arrays.stream(control)
                .mapToDouble(row -> Arrays.stream(row).sum())
                .toArray();
        var figure = new Figure(2, Page.WIDTH / 2, 300);
        for (RowGroup group : RowGroup.of("input", solve.control.names(), "mean", sums)) {
            Shading shading =
                    Shading.ofSigned(group.variable().isEmpty() ? "u" : group.variable(), group.inOrder(control));
            figure.add(group.named("Every input"), group.heatMap(solve.timeAxis(), control, shading));
        }
        figure.add(
                "The norm of the control",
                new Chart(solve.timeAxis(), Axis.linear("|u|").between(0, Double.NaN))
                        .series("", LineViews.CONTROL, solve.times, solve.controlNorm));
        ConstraintViews.addShareAtLimits(
                figure, "input", solve, solve.control, solve.problem.lowerLimits(), solve.problem.upperLimits());
        page.figure(
                figure,
                "The inputs over time." + solve.control.remark(system.inputs().size(), "input"));
    }

    private Chart principalView() {
        double reach = ESCAPED
                * Arrays.stream(steered).mapToDouble(Samples::largest).max().orElse(0);
        List<double[]> points = new ArrayList<>();
        points.add(column(solve.hasInputs() ? free : steered, 0));
        for (int j = 0; j < solve.times.length; j += STRIDE) {
            for (double[] point : List.of(column(steered, j), column(free, j))) {
                if (Arrays.stream(point).allMatch(x -> Math.abs(x) <= reach)) {
                    points.add(point);
                }
            }
        }
        var plane = new PrincipalPlane(points);
        // A free component of the target is wherever the motion ends.
        double[] goal = column(steered, solve.times.length - 1);
        Arrays.setAll(goal, i -> Double.isNaN(target[i]) ? goal[i] : target[i]);
        var chart = new Chart(component(plane, 0), component(plane, 1));
        points.forEach(point -> chart.cover(plane.coordinate(point, 0), plane.coordinate(point, 1)));
        new LineViews(solve).withMotions(chart, project(plane, steered), project(plane, free));
        double[] start = project(plane, points.get(0));
        double[] end = project(plane, goal);
        boolean chosen = IntStream.range(0, system.states().size()).anyMatch(solve.problem::isFreeAtStart);
        Chart started = LineViews.withStart(chart, chosen, start[0], start[1]);
        return aimed ? started.point("target", LineViews.TARGET, end[0], end[1]) : started;
    }

    private static Axis component(PrincipalPlane plane, int axis) {
        double percent = Math.rint(1000 * plane.share(axis)) / 10;
        return Axis.linear("component " + (axis + 1) + " (" + Digits.of(percent, 3) + "% of the variance)");
    }

    private static double[] project(PrincipalPlane plane, double[] point) {
        return new double[] {plane.coordinate(point, 0), plane.coordinate(point, 1)};
    }

    private static double[][] project(PrincipalPlane plane, double[][] rows) {
        double[][] path = new double[2][rows[0].length];
        for (int j = 0; j < rows[0].length; j++) {
            double[] point = project(plane, column(rows, j));
            path[0][j] = point[0];
            path[1][j] = point[1];
        }
        return path;
    }

    private static double[] column(double[][] rows, int index) {
        double[] column = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            column[i] = rows[i][index];
        }
        return column;
    }

    private static double[] divided(double[] values, double unit) {
        double[] quotients = new double[values.length];
        for (int j = 0; j < values.length; j++) {
            quotients[j] = values[j] / unit;
        }
        return quotients;
    }
}
