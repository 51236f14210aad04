package org.gramsteer.io.internal.chart;

import java.util.List;
import org.gramsteer.io.internal.chart.Svg.Align;

/** An axis of names, one for each row or column. Where they do not all fit, it shows every so many. */
final class Categories {
    private static final double LARGEST_FONT = 11;

    private final String title;
    private final List<String> labels;
    private final int stride;
    private final double font;

    /** Fits names along a length, in a font no smaller than {@code leastFont}. */
    Categories(String title, List<String> names, double length, double leastFont) {
        this.title = title;
        labels = names.stream().map(Markup::shorten).toList();
        double pitch = length / Math.max(1, names.size());
        stride = pitch >= leastFont ? 1 : (int) Scale.roundStep(1.6 * LARGEST_FONT / pitch);
        font = Math.min(LARGEST_FONT, pitch * stride);
    }

    /** Returns the room that the names take across the axis, when they stand at right angles to it. */
    double breadth() {
        return Svg.widest(labels, font) + 27;
    }

    /** Returns the room that the names take below a plot of this width. */
    double depth(double width) {
        return fitSideBySide(width) ? Scale.DEPTH : breadth();
    }

    void drawLeft(Svg svg, Box plot) {
        for (int i = stride - 1; i < labels.size(); i += stride) {
            double y = plot.y() + plot.height() * (i + 0.5) / labels.size();
            svg.line(plot.x() - 3, y, plot.x(), y, Palette.INK);
            svg.text(plot.x() - 6, y, Align.END).set("font-size", font).say(labels.get(i));
        }
        svg.turnedText(plot.x() - breadth() + 8, plot.y() + plot.height() / 2, Align.MIDDLE, 90)
                .say(title);
    }

    void drawBelow(Svg svg, Box plot) {
        boolean level = fitSideBySide(plot.width());
        for (int i = stride - 1; i < labels.size(); i += stride) {
            double x = plot.x() + plot.width() * (i + 0.5) / labels.size();
            svg.line(x, plot.bottom(), x, plot.bottom() + 3, Palette.INK);
            (level
                            ? svg.text(x, plot.bottom() + 13, Align.MIDDLE)
                            : svg.turnedText(x, plot.bottom() + 6, Align.END, 90))
                    .set("font-size", font)
                    .say(labels.get(i));
        }
        svg.text(plot.x() + plot.width() / 2, plot.bottom() + depth(plot.width()) - 8, Align.MIDDLE)
                .say(title);
    }

    private boolean fitSideBySide(double width) {
        return Svg.widest(labels, font) + 4 <= stride * width / labels.size();
    }
}
