package org.gramsteer.io.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramsteer.io.internal.chart.Axis;
import org.gramsteer.io.internal.chart.Chart;
import org.gramsteer.io.internal.chart.Figure;
import org.gramsteer.io.internal.chart.Marker;
import org.gramsteer.io.internal.chart.Palette;
import org.gramsteer.io.internal.chart.Pen;
import org.gramsteer.io.internal.output.Digits;
import org.gramsteer.io.internal.report.Page.Tone;
import org.gramsteer.io.internal.table.Names;

/** The report of a parameter sweep, or that across the sweeps of a study's subjects. */
public final class SweepReport {
    /** With more curves the colours repeat, so a legend would mislead. */
    private static final int MAX_NAMED_CURVES = 6;

    /** More curves fill a panel with ink. */
    private static final int MAX_CURVES = 100;

    /** More markers on a curve hide its line. */
    private static final int MAX_MARKERS = 60;

    /** An axis is logarithmic when its largest value is this many times the median, and all are positive. */
    private static final double LOG_RATIO = 20;

    /** Figures that agree to this fraction would draw the same picture. */
    private static final double SAME_FIGURE = 1e-6;

    private final List<SweepCurves> drawn = new ArrayList<>();
    private final List<String> subjects = new ArrayList<>();
    private final List<Double> meanCosts = new ArrayList<>();
    private final List<String> refused = new ArrayList<>();
    private long transfers;
    private long reached;
    private long curves;

    /** Returns the text of one sweep's {@code report.html}. */
    public static String of(SweepCurves sweep) {
        var report = new SweepReport();
        report.add(sweep);
        String subject = sweep.parameter().isEmpty() ? "One transfer" : Digits.count(sweep.size(), "combination");
        var page = new Page(sweep.title(), subject);
        report.addVerdict(page);
        if (sweep.parameter().isEmpty() && report.reached > 0) {
            Map<String, Object> facts = new LinkedHashMap<>();
            sweep.quantities().forEach((name, figures) -> facts.put(name, figures[0][0]));
            page.facts(facts);
        } else {
            addCosts(page, "cost", sweep.costs());
        }
        return report.finish(page, false);
    }

    /** Adds a subject. Only the curves that will be drawn are kept. */
    public void add(SweepCurves sweep) {
        if (curves < MAX_CURVES) {
            drawn.add(sweep);
        }
        double[] costs = sweep.costs();
        subjects.add(sweep.title());
        meanCosts.add(Arrays.stream(costs).average().orElse(Double.NaN));
        transfers += sweep.size();
        reached += costs.length;
        curves += sweep.labels().size();
    }

    /** Notes a subject that could not be run. */
    public void addRefused(String subject) {
        refused.add(subject);
    }

    /** Returns the text of a study's {@code report.html}, once it has a subject. */
    public String ofStudy(String title) {
        var page = new Page(title, StudyReport.OPENING + Digits.count(subjects.size() + refused.size(), "subject"));
        addVerdict(page);
        if (reached > 0) {
            String quantity = transfers > subjects.size() ? "mean cost" : "cost";
            double[] costs = meanCosts.stream().mapToDouble(Double::doubleValue).toArray();
            addCosts(page, quantity, costs);
            var ranking = new Ranking(quantity, subjects, costs);
            var figure = new Figure(2, Page.WIDTH / 2, 280).add("The costliest subjects", ranking.largest());
            if (!ranking.showsAll()) {
                figure.add("Every subject", ranking.all("subject, in the order of sweep.csv"));
            }
            page.heading("Cost by subject")
                    .figure(figure, "The numbers are in sweep.csv, and each subject's folder has a report of its own.");
        }
        return finish(page, true);
    }

    private void addVerdict(Page page) {
        if (reached == transfers && refused.isEmpty()) {
            page.verdict(Tone.GOOD, "Every target was reached.", "");
            return;
        }
        page.verdict(
                Tone.BAD,
                reached + " of " + Digits.count(transfers, "transfer") + " reached the target.",
                (refused.isEmpty() ? "" : "Could not be run: " + Names.list(refused) + ". ")
                        + (reached == transfers
                                ? ""
                                : "A miss is left out of every curve and mean; transitions.csv has its cause."));
    }

