package org.gramsteer.internal.collocation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.nlp.SparseJacobian;
import org.gramsteer.internal.ocp.PathFunctions;

/** The derivatives of an interval's rows for the requirements along the way. Those of a limit are constant. */
final class RequirementJacobian {
    /** A derivative of one of the maps at a node, and the entry that a multiple of it goes to: for t, the first of the unknown times'. */
    private record SlopeTerm(SampledMap map, int node, int derivative, double weight, int entry) {}

    private final VariableLayout layout;
    private final RowLayout rows;
    private final PathSamples samples;
    private final TimeSensitivities times;
    private final RowTemplate template;
    /** The limits whose rows are the negatives of those before them, and need no entries. */
    private final int[] lowerLimits;

    private final SlopeTerm[] terms;

    /** Takes samples that have been differentiated. */
    RequirementJacobian(VariableLayout layout, RowLayout rows, PathSamples samples, TimeSensitivities times) {
        this.layout = layout;
        this.rows = rows;
        this.samples = samples;
        this.times = times;
        var builder = new RowTemplate.Builder(layout.unknownTime(times.count));
        for (int r = 0; r < rows.along.length; r++) {
            for (double[] combination : rows.combinations[r]) {
                if (rows.followsUpperLimit(r)) {
                    builder.endRow();
                } else {
                    addRow(rows.along[r].output(), combination, builder);
                }
            }
        }
        template = builder.build();
        lowerLimits = IntStream.range(0, rows.along.length)
                .filter(rows::followsUpperLimit)
                .toArray();
        List<SlopeTerm> found = new ArrayList<>();
        for (int r = 0, row = 0; r < rows.along.length; r++) {
            for (double[] combination : rows.combinations[r]) {
                addTerms(rows.along[r].output(), combination, row++, found);
            }
        }
        terms = found.toArray(new SlopeTerm[0]);
    }

    private void addRow(PathFunctions.Output output, double[] combination, RowTemplate.Builder builder) {
        SampledMap map = samples.along[output.map()];
        for (int at = map.starts[output.index()]; at < map.starts[output.index() + 1]; at++) {
            double constant = output.map() == PathFunctions.SEPARABLE ? map.jacobians[0][at] : 0;
            for (int node = 0; node < combination.length && map.columns[at] != Arguments.TIME; node++) {
                if (combination[node] != 0) {
                    builder.add(layout.of(node, map.columns[at]), combination[node] * constant);
                }
            }
            for (int p = 0; p < times.count && map.columns[at] == Arguments.TIME; p++) {
                builder.add(layout.unknownTime(p), 0);
            }
        }
        builder.endRow();
    }

    private void addTerms(PathFunctions.Output output, double[] combination, int row, List<SlopeTerm> found) {
        if (output.map() == PathFunctions.SEPARABLE) {
            return;
        }
        SampledMap map = samples.along[output.map()];
        for (int at = map.starts[output.index()]; at < map.starts[output.index() + 1]; at++) {
            for (int node = 0; node < combination.length; node++) {
                int place =
                        map.columns[at] == Arguments.TIME ? layout.unknownTime(0) : layout.of(node, map.columns[at]);
                int entry = template.pattern.find(row, place);
                if (combination[node] != 0 && entry >= 0) {
                    found.add(new SlopeTerm(map, node, at, combination[node], entry));
                }
            }
        }
    }

    void add(int interval, SparseJacobian jacobian) {
        if (rows.along.length == 0) {
            return;
        }
        double[] entries = template.entries();
        int first = samples.node(interval, 0);
        for (SlopeTerm term : terms) {
            double slope = term.weight * term.map.jacobians[first + term.node][term.derivative];
            if (term.map.columns[term.derivative] != Arguments.TIME) {
                entries[term.entry] += slope;
                continue;
            }
            for (int p = 0; p < times.count; p++) {
                entries[term.entry + p] += slope * times.ofNode[first + term.node][p];
            }
        }
        int[] starts = template.pattern.starts();
        for (int n = 0, row = rows.row(interval, 0); n + 1 < starts.length; n++, row++) {
            if (rows.factors[row] != 1) {
                for (int at = starts[n]; at < starts[n + 1]; at++) {
                    entries[at] *= rows.factors[row];
                }
            }
        }
        jacobian.addRows(interval, template.pattern, entries);
        for (int r : lowerLimits) {
            for (int m = 0; m < rows.combinations[r].length; m++) {
                jacobian.setOpposite(rows.row(interval, r) + m, rows.row(interval, r - 1) + m);
            }
        }
    }
}
