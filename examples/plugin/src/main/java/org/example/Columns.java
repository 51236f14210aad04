package org.example;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.gramsteer.spi.Block;

/** A block with an array for each column. A view holds some of the same arrays. */
record Columns(int rows, double[][] data) implements Block {
    static void require(boolean fits) {
        if (!fits) {
            throw new IllegalArgumentException("the shapes do not fit");
        }
    }

    static double[][] of(Block block) {
        return ((Columns) block).data;
    }

    /** Returns the block, or its transpose, for reading. */
    static RealMatrix matrix(Block block, boolean transpose) {
        RealMatrix transposed = new Array2DRowRealMatrix(of(block), false);
        return transpose ? transposed : transposed.transpose();
    }

    static Columns from(RealMatrix matrix) {
        return new Columns(matrix.getRowDimension(), matrix.transpose().getData());
    }

    @Override
    public int columns() {
        return data.length;
    }

    @Override
    public Block view(int first, int count) {
        require(first >= 0 && count >= 0 && first + count <= data.length);
        return new Columns(rows, Arrays.copyOfRange(data, first, first + count));
    }

    @Override
    public void fill(double value) {
        for (double[] column : data) {
            Arrays.fill(column, value);
        }
    }

    @Override
    public void write(double[] values) {
        require(values.length == rows * data.length);
        for (int j = 0; j < data.length; j++) {
            System.arraycopy(values, j * rows, data[j], 0, rows);
        }
    }

    @Override
    public double[] read() {
        return Arrays.stream(data).flatMapToDouble(Arrays::stream).toArray();
    }

    @Override
    public void close() {}
}
