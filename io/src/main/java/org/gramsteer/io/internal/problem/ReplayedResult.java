package org.gramsteer.io.internal.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.FeedbackLaw;
import org.gramsteer.api.Phase;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.api.Problem;
import org.gramsteer.io.internal.table.FileFault;
import org.gramsteer.io.internal.table.GainColumns;
import org.gramsteer.io.internal.table.Names;
import org.gramsteer.io.internal.table.NumberGrid;

/** The folder of a solve or a simulation, read for a problem in which it is to be replayed. */
final class ReplayedResult {
    private static final String GAINS = "gains";

    /** Where a row is this share of its peak off the line between its neighbours, cubics miss the curve by a good part of that. */
    private static final double MAX_KINK = 1e-3;

    private final ResultFolder folder;
    private final Problem problem;
    private final YamlOption fields;

    ReplayedResult(ResultFolder folder, Problem problem) {
        this.folder = folder;
        this.problem = problem;
        if (!folder.isWhole()) {
            throw new BadInputException(folder.path() + " is not the folder of a solve or a simulation, which has"
                    + " result.json and control-pieces.csv");
        }
        fields = folder.fields();
    }

    boolean hasGains() {
        return folder.has(GAINS);
    }

    /** Returns the problem with the result's start, unknowns, phase times and final time. */
    Problem fixedProblem(boolean asStated, Consumer<String> warnings) {
        double stored = fields.entry("endTime").number();
        boolean isFixed = problem.earliestEndTime() == problem.endTime();
        double end = isFixed && asStated ? problem.endTime() : stored;
        if (!(end > problem.startTime())) {
            throw fields.entry("endTime").refuse("the result ends before the problem's time begins");
        }
        if (isFixed && end != problem.endTime()) {
            warnings.accept("the result's final time " + end + " applies, and not the problem's " + problem.endTime()
                    + "; --as-stated keeps that");
        }
        Problem fixed = problem.from(start(asStated, warnings)).freeAtStart().between(problem.startTime(), end);
        return withPhases(withUnknowns(fixed));
    }

    private double[] start(boolean asStated, Consumer<String> warnings) {
        double[] start = read(
                ResultFolder.TRAJECTORY,
                problem.system().states(),
                warnings,
                (grid, columns) -> IntStream.of(columns)
                        .mapToDouble(column -> grid.entries().at(0, column))
                        .toArray());
        double[] stated = problem.start();
        int[] different = IntStream.range(0, start.length)
                .filter(i -> !problem.isFreeAtStart(i) && start[i] != stated[i])
                .toArray();
        if (asStated) {
            IntStream.of(different).forEach(i -> start[i] = stated[i]);
        } else if (different.length > 0) {
            warnings.accept("the result's start applies, and not the problem's, which differs in "
                    + Names.quote(problem.system().states().get(different[0])) + "; --as-stated keeps that");
        }
        return start;
    }

    /** An unknown that the problem takes for a parameter would silently lose its value. */
    private Problem withUnknowns(Problem open) {
        Map<String, YamlOption> chosen = fields.entriesUnder("unknowns");
        Problem fixed = open;
        for (Map.Entry<String, YamlOption> unknown : chosen.entrySet()) {
            if (!open.unknowns().containsKey(unknown.getKey())) {
                throw unknown.getValue().refuse("the problem has no such unknown; list it under 'unknowns'");
            }
            double value = unknown.getValue().number();
            fixed = fixed.withUnknown(unknown.getKey(), value, value);
        }
        return fixed;
    }

    private Problem withPhases(Problem open) {
        YamlOption stored = fields.entries().get("phaseTimes");
        List<YamlOption> ends = stored == null ? List.of() : stored.items();
        if (ends.isEmpty() || open.phases().isEmpty()) {
            return open;
        }
        if (ends.size() != open.phases().size()) {
            throw fields.entry("phaseTimes")
                    .refuse("the result has " + ends.size() + " phases, but the problem has "
                            + open.phases().size());
        }
        List<Phase> phases = new ArrayList<>();
        double from = open.startTime();
        for (YamlOption end : ends) {
            double to = end.number();
            if (to < from) {
                throw end.refuse("a phase cannot end before it begins");
            }
            phases.add(open.phases().get(phases.size()).withDuration(to - from, to - from));
            from = to;
        }
        return open.withPhases(phases);
    }

    /** Returns the law that the tables of the trajectory and the gains make around the control. */
    FeedbackLaw law(PiecewisePolynomial control, Consumer<String> warnings) {
        if (!hasGains()) {
            throw new BadInputException(
                    "--gains needs a result that has them; add 'feedback' to the problem and solve");
        }
        GainColumns columns = gainColumns();
        return new TabulatedLaw(
                control,
                curve(ResultFolder.TRAJECTORY, problem.system().states(), warnings),
                curve(GAINS, columns.names(), warnings),
                columns.statesRead());
    }

    private GainColumns gainColumns() {
        YamlOption pattern = fields.entries().get(GainColumns.PATTERN);
        if (pattern == null) {
            return GainColumns.full(problem.system());
        }
        List<YamlOption> rows = pattern.items();
        int inputs = problem.system().inputs().size();
        if (rows.size() != inputs) {
            throw pattern.refuse("the result has " + rows.size() + " inputs, but the problem has " + inputs);
        }
        int states = problem.system().states().size();
        return new GainColumns(
                problem.system(),
                rows.stream()
                        .map(row -> row.items().stream()
                                .mapToInt(item -> stateIndex(item, states))
                                .toArray())
                        .toArray(int[][]::new));
    }

    private static int stateIndex(YamlOption item, int states) {
        double index = item.number();
        if (!(index >= 0 && index < states && index == Math.rint(index))) {
            throw item.refuse("the index of a state is needed, from 0 to " + (states - 1));
        }
        return (int) index;
    }

    private InterpolatedRows curve(String name, List<String> names, Consumer<String> warnings) {
        InterpolatedRows curve =
                read(name, names, warnings, (grid, columns) -> InterpolatedRows.of(grid.matrix(), columns));
        curve.firstKink(MAX_KINK)
                .ifPresent(t -> warnings.accept(
                        "the rows of " + folder.table(name).getFileName() + " are too far apart near t = " + (float) t
                                + " to give the feedback law closely; solve with more --samples"));
        return curve;
    }

    /** Hands a reader a table over time, with the column of each name. */
    private <T> T read(
            String name, List<String> names, Consumer<String> warnings, BiFunction<NumberGrid, int[], T> reader) {
        return GuessFile.open(folder.table(name), warnings).grid(grid -> grid.columns() == 1 + names.size(), grid -> {
            if (grid.columns() != 1 + names.size() || grid.rows() < 2) {
                throw new FileFault("this problem needs two rows or more, and the columns t, " + Names.list(names)
                        + "; this has " + grid.rows() + " rows and " + grid.columns() + " columns");
            }
            List<String> header = grid.columnNames().get();
            int[] order = Names.match(header.isEmpty() ? header : header.subList(1, header.size()), names);
            return reader.apply(grid, IntStream.of(order).map(k -> k + 1).toArray());
        });
    }
}
