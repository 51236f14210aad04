package org.gramsteer.backend.ejml.internal;

import org.gramsteer.spi.Block;
import org.gramsteer.spi.LinearMap;
import org.gramsteer.spi.SparseMatrix;

/** Computes out += A X straight from the compressed rows of A. */
record CompressedRowMap(SparseMatrix a) implements LinearMap {
    @Override
    public void addProduct(Block x, Block out) {
        ArrayBlock factors = ArrayBlock.of(x, a.columns(), out.columns());
        ArrayBlock sums = ArrayBlock.of(out, a.rows(), x.columns());
        for (int j = 0; j < sums.columns(); j++) {
            for (int i = 0; i < a.rows(); i++) {
                sums.data()[sums.start(j) + i] += rowTimes(i, factors.data(), factors.start(j));
            }
        }
    }

    private double rowTimes(int row, double[] x, int offset) {
        double sum = 0;
        for (int entry = a.rowStart(row), end = a.rowStart(row + 1); entry < end; entry++) {
            sum += a.value(entry) * x[offset + a.column(entry)];
        }
        return sum;
    }
}
