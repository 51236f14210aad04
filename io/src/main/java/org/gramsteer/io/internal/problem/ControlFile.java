package org.gramsteer.io.internal.problem;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Curve;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.api.Problem;
import org.gramsteer.io.internal.array.ArrayOption;
import org.gramsteer.io.internal.table.FileFault;
import org.gramsteer.io.internal.table.FileOptions;
import org.gramsteer.io.internal.table.Names;
import org.gramsteer.io.internal.table.NumberGrid;

/**
 * An earlier {@code control-pieces.csv} or {@code control.csv}.
 *
 * @param start the time of its first row
 * @param end the time of its last row
 */
public record ControlFile(Curve curve, double start, double end) {
    /** The share of the horizon by which times that were rounded for a table may miss its ends. */
    static final double HORIZON_SLACK = 1e-6;

    /** Reading a piece takes the square of its rows. The solver writes far fewer than this. */
    private static final int MOST_ROWS_OF_A_PIECE = 300;

    /** Rows that must be stretched become this many cubics, which is plenty for a first guess. */
    private static final int CUBICS = 64;

    /** Reads a control that spans the problem's horizon, or one of its horizons if T is free. Guesses are logged. */
    public static Curve read(Path file, Problem problem) {
        System.Logger log = System.getLogger(ControlFile.class.getName());
        return read(file, problem, warning -> log.log(System.Logger.Level.WARNING, warning), control -> {
            if (!control.spans(problem)) {
                throw new FileFault(control.mismatch(problem));
            }
            return control.curve;
        });
    }

    /**
     * Reads a first guess. One for another horizon is stretched to this one, with a warning. Where T is free the guess
     * is always in pieces, whose end tells the solver its T.
     */
    public static Curve guess(Path file, Problem problem, Consumer<String> warnings) {
        return of(file, problem, warnings).asGuess(problem, warning -> warnings.accept(file + ": " + warning));
    }

    /** Reads a control for any horizon. */
    static ControlFile of(Path file, Problem problem, Consumer<String> warnings) {
        return read(file, problem, warnings, Function.identity());
    }

    /** Returns the same as {@link #guess}. */
    Curve asGuess(Problem problem, Consumer<String> warnings) {
        if (!spans(problem)) {
            warnings.accept(mismatch(problem) + "; it is stretched to fit");
        } else if (problem.earliestEndTime() == problem.endTime()) {
            return curve;
        }
        return over(problem.startTime(), nearestEnd(problem));
    }

    static <T> T read(Path file, Problem problem, Consumer<String> warnings, Function<ControlFile, T> use) {
        List<String> inputs = problem.system().inputs();
        // Only the guesses of the reading that is used are told.
        ArrayOption trial = GuessFile.open(file, unused -> {});
        ArrayOption table = trial.with(FileOptions.NONE, warnings);
        if (trial.grid(grid -> grid.columns() == 2 + inputs.size(), ControlFile::hasPieces)) {
            return table.grid(grid -> grid.columns() == 2 + inputs.size(), grid -> use.apply(ofPieces(grid, inputs)));
        }
        return table.grid(grid -> grid.columns() == 1 + inputs.size(), grid -> use.apply(ofRows(grid, inputs)));
    }

    static boolean hasPieces(NumberGrid grid) {
        List<String> header = grid.columnNames().get();
        if (header.isEmpty()) {
            // Without names, as in a .npy file, pieces show by a first column that opens with 1 and 1.
            double[][] rows = grid.matrix();
            return rows.length > 1 && rows[0][0] == 1 && rows[1][0] == 1;
        }
        return header.size() >= 2
                && header.get(0).equalsIgnoreCase("piece")
                && header.get(1).equalsIgnoreCase("t");
    }

    private static ControlFile ofRows(NumberGrid grid, List<String> inputs) {
        int[] columns = columns(grid, List.of("t"), inputs);
        double[][] rows = grid.matrix();
        return new ControlFile(InterpolatedRows.of(rows, columns), rows[0][0], rows[rows.length - 1][0]);
    }

