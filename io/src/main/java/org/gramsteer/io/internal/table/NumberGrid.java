package org.gramsteer.io.internal.table;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gramsteer.spi.SparseMatrix;

/**
 * Rows and columns of numbers from any file, to be read as a matrix, a vector or a table of states.
 *
 * @param rowNames gives no names if the file has none, as does {@code columnNames}
 * @param remark what a message about the size should add
 * @param guesses what the user must be told if these numbers are used
 */
public record NumberGrid(
        int rows,
        int columns,
        GridEntries entries,
        Supplier<List<String>> rowNames,
        Supplier<List<String>> columnNames,
        String remark,
        List<String> guesses) {

    public static NumberGrid of(int rows, int columns, GridEntries entries) {
        return new NumberGrid(rows, columns, entries, List::of, List::of, "", List.of());
    }

    public static NumberGrid of(SparseMatrix matrix) {
        return of(matrix.rows(), matrix.columns(), new GridEntries.SparseEntries(matrix));
    }

    public NumberGrid named(List<String> ofRows, List<String> ofColumns) {
        return new NumberGrid(rows, columns, entries, () -> ofRows, () -> ofColumns, remark, guesses);
    }

    NumberGrid withRowNames(List<String> names) {
        return new NumberGrid(rows, columns, entries, () -> names, columnNames, remark, guesses);
    }

    /** Leaves out a column. The others keep their names or numbers. */
    NumberGrid without(int column) {
        List<String> titles = new ArrayList<>(stateNames());
        titles.remove(column);
        GridEntries rest = new GridEntries() {
            @Override
            public double at(int row, int c) {
                return entries.at(row, c < column ? c : c + 1);
            }

            @Override
            public boolean isMissing(int row, int c) {
                return entries.isMissing(row, c < column ? c : c + 1);
            }
        };
        return new NumberGrid(rows, columns - 1, rest, rowNames, () -> titles, remark, guesses);
    }

    /**
     * Handles a square whose rows count from 0 or 1, while its columns have some of those numbers in other places.
     *
     * @param rowsAreLabels whether the rows' numbers are known to be labels; in a text they may have been added to it
     */
    public NumberGrid withCheckedRowNumbers(boolean rowsAreLabels) {
        List<String> numbers = rowNames.get();
        if (rows != columns || !Names.areRowNumbers(numbers) || !Names.shuffled(columnNames.get(), numbers)) {
            return this;
        }
        String labels =
                "the rows are labelled " + Names.list(numbers) + ", but the columns " + Names.list(columnNames.get());
        if (rowsAreLabels) {
            throw new FileFault(labels + "; give both the same labels, in the same order");
        }
        return withGuess(labels + "; the rows were taken to be the columns' nodes, in their order."
                + " Give both the same labels, or the rows none");
    }

    NumberGrid withGuess(String guess) {
        return withGuesses(List.of(guess));
    }

    NumberGrid withGuesses(List<String> more) {
        List<String> all = new ArrayList<>(guesses);
        all.addAll(more);
        return new NumberGrid(rows, columns, entries, rowNames, columnNames, remark, all);
    }

    /** Takes a first column with a title such as {@code node} for the rows' names, which a frame may have no other way to give. */
    public NumberGrid withTitledIndex() {
        List<String> titles = columnNames.get();
        if (titles.size() < 2 || !rowNames.get().isEmpty() || !NameEvidence.isIndexTitle(titles.get(0))) {
            return this;
        }
        List<String> index = IntStream.range(0, rows)
                .mapToObj(r -> TextRow.written(entries.at(r, 0)))
                .toList();
        GridEntries.BinaryEntries rest = (r, c) -> entries.isMissing(r, c + 1) ? Double.NaN : entries.at(r, c + 1);
        return of(rows, columns - 1, rest).named(index, titles.subList(1, columns));
    }

    /** Returns this grid with a value for its empty, {@code NaN} and {@code n/a} cells. */
    public NumberGrid withMissing(double value) {
        return withEntries(entries.withMissing(value, (row, column) -> true));
    }

    /** Takes a diagonal that is missing throughout for zeros: connectivity matrices leave self-connections out so. */
    public NumberGrid withZerosForMissingDiagonal() {
        if (rows != columns || rows < 2 || IntStream.range(0, columns).noneMatch(c -> entries.isMissing(0, c))) {
            return this;
        }
        int[] order = columnOrder();
        return IntStream.range(0, rows).allMatch(r -> entries.isMissing(r, order[r]))
                ? withEntries(entries.withMissing(0, (row, column) -> column == order[row]))
                        .withGuess("the diagonal has no numbers, and was taken for zeros;"
                                + " give its value as in {file: ..., missing: 0}")
                : this;
    }

    /** Returns the same as {@link #matrix}, without ever filling in one that is stored sparse. */
    public SparseMatrix sparseMatrix() {
        SparseMatrix stored = entries.stored();
        if (stored == null || rows == 0 || columns == 0) {
            return SparseMatrix.of(matrix());
        }
        int[] order = columnOrder();
        if (IntStream.range(0, columns).allMatch(c -> order[c] == c)
                && IntStream.range(0, stored.nonZeros()).allMatch(entry -> Double.isFinite(stored.value(entry)))) {
            return stored;
        }
        int[] positions = new int[columns];
        IntStream.range(0, columns).forEach(c -> positions[order[c]] = c);
        Triplets checked = new Triplets(stored.nonZeros());
        for (int r = 0; r < rows; r++) {
            for (int entry = stored.rowStart(r); entry < stored.rowStart(r + 1); entry++) {
                checked.add(r, positions[stored.column(entry)], entries.at(r, stored.column(entry)));
            }
        }
        return checked.build(rows, columns);
    }

    /** Returns the rows. Where they and the columns have the same names, the columns come in the rows' order. */
    public double[][] matrix() {
        ReadLimits.requireRoom((double) Double.BYTES * rows * (columns + 2), "the " + size() + " array");
        if (rows == 0 || columns == 0) {
            throw new FileFault("there are no numbers");
        }
        int[] order = columnOrder();
        double[][] matrix = new double[rows][columns];
        for (int r = 0; r < rows; r++) {
            for (int c = 0; c < columns; c++) {
                matrix[r][c] = entries.at(r, order[c]);
            }
        }
        return matrix;
    }

    /** Returns the names of the rows or else of the columns, but not bare row numbers. */
    public Optional<List<String>> labels() {
        for (Supplier<List<String>> side : List.of(rowNames, columnNames)) {
            List<String> names = side.get();
            if (!names.isEmpty() && !Names.areRowNumbers(names)) {
                return Optional.of(Names.checked(Names.numbered(names)));
            }
        }
        return Optional.empty();
    }

    /** Returns a value for each name, from a row, a column, a diagonal, or one number that stands alone. */
    public double[] vector(List<String> names) {
        int length = names.size();
        if (rows == 1
                && columns == 1
                && (length == 1 || (remark.isEmpty() && rowNames.get().isEmpty()))) {
            return names.stream().mapToDouble(name -> entries.at(0, 0)).toArray();
        }
        if (!NeededShape.vector(names).fits(this)) {
            throw misfit(names, "a row, a column or a diagonal of " + length + " is needed");
        }
        if (rows != columns) {
            NumberGrid column = columns == 1 ? this : transposed();
            return column.column(0, column.rowOrder(names));
        }
        double[] diagonal = diagonal();
        return IntStream.of(Names.match(labels().orElse(List.of()), names))
                .mapToDouble(i -> diagonal[i])
                .toArray();
    }

    /** Returns the numbers of a single row or column. */
    public double[] list() {
        if (Math.min(rows, columns) != 1) {
            throw new FileFault("there are " + size() + " numbers" + remark + ", but one row or column is needed");
        }
        return (columns == 1 ? this : transposed()).column("1", List.of("1"));
    }

    /** Returns a column, by its name in any letter case, or by its number if there is no header. */
    public double[] column(String name) {
        return column(name, stateNames());
    }

    private double[] column(String name, List<String> names) {
        ReadLimits.requireRoom(2.0 * Double.BYTES * rows, "the " + size() + " array");
        return column(
                Names.find(name, names, "column of numbers"),
                IntStream.range(0, rows).toArray());
    }

    /** Returns vectors by name: the columns, or the rows if only they can be vectors with these components. */
    public Map<String, double[]> states(List<String> components) {
        NumberGrid table = withStatesInColumns(components);
        ReadLimits.requireRoom((double) Double.BYTES * table.columns * (table.rows + 16), "the " + size() + " array");
        int[] order = table.rowOrder(components);
        List<String> names = Names.checked(table.stateNames());
        Map<String, double[]> states = new LinkedHashMap<>();
        for (int c = 0; c < table.columns; c++) {
            states.put(names.get(c), table.column(c, order));
        }
        return states;
    }

    /** Returns one of the {@link #states}, by its name in any letter case. The others need not hold numbers. */
    public double[] state(String name, List<String> components) {
        NumberGrid table = withStatesInColumns(components);
        return table.column(
                Names.find(name, table.stateNames(), "state or column of numbers"), table.rowOrder(components));
    }

    private NumberGrid withStatesInColumns(List<String> components) {
        int length = components.size();
        boolean inRows = columns == length && (rows != length || headerNames(components));
        NumberGrid table = inRows ? transposed() : this;
        if (table.rows != length || table.columns == 0) {
            throw misfit(components, "a table of states needs " + length + " rows, and one column for each state");
        }
        return table;
    }

    List<String> stateNames() {
        List<String> names = columnNames.get();
        return names.isEmpty()
                ? IntStream.rangeClosed(1, columns).mapToObj(Integer::toString).toList()
                : names;
    }

    private double[] diagonal() {
        SparseMatrix matrix = sparseMatrix();
        double[] diagonal = new double[rows];
        for (int r = 0; r < rows; r++) {
            for (int entry = matrix.rowStart(r); entry < matrix.rowStart(r + 1); entry++) {
                if (matrix.column(entry) != r) {
                    throw new FileFault("a matrix must be diagonal to stand for a vector, but its row " + (r + 1)
                            + ", column " + (matrix.column(entry) + 1) + " is " + matrix.value(entry));
                }
                diagonal[r] = matrix.value(entry);
            }
        }
        return diagonal;
    }

    private int[] columnOrder() {
        List<String> names = rowNames.get();
        boolean both = rows == columns && !names.isEmpty() && !Names.areRowNumbers(names);
        return both && Names.shuffled(columnNames.get(), names)
                ? Names.match(columnNames.get(), names)
                : IntStream.range(0, columns).toArray();
    }

    private boolean headerNames(List<String> components) {
        return Names.shared(columnNames.get(), components) == columns && Names.shared(rowNames.get(), components) == 0;
    }

    private int[] rowOrder(List<String> names) {
        List<String> labels = Names.numbered(rowNames.get());
        boolean onlyCount = Names.areRowNumbers(labels) && Names.shared(labels, names) < names.size();
        return Names.match(onlyCount ? List.of() : labels, names);
    }

    private double[] column(int column, int[] rowOrder) {
        return IntStream.of(rowOrder).mapToDouble(r -> entries.at(r, column)).toArray();
    }

    /** Blames a label where that can be done, since it says more than the size. */
    private FileFault misfit(List<String> names, String need) {
        if (Names.shared(rowNames.get(), names) > 0) {
            try {
                Names.match(rowNames.get(), names);
            } catch (FileFault fault) {
                return new FileFault(fault.reason() + remark);
            }
        }
        return new FileFault("there are " + size() + " numbers" + remark + ", but " + need);
    }

    NumberGrid transposed() {
        return new NumberGrid(columns, rows, entries.transposed(), columnNames, rowNames, remark, guesses);
    }

    private NumberGrid withEntries(GridEntries others) {
        return new NumberGrid(rows, columns, others, rowNames, columnNames, remark, guesses);
    }

    private String size() {
        return rows + " by " + columns;
    }
}
