package org.gramsteer.io.internal.chart;

import java.util.Map;

/** One cell of a {@link Figure}. */
public abstract class Panel {
    Panel() {}

    /** Draws within a box, axes and labels included. */
    abstract void draw(Svg svg, Box box);

    /** Returns the entries for a legend, by name and in order. */
    Map<String, Pen> keys() {
        return Map.of();
    }
}
