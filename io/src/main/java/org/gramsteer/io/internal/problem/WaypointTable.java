package org.gramsteer.io.internal.problem;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramsteer.api.Guess;
import org.gramsteer.api.Problem;
import org.gramsteer.io.internal.table.FileFault;
import org.gramsteer.io.internal.table.GridEntries;
import org.gramsteer.io.internal.table.Names;
import org.gramsteer.io.internal.table.NumberGrid;

/** A table with a column of times, and columns for any of the states and inputs, in which any other cell may be empty. */
final class WaypointTable {
    /** Prefixes that tell a state from an input of the same name, as the nodes of a network have. */
    static final String STATE = "state:";

    private static final String INPUT = "input:";

    private final double[] times;
    private final double[][] states;
    private final double[][] inputs;

    /** Takes a grid, and the names of its columns. */
    WaypointTable(NumberGrid grid, List<String> header, Problem problem) {
        List<String> stateNames = problem.system().states();
        List<String> inputNames = problem.system().inputs();
        if (header.size() != grid.columns()) {
            throw new FileFault("there are " + grid.rows() + " rows and " + grid.columns() + " columns with no header."
                    + " Name the columns: t, and any of " + Names.list(both(stateNames, inputNames)));
        }
        var ofStates = new Positions(stateNames);
        var ofInputs = new Positions(inputNames);
        int time = timeColumn(Names.checked(header), ofStates, ofInputs);
        times = times(column(grid, time));
        states = new double[stateNames.size()][0];
        inputs = new double[inputNames.size()][0];
        for (int c = 0; c < header.size(); c++) {
            if (c != time) {
                assign(header.get(c), column(grid, c), ofStates, ofInputs);
            }
        }
    }

    /** Returns whether some label stands for a state, and for no input. */
    static boolean namesAState(List<String> labels, Problem problem) {
        var states = new Positions(problem.system().states());
        var inputs = new Positions(problem.system().inputs());
        return labels.stream().anyMatch(label -> states.of(label, STATE) >= 0 && !isInput(label, states, inputs));
    }

    /**
     * Returns the table as a guess. Rows within the horizon stay at their times; otherwise all are stretched to fit, with a warning. A
     * table that begins at t₀ tells a free T by its last row.
     */
    Guess guess(Problem problem, Consumer<String> warnings) {
        if (!hasValue(states) && !hasValue(inputs)) {
            throw new FileFault("the table has times, but no value of a state or an input");
        }
        double first = times[0];
        double last = times[times.length - 1];
        double slack = ControlFile.HORIZON_SLACK * (problem.endTime() - problem.startTime());
        if (first >= problem.startTime() - slack && last <= problem.endTime() + slack) {
            boolean whole =
                    first <= problem.startTime() + slack && last > first && last >= problem.earliestEndTime() - slack;
            return whole ? over(HorizonStretch.onto(problem, first, last)) : at(t -> t);
        }
        String mismatch = "the rows run from " + first + " to " + last + ", but the problem's time from "
                + problem.startTime() + " to " + problem.endTime();
        if (first == last) {
            throw new FileFault(mismatch);
        }
        warnings.accept(mismatch + "; they are stretched to fit");
        return over(HorizonStretch.onto(problem, first, last));
    }

    /** Returns the table as a guess for a whole horizon. */
    Guess over(HorizonStretch horizon) {
        return at(horizon::at).withEndTimes(List.of(horizon.newEnd()));
    }

    private Guess at(DoubleUnaryOperator newTime) {
        double[] moved = Arrays.stream(times).map(newTime).toArray();
        Guess guess = hasValue(states) ? Guess.none().withTrajectory(JoinedRows.ofStates(moved, states)) : Guess.none();
        return hasValue(inputs) ? guess.withControl(JoinedRows.ofInputs(moved, inputs)) : guess;
    }

    private void assign(String label, double[] column, Positions ofStates, Positions ofInputs) {
        boolean isInput = isInput(label, ofStates, ofInputs);
        boolean isState = ofStates.of(label, STATE) >= 0 && (ofStates.hasExactly(label) || !ofInputs.hasExactly(label));
        if (isInput && isState) {
            throw new FileFault(Names.quote(label) + " is both a state and an input; call its column "
                    + Names.quote(STATE + label) + " or " + Names.quote(INPUT + label));
        }
        if (!isInput && !isState) {
            String name = label.replaceFirst("^(" + STATE + "|" + INPUT + ")", "");
            throw new FileFault("the column " + Names.quote(name) + " is unknown"
                    + Names.hint(
                            name, label.startsWith(STATE) ? ofStates.names : both(ofStates.names, ofInputs.names)));
        }
        double[][] columns = isState ? states : inputs;
        int position = isState ? ofStates.of(label, STATE) : ofInputs.of(label, INPUT);
        if (columns[position].length > 0) {
            throw new FileFault("two columns stand for " + Names.quote(label));
        }
        columns[position] = column;
    }

    /** A state of exactly this name comes before an input that has it in another letter case. */
    private static boolean isInput(String label, Positions states, Positions inputs) {
        return inputs.of(label, INPUT) >= 0 && (inputs.hasExactly(label) || !states.hasExactly(label));
    }

    /** The time is the column {@code t}, or else the first, whatever that is called. */
    private static int timeColumn(List<String> header, Positions states, Positions inputs) {
        if (header.contains("t")) {
            return header.indexOf("t");
        }
        if (states.of(header.get(0), STATE) >= 0 || inputs.of(header.get(0), INPUT) >= 0) {
            throw new FileFault("a column 't' with the times is needed, but the columns are " + Names.list(header));
        }
        return 0;
    }

    private static double[] times(double[] column) {
        for (int row = 0; row < column.length; row++) {
            if (Double.isNaN(column[row])) {
                throw new FileFault("row " + (row + 1) + " below the header has no time");
            }
            if (row > 0 && column[row] < column[row - 1]) {
                throw new FileFault("the times must rise, but " + column[row] + " follows " + column[row - 1]);
            }
        }
        return column;
    }

    private static double[] column(NumberGrid grid, int column) {
        GridEntries cells = grid.entries();
        return IntStream.range(0, grid.rows())
                .mapToDouble(row -> cells.isMissing(row, column) ? Double.NaN : cells.at(row, column))
                .toArray();
    }

    private static boolean hasValue(double[][] columns) {
        return Arrays.stream(columns).flatMapToDouble(Arrays::stream).anyMatch(Double::isFinite);
    }

    private static List<String> both(List<String> states, List<String> inputs) {
        return Stream.concat(states.stream(), inputs.stream()).distinct().toList();
    }

    /** Finds a label among names: as it is, or else in any letter case and without a spreadsheet's apostrophe. */
    private static final class Positions {
        final List<String> names;
        private final Map<String, Integer> exact = new HashMap<>();
        private final Map<String, Integer> folded = new HashMap<>();

        Positions(List<String> names) {
            this.names = names;
            for (int i = 0; i < names.size(); i++) {
                exact.put(names.get(i), i);
                folded.merge(fold(names.get(i)), i, (one, other) -> -1);
            }
        }

        boolean hasExactly(String label) {
            return exact.containsKey(label);
        }

        /** Returns the position of a label, which may have this prefix, or −1. */
        int of(String label, String prefix) {
            String name = label.startsWith(prefix) && !hasExactly(label) ? label.substring(prefix.length()) : label;
            return exact.getOrDefault(name, folded.getOrDefault(fold(name), -1));
        }

        private static String fold(String name) {
            return (name.startsWith("'") ? name.substring(1) : name).toLowerCase(Locale.ROOT);
        }
    }
}
