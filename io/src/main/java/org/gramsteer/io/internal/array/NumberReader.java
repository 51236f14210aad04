package org.gramsteer.io.internal.array;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.gramsteer.api.LookupTable;
import org.gramsteer.internal.spectrum.SpectralRadius;
import org.gramsteer.io.internal.array.ArrayValue.Labelled;
import org.gramsteer.io.internal.array.ArrayValue.Numbers;
import org.gramsteer.io.internal.array.ArrayValue.Sheet;
import org.gramsteer.io.internal.array.ArrayValue.Sparse;
import org.gramsteer.io.internal.array.ArrayValue.TableColumn;
import org.gramsteer.io.internal.table.EdgeList;
import org.gramsteer.io.internal.table.FileFault;
import org.gramsteer.io.internal.table.FileOptions;
import org.gramsteer.io.internal.table.FunctionRows;
import org.gramsteer.io.internal.table.FunctionTable;
import org.gramsteer.io.internal.table.NeededShape;
import org.gramsteer.io.internal.table.NumberGrid;
import org.gramsteer.io.internal.table.RowKey;
import org.gramsteer.io.internal.table.Symmetry;
import org.gramsteer.io.internal.table.TextTable;
import org.gramsteer.spi.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** Reads one value of a file as a vector, a table of states, a function or a matrix, under the file's options. */
final class NumberReader {
    /** In a smaller matrix, one edge is a whole triangle. */
    private static final int SMALLEST_TRIANGLE = 3;

    private final ArrayValue value;
    private final FileOptions options;
    private final Consumer<String> warnings;

    /** Kept, since the numbers of a matrix and its labels are asked for in turn. */
    private @Nullable NumberGrid square;

    NumberReader(ArrayValue value, FileOptions options, Consumer<String> warnings) {
        this.value = value;
        this.options = options;
        this.warnings = warnings;
    }

    /** Returns whether a value is stored as numbers. */
    static boolean suits(ArrayValue value) {
        return value instanceof Numbers || value instanceof Sparse || value instanceof Labelled;
    }

    static boolean isTableOfNumbers(ArrayValue value) {
        return value instanceof Sheet sheet && sheet.text().startsWithNumbers();
    }

    /** Hands the numbers to a reader, in the needed shape if they can have it. If it takes them, guesses are told. */
    <T> T read(NeededShape needed, Function<NumberGrid, T> reader) {
        NumberGrid grid = needed.equals(NeededShape.SQUARE) ? square() : grid(value, needed, Optional.empty());
        return told(grid, reader.apply(grid));
    }

    double[] vector(List<String> names) {
        options.requireNoneForMatrices("read as a vector");
        if (value instanceof TableColumn column) {
            NumberGrid table = stateGrid(column.table(), names, Optional.of(column.name()));
            return told(table, table.state(column.name(), names));
        }
        NumberGrid grid = grid(value, NeededShape.vector(names), Optional.empty());
        NumberGrid keyed = grid.columns() == 1 ? RowKey.applied(grid, names, Optional.empty()) : grid;
        return told(keyed, keyed.vector(names));
    }

    Map<String, double[]> states(List<String> components) {
        options.requireNoneForMatrices("read as a table of states");
        NumberGrid table = stateGrid(value, components, Optional.empty());
        return told(table, table.states(components));
    }

    /** Reads a row or a column of any length. */
    double[] list() {
        options.requireNoneForMatrices("read as a vector");
        if (value instanceof TableColumn column) {
            NumberGrid table = grid(column.table(), any -> true, Optional.of(column.name()));
            return told(table, table.column(column.name()));
        }
        return read(grid -> Math.min(grid.rows(), grid.columns()) == 1, NumberGrid::list);
    }

    /** Reads a function of one or two arguments. If no formula calls it, which 0 stands for, either will do. */
    List<LookupTable> function(String name, int arguments, List<String> nodes) {
        options.requireNoneForMatrices("read as a function");
        var reader = new FunctionTable(options, warnings);
        if (value instanceof TableColumn column) {
            if (arguments > 1) {
                throw new FileFault("the table is called with two arguments, so 'variable' cannot choose a column");
            }
            return reader.ofOneArgument(functionRows(column.table()), name, Optional.of(column.name()), nodes);
        }
        FunctionRows rows = functionRows(value);
        return arguments > 1 || (arguments == 0 && rows.hasEmptyCorner())
                ? List.of(reader.ofTwoArguments(rows))
                : reader.ofOneArgument(rows, name, Optional.empty(), nodes);
    }

    private FunctionRows functionRows(ArrayValue table) {
        return table instanceof Sheet sheet
                ? FunctionRows.of(sheet.text(), value instanceof TableColumn)
                : FunctionRows.of(stored(table));
    }

