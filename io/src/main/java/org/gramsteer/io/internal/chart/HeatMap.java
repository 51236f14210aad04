package org.gramsteer.io.internal.chart;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.gramsteer.io.internal.chart.Svg.Align;

/** Many series as rows of colour along one axis. */
public final class HeatMap extends Panel {
    private static final double GAP = 8;
    private static final double STRIP = 14;

    private final Axis along;
    private final String rowTitle;
    private final List<String> names;
    private final double[][] rows;
    private final Shading shading;
    private String stripTitle = "";
    private double[][] strip = {};

    /** Each row holds evenly spaced values between the ends of an axis, which must be set. Names are optional. */
    public HeatMap(Axis along, String rowTitle, List<String> names, double[][] rows, Shading shading) {
        this.along = along;
        this.rowTitle = rowTitle;
        this.names = names;
        this.rows = rows;
        this.shading = shading;
    }

    /** Adds a narrow column on the right, with one value for each row. Without values there is none. */
    public HeatMap beside(String title, double[] values) {
        stripTitle = title;
        strip = Arrays.stream(values).mapToObj(value -> new double[] {value}).toArray(double[][]::new);
        return this;
    }

    @Override
    Map<String, Pen> keys() {
        return along.timeMarks().keys();
    }

    @Override
    void draw(Svg svg, Box box) {
        double top = 7 + along.timeMarks().height();
        double height = box.height() - top - Scale.DEPTH;
        var labels = new Categories(rowTitle, names, height, 9);
        double stripRoom = strip.length > 0 ? GAP + STRIP + GAP : 0;
        Box plot = box.inset(labels.breadth(), top, stripRoom + GAP + shading.breadth(height), Scale.DEPTH);
        shading.paint(svg, plot, rows);
        labels.drawLeft(svg, plot);
        Scale time = new Extent(along).scale(0);
        time.drawBelow(svg, plot, false);
        along.timeMarks().draw(svg, time, plot);
        if (strip.length > 0) {
            shading.paint(svg, new Box(plot.right() + GAP, plot.y(), STRIP, height), strip);
            svg.turnedText(plot.right() + GAP + STRIP / 2, plot.bottom() + 5, Align.END, 90)
                    .set("font-size", 11)
                    .say(stripTitle);
        }
        shading.drawBar(svg, plot.right() + stripRoom + GAP, plot.y(), height);
    }
}
