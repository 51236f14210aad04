package org.gramsteer.bench.internal.timing;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.gramsteer.io.internal.chart.Chart;
import org.gramsteer.io.internal.chart.Pen;

/** A quantity against the dimension, over several trials, with the p of the power law c·dᵖ that fits it best. */
final class Series {
    /** Below this dimension, costs that do not depend on it prevail. */
    static final int FIT_FROM = 32;

    private final NavigableMap<Integer, DoubleSummaryStatistics> trials = new TreeMap<>();

    void add(int dimension, double value) {
        trials.computeIfAbsent(dimension, d -> new DoubleSummaryStatistics()).accept(value);
    }

    NavigableMap<Integer, DoubleSummaryStatistics> trials() {
        return trials;
    }

    /** Returns the least-squares slope of log mean against log d from {@link #FIT_FROM} on; NaN without two points. */
    double exponent() {
        List<double[]> points = new ArrayList<>();
        trials.tailMap(FIT_FROM)
                .forEach((d, values) -> points.add(new double[] {Math.log(d), Math.log(values.getAverage())}));
        double center = points.stream().mapToDouble(p -> p[0]).sum() / points.size();
        return points.stream().mapToDouble(p -> (p[0] - center) * p[1]).sum()
                / points.stream().mapToDouble(p -> Math.pow(p[0] - center, 2)).sum();
    }

    /** Returns the exponent for people, or nothing if there is none. */
    String exponentText() {
        return Double.isNaN(exponent()) ? "" : String.format(Locale.ROOT, "%.2f", exponent());
    }

    /** Draws the mean, in a band from the least trial to the greatest. */
    void draw(Chart chart, String name, Pen pen) {
        double[] dimensions = trials.keySet().stream().mapToDouble(d -> d).toArray();
        chart.band(
                pen.color(), dimensions, each(DoubleSummaryStatistics::getMin), each(DoubleSummaryStatistics::getMax));
        String label = exponentText().isEmpty() ? name : name + " (p = " + exponentText() + ")";
        chart.series(label, pen, dimensions, each(DoubleSummaryStatistics::getAverage));
    }

    private double[] each(ToDoubleFunction<DoubleSummaryStatistics> statistic) {
        return trials.values().stream().mapToDouble(statistic).toArray();
    }
}
