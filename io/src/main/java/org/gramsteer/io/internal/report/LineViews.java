package org.gramsteer.io.internal.report;

import java.util.List;
import org.gramsteer.api.Problem;
import org.gramsteer.io.internal.chart.Axis;
import org.gramsteer.io.internal.chart.Chart;
import org.gramsteer.io.internal.chart.Figure;
import org.gramsteer.io.internal.chart.Marker;
import org.gramsteer.io.internal.chart.Markup;
import org.gramsteer.io.internal.chart.Palette;
import org.gramsteer.io.internal.chart.Pen;

/** The curves of a small system. Each has a panel of its own, since each may have a unit of its own. */
record LineViews(Problem problem, Motions motions) {
    static final Pen STEERED = Pen.line(Palette.BLUE);
    static final Pen FREE = Pen.line(Palette.GREY).thin().dashed();
    private static final Pen START = Pen.points(Palette.INK, Marker.CIRCLE);
    private static final Pen TARGET = Pen.points(Palette.VERMILION, Marker.RING);
    static final Pen CONTROL = Pen.line(Palette.GREEN);
    private static final Pen LIMIT = Pen.line(Palette.VERMILION).thin().dotted();

    void addStates(Page page) {
        List<String> names = problem.system().states();
        double[] start = problem.start();
        boolean hasPlane = names.size() == 2 || names.size() == 3 || names.size() == 5;
        Figure figure = grid(names.size() + (hasPlane ? 1 : 0));
        for (int i = 0; i < names.size(); i++) {
            figure.add(
                    Markup.shorten(names.get(i)),
                    overTime()
                            .aside("free motion", FREE, motions.times(), motions.free()[i])
                            .series("steered", STEERED, motions.times(), motions.steered()[i])
                            .point("start", START, motions.start(), start[i])
                            .point("target", TARGET, motions.end(), motions.target()[i]));
        }
        if (hasPlane) {
            Axis x = Axis.linear(Markup.shorten(names.get(0)));
            Axis y = Axis.linear(Markup.shorten(names.get(1)));
            figure.add("The path", plane(new Chart(x, y), motions.steered(), motions.free(), start, motions.target()));
        }
        page.figure(figure, "Each state under the control, and under none (the free motion)." + motions.remark());
    }

    void addControls(Page page) {
        List<String> names = problem.system().inputs();
        double[] horizon = {motions.start(), motions.end()};
        Figure figure = grid(names.size());
        for (int i = 0; i < names.size(); i++) {
            Chart chart = overTime().series("", CONTROL, motions.times(), motions.control()[i]);
            for (double limit : new double[] {problem.lowerLimits()[i], problem.upperLimits()[i]}) {
                if (Double.isFinite(limit)) {
                    chart.aside("limit", LIMIT, horizon, new double[] {limit, limit});
                }
            }
            figure.add(Markup.shorten(names.get(i)), chart);
        }
        page.figure(figure, "Each input over time. The numbers are in control.csv.");
    }

    /** Draws both motions and both ends in the plane of their first two components. */
    static Chart plane(Chart chart, double[][] steered, double[][] free, double[] start, double[] target) {
        int middle = steered[0].length / 2;
        return chart.aside("free motion", FREE, free[0], free[1])
                .series("steered", STEERED, steered[0], steered[1])
                .arrow(STEERED, steered[0][middle - 1], steered[1][middle - 1], steered[0][middle], steered[1][middle])
                .point("start", START, start[0], start[1])
                .point("target", TARGET, target[0], target[1]);
    }

    private Chart overTime() {
        return new Chart(Axis.linear("time").between(motions.start(), motions.end()), Axis.linear(""));
    }

    private static Figure grid(int panels) {
        int columns = panels == 4 ? 2 : Math.min(panels, 3);
        return new Figure(columns, Page.WIDTH / columns, panels <= 3 ? 240 : 200).withSharedLegend();
    }
}
