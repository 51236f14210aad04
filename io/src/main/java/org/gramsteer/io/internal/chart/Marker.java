package org.gramsteer.io.internal.chart;

/** The symbol at each point of a series. */
public enum Marker {
    NONE("", false),
    CIRCLE("m-3,0a3,3 0 1 0 6,0a3,3 0 1 0-6,0", true),
    SQUARE("m-2.8,-2.8h5.6v5.6h-5.6z", true),
    TRIANGLE("m0,-4l3.8,6.6h-7.6z", true),
    DIAMOND("m0,-4l4,4-4,4-4,-4z", true),
    RING("m-5,0a5,5 0 1 0 10,0a5,5 0 1 0-10,0", false),
    CROSS("m-4,-4l8,8m0,-8l-8,8", false);

    private final String outline;
    private final boolean filled;

    Marker(String outline, boolean filled) {
        this.outline = outline;
        this.filled = filled;
    }

    void draw(Svg svg, double[] x, double[] y, String color) {
        if (this == NONE) {
            return;
        }
        svg.raw("<path d=\"");
        for (int i = 0; i < x.length; i++) {
            if (Double.isFinite(x[i] + y[i])) {
                svg.raw("M").number(x[i]).raw(",").number(y[i]).raw(outline);
            }
        }
        svg.raw("\"").set("fill", filled ? color : "none");
        svg.set("stroke", filled ? "none" : color).set("stroke-width", 1.8).end();
    }
}
