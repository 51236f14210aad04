package org.gramsteer.backend.simd.internal;

import java.util.Arrays;
import org.gramsteer.spi.Block;
import org.jspecify.annotations.Nullable;

/** A block whose every column is an array of its own, with exactly one element a row. */
final class ColumnBlock implements Block {
    private static final double[] NOTHING = {};

    private final int rows;
    private final double[][] columns;
    private final @Nullable BlockPool pool;

    /** The only column, or else nothing. Reaching it through {@link #columns} would take longer than summing a short one. */
    private final double[] only;

    /** Whether it waits in its pool. */
    boolean closed;

    /** The block that waits behind it in its pool. */
    @Nullable
    ColumnBlock next;

    /** Wraps columns. A block without a pool, such as a view, needs no closing. */
    ColumnBlock(int rows, double[][] columns, @Nullable BlockPool pool) {
        this.rows = rows;
        this.columns = columns;
        this.pool = pool;
        only = columns.length == 1 ? columns[0] : NOTHING;
    }

    /** Returns the columns themselves, not a copy. */
    static double[][] arrays(Block block) {
        if (block instanceof ColumnBlock ours) {
            return ours.columns;
        }
        throw new IllegalArgumentException("the block belongs to another backend");
    }

    /** Returns the columns themselves, after checking the shape. */
    static double[][] arrays(Block block, int rows, int columns) {
        if (block instanceof ColumnBlock ours && (ours.rows != rows || ours.columns.length != columns)) {
            throw ours.misfit(rows, columns);
        }
        return arrays(block);
    }

    /** Returns one column itself, after checking the shape, which has at least one row. */
    static double[] column(Block block, int rows, int columns, int j) {
        return columns == 1 && block instanceof ColumnBlock ours && ours.only.length == rows
                ? ours.only
                : arrays(block, rows, columns)[j];
    }

    private IllegalArgumentException misfit(int wantedRows, int wantedColumns) {
        return new IllegalArgumentException(
                "expected a block of " + wantedRows + " by " + wantedColumns + ", not " + this);
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public int columns() {
        return columns.length;
    }

    @Override
    public Block view(int first, int count) {
        if (first < 0 || count < 0 || count > columns.length - first) {
            throw new IllegalArgumentException(count + " columns from column " + first + " do not fit in " + this);
        }
        double[][] shared = new double[count][];
        System.arraycopy(columns, first, shared, 0, count);
        return new ColumnBlock(rows, shared, null);
    }

    @Override
    public void fill(double value) {
        if (only.length == 1) {
            only[0] = value;
            return;
        }
        for (double[] column : columns) {
            Arrays.fill(column, value);
        }
    }

    @Override
    public void write(double[] values) {
        if (values.length != (long) rows * columns.length) {
            throw new IllegalArgumentException(values.length + " values do not fit " + this);
        }
        for (int j = 0; j < columns.length; j++) {
            System.arraycopy(values, j * rows, columns[j], 0, rows);
        }
    }

    @Override
    public double[] read() {
        double[] values = new double[Math.multiplyExact(rows, columns.length)];
        for (int j = 0; j < columns.length; j++) {
            System.arraycopy(columns[j], 0, values, j * rows, rows);
        }
        return values;
    }

    @Override
    public void close() {
        if (pool != null && !closed) {
            closed = true;
            pool.give(this);
        }
    }

    @Override
    public String toString() {
        return "a block of " + rows + " by " + columns.length;
    }
}
