package org.gramsteer.io.internal.chart;

import java.util.List;
import org.gramsteer.io.internal.chart.Svg.Align;
import org.gramsteer.io.internal.output.Digits;

/** Horizontal bars from zero, each with its label before it and its value after it. */
public final class Bars extends Panel {
    private static final double TALLEST_ROW = 34;
    private static final double FONT = 11;
    private static final double VALUE_ROOM = 48;

    private final Axis axis;
    private final List<String> labels;
    private final double[] values;

    /** The values are not negative. One that is not finite has no bar. */
    public Bars(String quantity, List<String> labels, double[] values) {
        this.axis = Axis.linear(quantity).between(0, Double.NaN);
        this.labels = labels.stream().map(Markup::shorten).toList();
        this.values = values;
    }

    @Override
    void draw(Svg svg, Box box) {
        double font = Math.min(FONT, FONT * 0.45 * box.width() / Svg.widest(labels, FONT));
        Box plot = box.inset(Math.max(30, Svg.widest(labels, font) + 10), 7, VALUE_ROOM, Scale.DEPTH);
        Scale scale = new Extent(axis).include(values).scale(0.01);
        scale.drawBelow(svg, plot, false);
        double row = Math.min(TALLEST_ROW, plot.height() / values.length);
        double top = plot.y() + (plot.height() - row * values.length) / 2;
        for (int i = 0; i < values.length; i++) {
            double middle = top + (i + 0.5) * row;
            double length = plot.width() * scale.fraction(values[i]);
            length = length > 0 ? length : 0;
            svg.fill(new Box(plot.x(), middle - 0.36 * row, length, 0.72 * row), Palette.BLUE);
            svg.text(plot.x() - 6, middle, Align.END).set("font-size", font).say(labels.get(i));
            svg.text(plot.x() + length + 4, middle, Align.START)
                    .set("font-size", 10)
                    .say(Digits.of(values[i], 3));
        }
        svg.line(plot.x(), plot.y(), plot.x(), plot.bottom(), Palette.INK);
        svg.line(plot.x(), plot.bottom(), plot.right(), plot.bottom(), Palette.INK);
    }
}
