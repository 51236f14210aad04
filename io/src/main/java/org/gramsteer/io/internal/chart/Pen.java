package org.gramsteer.io.internal.chart;

/**
 * How a series looks.
 *
 * @param width of its line, which is 0 for markers alone
 * @param dashes an SVG dash array, or empty for a solid line
 */
public record Pen(String color, double width, String dashes, Marker marker) {
    /** Returns a solid line. */
    public static Pen line(String color) {
        return new Pen(color, 1.8, "", Marker.NONE);
    }

    /** Returns markers with no line. */
    public static Pen points(String color, Marker marker) {
        return new Pen(color, 0, "", marker);
    }

    public Pen dashed() {
        return new Pen(color, width, "5 3", marker);
    }

    public Pen dotted() {
        return new Pen(color, width, "1.5 2.5", marker);
    }

    public Pen thin() {
        return new Pen(color, 1.2, dashes, marker);
    }

    public Pen with(Marker symbol) {
        return new Pen(color, width, dashes, symbol);
    }

    void draw(Svg svg, double[] x, double[] y) {
        stroke(svg, x, y);
        marker.draw(svg, x, y, color);
    }

    void stroke(Svg svg, double[] x, double[] y) {
        if (width > 0) {
            svg.path(x, y).set("fill", "none").set("stroke", color).set("stroke-width", width);
            (dashes.isEmpty() ? svg : svg.set("stroke-dasharray", dashes)).end();
        }
    }
}
