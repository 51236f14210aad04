package org.gramsteer.spi;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An immutable matrix on the host, stored as compressed rows. Its entries that are not zero are numbered row after row,
 * and by column within a row, so equal matrices are stored alike however they were given.
 *
 * <pre>{@code
 * for (int entry = matrix.rowStart(i); entry < matrix.rowStart(i + 1); entry++) {
 *     y[i] += matrix.value(entry) * x[matrix.column(entry)];
 * }
 * }</pre>
 */
public final class SparseMatrix implements Serializable {
    private static final long serialVersionUID = 1;

    private final int columns;
    private final int[] starts;
    private final int[] columnOf;
    private final double[] values;

    /** Threads that race for it at worst make it twice. */
    private transient volatile @Nullable SparseMatrix transpose;

    private SparseMatrix(int columns, int[] starts, int[] columnOf, double[] values) {
        this.columns = columns;
        this.starts = starts;
        this.columnOf = columnOf;
        this.values = values;
    }

    /** Returns the matrix with these rows, which must be equally long. */
    public static SparseMatrix of(double[][] rows) {
        int columns = rows.length == 0 ? 0 : rows[0].length;
        int[] starts = new int[rows.length + 1];
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length != columns) {
                throw new IllegalArgumentException(
                        "row " + (i + 1) + " has " + rows[i].length + " columns, but row 1 has " + columns);
            }
            starts[i + 1] = Math.addExact(starts[i], countNonZeros(rows[i]));
        }
        int[] columnOf = new int[starts[rows.length]];
        double[] values = new double[columnOf.length];
        for (int i = 0; i < rows.length; i++) {
            compress(rows[i], starts[i], columnOf, values);
        }
        return new SparseMatrix(columns, starts, columnOf, values);
    }

    /**
     * Returns the matrix that has {@code values[n]} in row {@code rowOf[n]} and column {@code columnOf[n]}, counted from
     * 0. The triplets may come in any order, and values for the same place are added.
     */
    public static SparseMatrix of(int rows, int columns, int[] rowOf, int[] columnOf, double[] values) {
        if (rows < 0 || columns < 0 || rowOf.length != values.length || columnOf.length != values.length) {
            throw new IllegalArgumentException("a matrix needs a size, and a row and a column for each value");
        }
        boolean compressed = true;
        for (int n = 0; n < values.length; n++) {
            if (rowOf[n] < 0 || rowOf[n] >= rows || columnOf[n] < 0 || columnOf[n] >= columns) {
                throw new IllegalArgumentException("the indices (" + rowOf[n] + ", " + columnOf[n]
                        + ") are outside a matrix of " + rows + " by " + columns);
            }
            compressed &= values[n] != 0
                    && (n == 0
                            || rowOf[n] > rowOf[n - 1]
                            || (rowOf[n] == rowOf[n - 1] && columnOf[n] > columnOf[n - 1]));
        }
        if (compressed) {
            return new SparseMatrix(columns, startsOf(rowOf, rows), columnOf.clone(), values.clone());
        }
        // Two stable counting sorts, by column and then by row, take linear time.
        int[] starts = startsOf(columnOf, columns);
        int[] next = starts.clone();
        SparseMatrix byColumn = new SparseMatrix(rows, starts, new int[values.length], new double[values.length]);
        for (int n = 0; n < values.length; n++) {
            int entry = next[columnOf[n]]++;
            byColumn.columnOf[entry] = rowOf[n];
            byColumn.values[entry] = values[n];
        }
        return byColumn.sortedByColumn().merged();
    }

    /** Returns the number of rows. */
    public int rows() {
        return starts.length - 1;
    }

    /** Returns the number of columns. */
    public int columns() {
        return columns;
    }

    /** Returns the number of entries that are not zero. */
    public int nonZeros() {
        return values.length;
    }

    /** Returns the number of a row's first entry. A row ends where the next starts, and row {@code rows()} at the end. */
    public int rowStart(int row) {
        return starts[row];
    }

    /** Returns the column of an entry. */
    public int column(int entry) {
        return columnOf[entry];
    }

    /** Returns the value of an entry. */
    public double value(int entry) {
        return values[entry];
    }

    /** Returns the transpose, which is computed once. */
    public SparseMatrix transposed() {
        SparseMatrix known = transpose;
        if (known == null) {
            known = sortedByColumn();
            transpose = known;
        }
        return known;
    }

    /** Returns the matrix whose entries are {@code factor * (value / divisor)}. */
    public SparseMatrix scaled(double factor, double divisor) {
        if (factor == 1 && divisor == 1) {
            return this;
        }
        double[] scaled = new double[values.length];
        for (int entry = 0; entry < scaled.length; entry++) {
            scaled[entry] = factor * (values[entry] / divisor);
        }
        SparseMatrix result = new SparseMatrix(columns, starts, columnOf, scaled);
        return countNonZeros(scaled) == scaled.length ? result : result.merged();
    }

    /** Returns the product with a vector. */
    public double[] times(double[] x) {
        if (x.length != columns) {
            throw new IllegalArgumentException(this + " cannot multiply " + x.length + " values");
        }
        double[] product = new double[rows()];
        for (int i = 0; i < product.length; i++) {
            double sum = 0;
            for (int entry = starts[i]; entry < starts[i + 1]; entry++) {
                sum += values[entry] * x[columnOf[entry]];
            }
            product[i] = sum;
        }
        return product;
    }

    /** Returns the rows with their zeros, which takes 8 bytes for every row and column. */
    public double[][] toArray() {
        double[][] rows = new double[rows()][columns];
        for (int i = 0; i < rows.length; i++) {
            for (int entry = starts[i]; entry < starts[i + 1]; entry++) {
                rows[i][columnOf[entry]] = values[entry];
            }
        }
        return rows;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SparseMatrix that
                && columns == that.columns
                && Arrays.equals(starts, that.starts)
                && Arrays.equals(columnOf, that.columnOf)
                && Arrays.equals(values, that.values);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(columnOf) + Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return "a matrix of " + rows() + " by " + columns + " with " + nonZeros() + " entries";
    }

    /** Returns the matrix in which index i has moved to {@code places[i]}, on each side that is as long as that array. */
    SparseMatrix permuted(int[] places) {
        int[] newRows = new int[values.length];
        int[] newColumns = new int[values.length];
        for (int i = 0; i < rows(); i++) {
            for (int entry = starts[i]; entry < starts[i + 1]; entry++) {
                newRows[entry] = rows() == places.length ? places[i] : i;
                newColumns[entry] = columns == places.length ? places[columnOf[entry]] : columnOf[entry];
            }
        }
        return of(rows(), columns, newRows, newColumns, values);
    }

    private SparseMatrix sortedByColumn() {
        SparseMatrix result = new SparseMatrix(
                rows(), startsOf(columnOf, columns), new int[values.length], new double[values.length]);
        int[] next = result.starts.clone();
        for (int i = 0; i < rows(); i++) {
            for (int entry = starts[i]; entry < starts[i + 1]; entry++) {
                int place = next[columnOf[entry]]++;
                result.columnOf[place] = i;
                result.values[place] = values[entry];
            }
        }
        return result;
    }

    /** Adds up neighbouring entries that have the same place, and drops zeros. */
    private SparseMatrix merged() {
        int[] newStarts = new int[starts.length];
        int[] newColumns = new int[values.length];
        double[] sums = new double[values.length];
        int count = 0;
        for (int i = 0; i < rows(); i++) {
            for (int entry = starts[i]; entry < starts[i + 1]; ) {
                int column = columnOf[entry];
                double sum = 0;
                while (entry < starts[i + 1] && columnOf[entry] == column) {
                    sum += values[entry++];
                }
                if (sum != 0) {
                    newColumns[count] = column;
                    sums[count++] = sum;
                }
            }
            newStarts[i + 1] = count;
        }
        return count == values.length
                ? this
                : new SparseMatrix(columns, newStarts, Arrays.copyOf(newColumns, count), Arrays.copyOf(sums, count));
    }

    private static int[] startsOf(int[] keys, int size) {
        int[] starts = new int[size + 1];
        for (int key : keys) {
            starts[key + 1]++;
        }
        for (int key = 0; key < size; key++) {
            starts[key + 1] += starts[key];
        }
        return starts;
    }

    private static int countNonZeros(double[] values) {
        int count = 0;
        for (double value : values) {
            count += value != 0 ? 1 : 0;
        }
        return count;
    }

    private static void compress(double[] row, int start, int[] columnOf, double[] values) {
        for (int j = 0, entry = start; j < row.length; j++) {
            if (row[j] != 0) {
                columnOf[entry] = j;
                values[entry++] = row[j];
            }
        }
    }
}
