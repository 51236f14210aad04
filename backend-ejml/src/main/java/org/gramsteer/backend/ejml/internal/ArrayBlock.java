package org.gramsteer.backend.ejml.internal;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.gramsteer.spi.Block;

/** A block whose entry (i, j) is {@code data[offset + j * rows + i]}. The garbage collector releases it. */
record ArrayBlock(int rows, int columns, double[] data, int offset) implements Block {
    static ArrayBlock of(Block block) {
        if (block instanceof ArrayBlock ours) {
            return ours;
        }
        throw new IllegalArgumentException("the block belongs to another backend");
    }

    /** Returns the block as ours, after checking its shape. */
    static ArrayBlock of(Block block, int rows, int columns) {
        if (block.rows() != rows || block.columns() != columns) {
            throw new IllegalArgumentException("expected a block of " + rows + " by " + columns + ", not " + block);
        }
        return of(block);
    }

    int size() {
        return rows * columns;
    }

    /** Returns the index in {@code data} at which a column starts. */
    int start(int column) {
        return offset + column * rows;
    }

    /** Returns the transpose, for reading only: EJML stores rows where a block stores columns. */
    DMatrixRMaj transposed() {
        return DMatrixRMaj.wrap(columns, rows, offset == 0 ? data : read());
    }

    @Override
    public Block view(int first, int count) {
        if (first < 0 || count < 0 || count > columns - first) {
            throw new IllegalArgumentException(count + " columns from column " + first + " do not fit in " + this);
        }
        return new ArrayBlock(rows, count, data, start(first));
    }

    @Override
    public void fill(double value) {
        Arrays.fill(data, offset, offset + size(), value);
    }

    @Override
    public void write(double[] values) {
        if (values.length != size()) {
            throw new IllegalArgumentException(values.length + " values do not fit " + this);
        }
        System.arraycopy(values, 0, data, offset, size());
    }

    @Override
    public double[] read() {
        return Arrays.copyOfRange(data, offset, offset + size());
    }

    @Override
    public void close() {}

    @Override
    public String toString() {
        return "a block of " + rows + " by " + columns;
    }
}