    private static ControlFile ofPieces(NumberGrid grid, List<String> inputs) {
        int[] columns = columns(grid, List.of("piece", "t"), inputs);
        double[][] rows = grid.matrix();
        List<double[]> times = new ArrayList<>();
        List<double[][]> values = new ArrayList<>();
        int first = 0;
        for (int next = 1; next <= rows.length; next++) {
            if (next - first > MOST_ROWS_OF_A_PIECE) {
                throw new FileFault("a piece may have at most " + MOST_ROWS_OF_A_PIECE + " rows");
            }
            if (next == rows.length || rows[next][0] != rows[first][0]) {
                double[][] piece = Arrays.copyOfRange(rows, first, next);
                times.add(InterpolatedRows.column(piece, 1));
                values.add(Arrays.stream(piece)
                        .map(row ->
                                IntStream.of(columns).mapToDouble(k -> row[k]).toArray())
                        .toArray(double[][]::new));
                first = next;
            }
        }
        try {
            return new ControlFile(new PiecewisePolynomial(times, values), rows[0][1], rows[rows.length - 1][1]);
        } catch (BadInputException e) {
            throw new FileFault(String.valueOf(e.getMessage()));
        }
    }

    /** Returns the column of each input. */
    private static int[] columns(NumberGrid grid, List<String> leading, List<String> inputs) {
        if (grid.columns() != leading.size() + inputs.size() || grid.rows() < 2) {
            throw new FileFault("a control needs two rows or more, and the columns " + Names.list(leading)
                    + (inputs.isEmpty() ? "" : ", " + Names.list(inputs))
                    + " (with 'piece' first, for pieces); this has " + grid.rows() + " rows and "
                    + grid.columns() + " columns");
        }
        List<String> header = grid.columnNames().get();
        if (header.indexOf("t") >= leading.size()) {
            throw new FileFault("the column 't' must come before those of the inputs");
        }
        int[] order = Names.match(header.isEmpty() ? header : header.subList(leading.size(), header.size()), inputs);
        return IntStream.of(order).map(k -> leading.size() + k).toArray();
    }

    private double nearestEnd(Problem problem) {
        return HorizonStretch.onto(problem, start, end).newEnd();
    }

    private boolean spans(Problem problem) {
        double slack = HORIZON_SLACK * (problem.endTime() - problem.startTime());
        return Math.abs(start - problem.startTime()) <= slack && Math.abs(end - nearestEnd(problem)) <= slack;
    }

    /** Refuses a control that begins after the problem's time does, or ends before that can. */
    void requireCover(Problem problem) {
        double slack = HORIZON_SLACK * (problem.endTime() - problem.startTime());
        if (start > problem.startTime() + slack || end < problem.earliestEndTime() - slack) {
            throw new FileFault(mismatch(problem));
        }
    }

    private String mismatch(Problem problem) {
        return "the control runs from " + start + " to " + end + ", but the problem's time from " + problem.startTime()
                + " to " + nearestEnd(problem);
    }

    /** Returns the same values at times that are spread over another horizon. */
    private PiecewisePolynomial over(double newStart, double newEnd) {
        PiecewisePolynomial pieces = curve instanceof PiecewisePolynomial given ? given : cubics();
        List<double[]> times = new ArrayList<>();
        List<double[][]> values = new ArrayList<>();
        double stretch = (newEnd - newStart) / (end - start);
        for (int piece = 0; piece < pieces.pieces(); piece++) {
            times.add(Arrays.stream(pieces.times(piece))
                    .map(t -> t == end ? newEnd : newStart + (t - start) * stretch)
                    .toArray());
            values.add(pieces.values(piece));
        }
        return new PiecewisePolynomial(times, values);
    }

    private PiecewisePolynomial cubics() {
        List<double[]> times = new ArrayList<>();
        List<double[][]> values = new ArrayList<>();
        int steps = 3 * CUBICS;
        for (int first = 0; first < steps; first += 3) {
            double[] rows = IntStream.rangeClosed(first, first + 3)
                    .mapToDouble(j -> j == steps ? end : start + (end - start) * j / steps)
                    .toArray();
            times.add(rows);
            values.add(Arrays.stream(rows).mapToObj(curve::at).toArray(double[][]::new));
        }
        return new PiecewisePolynomial(times, values);
    }
}
