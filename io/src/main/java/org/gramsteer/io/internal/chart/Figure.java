package org.gramsteer.io.internal.chart;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gramsteer.io.internal.chart.Svg.Align;

/** Titled panels in a grid, lettered if there are several, each with its legend or all with one. */
public final class Figure {
    private static final double TITLE = 22;
    private static final double GAP = 14;
    private static final double INDENT = 18;

    private final int columns;
    private final double panelWidth;
    private final double panelHeight;
    private final List<String> titles = new ArrayList<>();
    private final List<Panel> panels = new ArrayList<>();
    private boolean sharesLegend;

    /** Begins a figure. A panel's size, in pixels, covers its axes but not its title or legend. */
    public Figure(int columns, double panelWidth, double panelHeight) {
        this.columns = columns;
        this.panelWidth = panelWidth;
        this.panelHeight = panelHeight;
    }

    /** Adds a panel. Rows fill from the left. */
    public Figure add(String title, Panel panel) {
        titles.add(title);
        panels.add(panel);
        return this;
    }

    /** Puts one legend above all the panels, in place of one above each. */
    public Figure withSharedLegend() {
        sharesLegend = true;
        return this;
    }

    /** Returns an {@code svg} element, which is also a whole file in UTF-8. */
    public String svg() {
        double width = columns * (panelWidth + GAP) - GAP;
        var body = new Svg();
        double y = sharesLegend ? drawSharedLegend(body, width) : 0;
        for (int first = 0; first < panels.size(); first += columns) {
            y = drawRow(body, first, y) + (first + columns < panels.size() ? GAP : 2);
        }
        var svg = new Svg().tag("svg").set("xmlns", "http://www.w3.org/2000/svg");
        svg.set("width", width)
                .set("height", y)
                .raw(" viewBox=\"0 0 ")
                .number(width)
                .raw(" ")
                .number(y)
                .raw("\"");
        svg.set("font-family", "Helvetica, Arial, sans-serif")
                .set("font-size", Svg.FONT)
                .set("fill", Palette.INK);
        svg.set("stroke-linejoin", "round").set("role", "img").set("aria-label", String.join("; ", titles));
        svg.content().fill(new Box(0, 0, width, y), "#ffffff");
        svg.raw(body.toString()).close("svg");
        return svg.toString();
    }

    private double drawSharedLegend(Svg svg, double width) {
        Map<String, Pen> keys = new LinkedHashMap<>();
        panels.forEach(panel -> keys.putAll(panel.keys()));
        var legend = new Legend(keys, width);
        legend.draw(svg, 1, 0);
        return legend.height() + (keys.isEmpty() ? 0 : 6);
    }

    /** Draws the row that begins with a panel, and returns where it ends. */
    private double drawRow(Svg svg, int first, double top) {
        List<Panel> row = panels.subList(first, Math.min(first + columns, panels.size()));
        double legends = 0;
        for (int i = 0; i < row.size(); i++) {
            double left = i * (panelWidth + GAP);
            var legend = new Legend(sharesLegend ? Map.of() : row.get(i).keys(), panelWidth - INDENT);
            drawTitle(svg, first + i, left, top + TITLE / 2);
            legend.draw(svg, left + INDENT, top + TITLE);
            legends = Math.max(legends, legend.height());
        }
        for (int i = 0; i < row.size(); i++) {
            row.get(i).draw(svg, new Box(i * (panelWidth + GAP), top + TITLE + legends, panelWidth, panelHeight));
        }
        return top + TITLE + legends + panelHeight;
    }

    private void drawTitle(Svg svg, int index, double left, double y) {
        if (panels.size() > 1) {
            svg.text(left + 1, y, Align.START).set("font-size", 14).set("font-weight", "bold");
            svg.say(Character.toString('a' + index % 26));
        }
        svg.text(left + INDENT, y, Align.START).set("font-size", 13).say(titles.get(index));
    }
}