    double[][] matrix() {
        if (options.normalize() != null || Boolean.TRUE.equals(options.symmetrize())) {
            return NumberGrid.of(sparseMatrix()).matrix();
        }
        double[][] matrix = read(NeededShape.SQUARE, NumberGrid::matrix);
        warnOfTriangle(SparseMatrix.of(matrix));
        return matrix;
    }

    SparseMatrix sparseMatrix() {
        SparseMatrix matrix = read(NeededShape.SQUARE, NumberGrid::sparseMatrix);
        boolean symmetrize = Boolean.TRUE.equals(options.symmetrize());
        Double offset = options.normalize();
        if ((symmetrize || offset != null) && matrix.rows() != matrix.columns()) {
            throw new FileFault("'" + (symmetrize ? "symmetrize" : "normalize")
                    + "' needs a square matrix, but this is " + matrix.rows() + " by " + matrix.columns());
        }
        warnOfTriangle(matrix);
        matrix = symmetrize ? Symmetry.symmetrize(matrix) : matrix;
        if (offset == null) {
            return matrix;
        }
        double divisor = offset + SpectralRadius.of(matrix);
        if (!(divisor > 0) || Double.isInfinite(divisor)) {
            throw new FileFault("'normalize' plus the spectral radius must be positive, but it is " + divisor);
        }
        return matrix.scaled(1, divisor);
    }

    Optional<List<String>> matrixLabels() {
        return read(NeededShape.SQUARE, NumberGrid::labels);
    }

    private void warnOfTriangle(SparseMatrix matrix) {
        if (options.symmetrize() == null
                && options.edges() == null
                && matrix.rows() == matrix.columns()
                && matrix.rows() >= SMALLEST_TRIANGLE
                && Symmetry.isTriangle(matrix)) {
            warnings.accept("only one triangle of the matrix has weights, and it was taken for a directed network;"
                    + " {file: ..., symmetrize: true} mirrors it, and 'symmetrize: false' keeps it");
        }
    }

    private NumberGrid square() {
        if (square == null) {
            square = options.edges() == null ? adjacency() : edges();
        }
        return square;
    }

    private NumberGrid adjacency() {
        if ((value instanceof Sheet sheet && EdgeList.hasHeader(sheet.text()))
                || (value instanceof Labelled frame && EdgeList.isHeader(frame.columns()))) {
            throw new FileFault("this is a list of edges; say {file: ..., edges: directed} or 'edges: undirected'");
        }
        return grid(value, NeededShape.SQUARE, Optional.empty())
                .withCheckedRowNumbers(value instanceof Labelled)
                .withZerosForMissingDiagonal();
    }

    private NumberGrid edges() {
        if (value instanceof Sparse) {
            throw new FileFault("'edges' is for a list of edges, but this is " + value.kind() + "; leave it out");
        }
        if (value instanceof Labelled frame && frame.numbers() instanceof Sheet sheet) {
            return EdgeList.read(sheet.text(), frame.columns(), options);
        }
        return value instanceof Sheet sheet
                ? EdgeList.read(sheet.text(), List.of(), options)
                : EdgeList.read(stored(value), options);
    }

    /** States are in columns if they can be, and otherwise in rows. */
    private NumberGrid stateGrid(ArrayValue table, List<String> components, Optional<String> chosen) {
        NeededShape inColumns = grid -> grid.rows() == components.size();
        NumberGrid grid = grid(table, inColumns.named(components), chosen);
        return inColumns.fits(grid)
                ? RowKey.applied(grid, components, chosen)
                : grid(table, inRows -> inRows.columns() == components.size(), Optional.empty());
    }

    private NumberGrid grid(ArrayValue table, NeededShape needed, Optional<String> chosen) {
        NumberGrid grid =
                table instanceof Sheet sheet ? TextTable.read(sheet.text(), needed, options, chosen) : stored(table);
        if (!(table instanceof Sheet) && !(needed.equals(NeededShape.SQUARE) && needed.fits(grid))) {
            grid = grid.withTitledIndex();
        }
        Double missing = options.missing();
        return missing == null ? grid : grid.withMissing(missing);
    }

    private static NumberGrid stored(ArrayValue value) {
        if (value instanceof Numbers numbers) {
            return numbers.grid();
        }
        if (value instanceof Sparse sparse) {
            return NumberGrid.of(sparse.matrix());
        }
        if (value instanceof Labelled labelled) {
            return stored(labelled.numbers()).named(labelled.rows(), labelled.columns());
        }
        throw ArrayValue.mismatch(value, value instanceof TableColumn ? "a matrix" : "an array of real numbers");
    }

    private <T> T told(NumberGrid grid, T result) {
        grid.guesses().forEach(warnings);
        return result;
    }
}
