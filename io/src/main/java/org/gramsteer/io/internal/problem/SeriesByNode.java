package org.gramsteer.io.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.io.internal.problem.YamlNode.Mapping;
import org.gramsteer.io.internal.problem.YamlNode.Scalar;
import org.gramsteer.io.internal.problem.YamlNode.Sequence;
import org.gramsteer.io.internal.table.NeededShape;

/**
 * Reads the {@code values} of a table that has some for each node: a map by node, or a matrix with the nodes along either side.
 *
 * @param count the number of arguments
 */
record SeriesByNode(YamlOption values, List<String> nodes, int count) {
    private static final String SQUARE = "there are as many arguments as nodes, and each row was taken for a node";

    /** Returns the values of each node, unless there is one list for all. */
    Optional<double[][]> read() {
        if (nodes.isEmpty()) {
            return Optional.empty();
        }
        if (values.namesFile()) {
            return isMatrix() ? Optional.of(ofFile()) : Optional.empty();
        }
        if (values.node() instanceof Mapping) {
            return Optional.of(VectorComponents.ofMap(values, nodes, null).stream()
                    .map(this::series)
                    .toArray(double[][]::new));
        }
        return values.node() instanceof Sequence && values.items().stream().anyMatch(TableKeys::isList)
                ? Optional.of(ofRows())
                : Optional.empty();
    }

    /** What cannot be read as a grid, such as a column that is chosen by name, is left to the reader of lists. */
    private boolean isMatrix() {
        NeededShape either = grid -> grid.rows() == count || grid.columns() == count;
        try {
            return values.file().grid(either, grid -> Math.min(grid.rows(), grid.columns()) > 1);
        } catch (BadInputException noGrid) {
            return false;
        }
    }

    private double[][] ofFile() {
        NeededShape fits = grid -> fits(grid.rows(), grid.columns());
        requireFit(values.file().grid(fits, grid -> new int[] {grid.rows(), grid.columns()}));
        if (count == nodes.size()
                && values.file()
                        .grid(
                                fits,
                                grid -> grid.rowNames().get().isEmpty()
                                        && grid.columnNames().get().isEmpty())) {
            values.warn(SQUARE);
        }
        return transposed(values.file().states(nodes).values().toArray(double[][]::new));
    }

    private double[][] ofRows() {
        double[][] rows = values.items().stream().map(TableKeys::list).toArray(double[][]::new);
        for (double[] row : rows) {
            requireFit(new int[] {rows.length, row.length});
        }
        if (count == nodes.size()) {
            values.warn(SQUARE);
        }
        return rows.length == nodes.size() ? rows : transposed(rows);
    }

    /** One number serves for all arguments. */
    private double[] series(YamlOption ofNode) {
        if (ofNode.node() instanceof Scalar && !ofNode.namesFile()) {
            double[] level = new double[count];
            Arrays.fill(level, ofNode.number());
            return level;
        }
        double[] series = TableKeys.list(ofNode);
        if (series.length != count) {
            throw ofNode.refuse("there are " + series.length + " values, but " + count + " arguments");
        }
        return series;
    }

    private boolean fits(int rows, int columns) {
        return (rows == nodes.size() && columns == count) || (rows == count && columns == nodes.size());
    }

    private void requireFit(int[] shape) {
        if (!fits(shape[0], shape[1])) {
            throw values.refuse("there are " + shape[0] + " by " + shape[1] + " values, but " + nodes.size()
                    + " nodes and " + count + " arguments");
        }
    }

    private static double[][] transposed(double[][] rows) {
        return IntStream.range(0, rows[0].length)
                .mapToObj(column ->
                        Arrays.stream(rows).mapToDouble(row -> row[column]).toArray())
                .toArray(double[][]::new);
    }
}
