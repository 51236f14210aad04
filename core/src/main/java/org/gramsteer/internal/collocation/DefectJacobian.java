package org.gramsteer.internal.collocation;

import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.nlp.SparseJacobian;

/** The derivatives of an interval's defects Σ Dₗ xₗ − h f(t, x, u). */
final class DefectJacobian {
    private final VariableLayout layout;
    private final PathSamples samples;
    private final TimeSensitivities times;
    private final StiffScaling stiff;
    private final RowTemplate[] templates;

    /** At each point, the entry that each derivative of the rates goes to, or −1 if it is by t. */
    private final int[][] places;

    DefectJacobian(VariableLayout layout, PathSamples samples, TimeSensitivities times, StiffScaling stiff) {
        this.layout = layout;
        this.samples = samples;
        this.times = times;
        this.stiff = stiff;
        SampledMap rates = samples.rates;
        templates = new RowTemplate[layout.stages()];
        places = new int[templates.length][rates.columns.length];
        for (int point = 0; point < templates.length; point++) {
            templates[point] = template(point);
            for (int i = 0; i < layout.states(); i++) {
                for (int at = rates.starts[i]; at < rates.starts[i + 1]; at++) {
                    places[point][at] = rates.columns[at] == Arguments.TIME
                            ? -1
                            : templates[point].pattern.find(i, layout.of(point + 1, rates.columns[at]));
                }
            }
        }
    }

    private RowTemplate template(int point) {
        SampledMap rates = samples.rates;
        var rows = new RowTemplate.Builder(layout.unknownTime(times.count));
        for (int i = 0; i < layout.states(); i++) {
            for (int node = 0; node <= layout.stages(); node++) {
                rows.add(layout.state(node) + i, layout.radau().slopes[point][node]);
            }
            for (int at = rates.starts[i]; at < rates.starts[i + 1]; at++) {
                if (rates.columns[at] != Arguments.TIME) {
                    rows.add(layout.of(point + 1, rates.columns[at]), 0);
                }
            }
            for (int p = 0; p < times.count; p++) {
                rows.add(layout.unknownTime(p), 0);
            }
            rows.endRow();
        }
        return rows.build();
    }

    void add(int interval, SparseJacobian jacobian) {
        double h = samples.widths[interval];
        for (int point = 0; point < templates.length; point++) {
            int sample = interval * templates.length + point;
            double[] slopes = samples.rates.jacobians[sample];
            double[] entries = templates[point].entries();
            int[] own = places[point];
            for (int at = 0; at < own.length; at++) {
                if (own[at] >= 0) {
                    entries[own[at]] -= h * slopes[at];
                }
            }
            if (times.count > 0) {
                setByTimes(interval, point, entries);
            }
            jacobian.addRows(interval, templates[point].pattern, entries);
            stiff.toRows(sample, jacobian);
        }
    }

    /** The unknown times are the last columns of each row. */
    private void setByTimes(int interval, int point, double[] entries) {
        int sample = interval * templates.length + point;
        double[] ofNode = times.ofNode[samples.node(interval, point + 1)];
        for (int i = 0; i < layout.states(); i++) {
            double byTime = samples.widths[interval] * samples.rates.slope(sample, i, Arguments.TIME);
            int first = templates[point].pattern.starts()[i + 1] - times.count;
            for (int p = 0; p < times.count; p++) {
                entries[first + p] = -times.ofWidth[interval][p] * samples.rates.values[sample][i] - byTime * ofNode[p];
            }
        }
    }
}
