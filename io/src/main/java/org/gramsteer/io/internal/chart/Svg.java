package org.gramsteer.io.internal.chart;

import java.util.List;

/** SVG elements, appended in order. Coordinates are pixels, with y downward. */
final class Svg {
    static final double FONT = 12;

    /** Browsers drop a path that has a larger coordinate. */
    private static final double FARTHEST = 1e5;

    /** Which point of a text lies at its position. */
    enum Align {
        START,
        MIDDLE,
        END
    }

    private final StringBuilder text = new StringBuilder();

    /** Estimates the width of a text, from the proportions of Helvetica. */
    static double width(String label, double size) {
        double ems = 0;
        for (int i = 0; i < label.length(); i++) {
            char c = label.charAt(i);
            boolean wide = c >= 0x2000 || "mwMW%@".indexOf(c) >= 0;
            ems += wide ? 1 : " .,:'()|-fijlrtI".indexOf(c) >= 0 ? 0.33 : c >= 'A' && c <= 'Z' ? 0.72 : 0.58;
        }
        return ems * size;
    }

    static double widest(List<String> labels, double size) {
        double widest = 0;
        for (String label : labels) {
            widest = Math.max(widest, width(label, size));
        }
        return widest;
    }

    /** Begins a tag. Attributes follow, and then {@link #end} or {@link #content}. */
    Svg tag(String name) {
        return raw("<").raw(name);
    }

    Svg set(String attribute, String value) {
        return raw(" ").raw(attribute).raw("=\"").raw(Markup.escape(value)).raw("\"");
    }

    Svg set(String attribute, double value) {
        return raw(" ").raw(attribute).raw("=\"").number(value).raw("\"");
    }

    Svg set(Box box) {
        return set("x", box.x()).set("y", box.y()).set("width", box.width()).set("height", box.height());
    }

    /** Ends a tag that has no content. */
    void end() {
        raw("/>\n");
    }

    /** Ends a tag whose content follows, up to {@link #close}. */
    Svg content() {
        return raw(">");
    }

    void close(String name) {
        raw("</").raw(name).raw(">\n");
    }

    Svg raw(String markup) {
        text.append(markup);
        return this;
    }

    /** Appends a number to two decimals. */
    Svg number(double value) {
        long hundredths = Math.round(100 * Math.max(-FARTHEST, Math.min(FARTHEST, value)));
        long fraction = Math.abs(hundredths) % 100;
        text.append(hundredths < 0 ? "-" : "").append(Math.abs(hundredths) / 100);
        if (fraction > 0) {
            text.append(fraction < 10 ? ".0" : ".").append(fraction);
        }
        return this;
    }

    /** Begins a path through points, which breaks off wherever one is not finite. */
    Svg path(double[] x, double[] y) {
        raw("<path d=\"");
        boolean drawing = false;
        for (int i = 0; i < x.length; i++) {
            boolean finite = Double.isFinite(x[i] + y[i]);
            if (finite) {
                raw(drawing ? " " : "M").number(x[i]).raw(",").number(y[i]);
            }
            drawing = finite;
        }
        return raw("\"");
    }

    void line(double x1, double y1, double x2, double y2, String color) {
        path(new double[] {x1, x2}, new double[] {y1, y2})
                .set("stroke", color)
                .set("stroke-width", 0.8)
                .end();
    }

    void fill(Box box, String color) {
        tag("rect").set(box).set("fill", color).end();
    }

    void outline(Box box) {
        tag("rect")
                .set(box)
                .set("fill", "none")
                .set("stroke", Palette.INK)
                .set("stroke-width", 0.8)
                .end();
    }

    /** Begins a text that is centred vertically on y. Attributes may follow, and then {@link #say}. */
    Svg text(double x, double y, Align align) {
        tag("text").set("x", x).set("y", y).set("dy", ".35em");
        return align == Align.START ? this : set("text-anchor", align == Align.END ? "end" : "middle");
    }

    /** Begins a text that is turned anticlockwise about its position. */
    Svg turnedText(double x, double y, Align align, double degrees) {
        text(x, y, align).raw(" transform=\"rotate(").number(-degrees);
        return raw(" ").number(x).raw(" ").number(y).raw(")\"");
    }

    void say(String label) {
        content().raw(Markup.escape(label)).close("text");
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
