/**
 * Figures as SVG text, which stands alone or inside a page. A {@link org.gramsteer.io.internal.chart.Figure} is a grid
 * of panels: charts, bars and heat maps.
 *
 * <pre>{@code
 * var chart = new Chart(Axis.counting("iteration"), Axis.log("error"))
 *         .series("general", Pen.line(Palette.BLUE).with(Marker.CIRCLE), steps, errors);
 * String svg = new Figure(1, 420, 300).add("Convergence", chart).svg();
 * }</pre>
 *
 * <p>Nothing here uses AWT, which needs fonts and native libraries that servers often lack.
 */
@NullMarked
package org.gramsteer.io.internal.chart;

import org.jspecify.annotations.NullMarked;
