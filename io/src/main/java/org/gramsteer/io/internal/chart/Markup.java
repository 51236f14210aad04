package org.gramsteer.io.internal.chart;

/** Makes users' text safe and short enough for HTML and SVG. */
public final class Markup {
    private static final int LONGEST_LABEL = 40;

    private Markup() {}

    /** Returns text that stays text in an element or an attribute. What XML forbids becomes a space. */
    public static String escape(String text) {
        var safe = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '&' -> safe.append("&amp;");
                case '<' -> safe.append("&lt;");
                case '>' -> safe.append("&gt;");
                case '"' -> safe.append("&quot;");
                default -> safe.append(c < ' ' || c >= 0xFFFE ? ' ' : c);
            }
        }
        return safe.toString();
    }

    /** Returns a label without its middle if it is long. Regions' names often differ only at one end. */
    public static String shorten(String label) {
        if (label.codePointCount(0, label.length()) <= LONGEST_LABEL) {
            return label;
        }
        return label.substring(0, label.offsetByCodePoints(0, LONGEST_LABEL / 2)) + "…"
                + label.substring(label.offsetByCodePoints(label.length(), 1 - LONGEST_LABEL / 2));
    }
}
