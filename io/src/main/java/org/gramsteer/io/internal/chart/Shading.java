package org.gramsteer.io.internal.chart;

import java.util.Arrays;

/** The colours of a heat map's values, and the bar that explains them. */
public final class Shading {
    private static final int LEVELS = 255;
    private static final int GREY = 0xb4b4b4;
    private static final int ORANGE = 0xf08a4b;
    private static final double BAR = 11;

    private final Scale scale;
    private final int[] colors = new int[LEVELS + 1];

    private Shading(Scale scale, Palette ramp, int missing) {
        this.scale = scale;
        Arrays.setAll(colors, level -> level == LEVELS ? missing : ramp.rgb(level / (LEVELS - 1.0)));
    }

    /** Returns colours from pale to dark over the range of some values, and orange for NaN. */
    public static Shading ofMagnitudes(Axis axis, double[][] values) {
        return new Shading(extent(axis, values).scale(0), Palette.SEQUENTIAL, ORANGE);
    }

    /** Returns colours that are white at zero, and that span some values on either side. NaN is grey. */
    public static Shading ofSigned(String quantity, double[][] values) {
        Extent extent = extent(Axis.linear(quantity), values);
        double largest = Math.max(-extent.low, extent.high);
        double reach = largest > 1e-280 ? largest : 1;
        return new Shading(new Scale(Axis.linear(quantity), -reach, reach), Palette.DIVERGING, GREY);
    }

    private static Extent extent(Axis axis, double[][] values) {
        var extent = new Extent(axis);
        for (double[] row : values) {
            extent.include(row);
        }
        return extent;
    }

    /** Returns a value's colour, which is that of the nearer end if it is out of range. */
    int rgb(double value) {
        return colors[level(value)];
    }

    /** Fills a box with a picture that has one pixel for each value. */
    void paint(Svg svg, Box box, double[][] values) {
        byte[][] rows = new byte[values.length][values[0].length];
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < rows[i].length; j++) {
                rows[i][j] = (byte) level(values[i][j]);
            }
        }
        picture(svg, box, rows);
    }

    /** Returns the room that a bar of this height takes. */
    double breadth(double height) {
        return BAR + scale.breadth(height);
    }

    void drawBar(Svg svg, double x, double y, double height) {
        byte[][] rows = new byte[LEVELS][];
        Arrays.setAll(rows, i -> new byte[] {(byte) (LEVELS - 1 - i)});
        var bar = new Box(x, y, BAR, height);
        picture(svg, bar, rows);
        scale.drawRight(svg, bar);
    }

    private void picture(Svg svg, Box box, byte[][] rows) {
        svg.tag("image").set(box).set("preserveAspectRatio", "none").set("style", "image-rendering:pixelated");
        svg.raw(" href=\"").raw(Png.uri(rows, colors)).raw("\"").end();
        svg.outline(box);
    }

    private int level(double value) {
        if (Double.isNaN(value)) {
            return LEVELS;
        }
        double fraction = scale.fraction(value);
        double within = Double.isNaN(fraction) ? (value > 0 ? 1 : 0) : Math.max(0, Math.min(1, fraction));
        return (int) Math.round(within * (LEVELS - 1));
    }
}