    private static void addCosts(Page page, String quantity, double[] costs) {
        double[] sorted = Arrays.stream(costs).filter(Double::isFinite).sorted().toArray();
        if (sorted.length > 0) {
            Map<String, Object> facts = new LinkedHashMap<>();
            facts.put("least " + quantity, sorted[0]);
            facts.put("median", (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2);
            facts.put("greatest", sorted[sorted.length - 1]);
            page.facts(facts);
        }
    }

    private String finish(Page page, boolean bySubject) {
        SweepCurves first = drawn.get(0);
        if (!first.parameter().isEmpty() && reached > 0) {
            List<String> shown =
                    first.quantities().keySet().stream().filter(this::saysMore).toList();
            int columns = Math.min(2, shown.size());
            var figure = new Figure(columns, Page.WIDTH / columns, 320).withSharedLegend();
            shown.forEach(quantity -> figure.add(quantity, chart(quantity, bySubject)));
            String each = bySubject ? "each subject" : "each combination of the other parameters";
            page.heading("Along " + first.parameter())
                    .figure(
                            figure,
                            (curves > 1 ? "There is a curve for " + each + ". " : "")
                                    + (curves > MAX_CURVES ? "The first " + MAX_CURVES + " are drawn. " : "")
                                    + "The numbers are in sweep.csv.");
        }
        return page.heading("Settings").facts(first.settings()).finish();
    }

    /** The energy is left out where it is the cost, and any other figure where it changes along no curve. */
    private boolean saysMore(String quantity) {
        if (quantity.equals(SweepCurves.COST)) {
            return true;
        }
        double[] figures = all(quantity);
        double[] costs = all(SweepCurves.COST);
        boolean changes = drawn.stream()
                .flatMap(sweep -> Arrays.stream(sweep.quantity(quantity)))
                .map(curve -> Arrays.stream(curve).filter(Double::isFinite).toArray())
                .anyMatch(curve -> Arrays.stream(curve).anyMatch(figure -> differ(figure, curve[0])));
        return changes
                && (figures.length != costs.length
                        || IntStream.range(0, costs.length).anyMatch(i -> differ(figures[i], costs[i])));
    }

    private static boolean differ(double a, double b) {
        return Math.abs(a - b) > SAME_FIGURE * Math.abs(b);
    }

    private double[] all(String quantity) {
        return drawn.stream()
                .flatMap(sweep -> Arrays.stream(sweep.quantity(quantity)))
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .toArray();
    }

    private Chart chart(String quantity, boolean bySubject) {
        SweepCurves first = drawn.get(0);
        var chart = new Chart(axis(first.parameter(), first.values()), axis(quantity, all(quantity)));
        int count = 0;
        for (SweepCurves sweep : drawn) {
            double[][] figures = sweep.quantity(quantity);
            for (int i = 0; i < figures.length && count < MAX_CURVES; i++, count++) {
                String label = sweep.labels().get(i);
                String name = !bySubject ? label : label.isEmpty() ? sweep.title() : sweep.title() + ", " + label;
                Pen pen = curves <= MAX_NAMED_CURVES
                        ? Pen.line(Palette.series(count))
                        : Pen.line(Palette.BLUE).thin();
                if (figures[i].length > 0) {
                    chart.series(
                            curves <= MAX_NAMED_CURVES ? name : "",
                            sweep.values().length <= MAX_MARKERS ? pen.with(Marker.CIRCLE) : pen,
                            sweep.values(),
                            figures[i]);
                }
            }
        }
        return chart;
    }

    private static Axis axis(String label, double[] values) {
        double[] sorted = DoubleStream.of(values).sorted().toArray();
        boolean skewed = sorted.length > 0
                && sorted[0] > 0
                && sorted[sorted.length - 1] > LOG_RATIO * sorted[(sorted.length - 1) / 2];
        return skewed ? Axis.log(label) : Axis.linear(label);
    }
}
