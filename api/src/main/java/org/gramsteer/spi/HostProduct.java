package org.gramsteer.spi;

import java.util.Arrays;

/** Products with a {@link SparseMatrix} for a backend that has none of its own: the columns go to the host and back. */
final class HostProduct implements LinearMap {
    /** With the copying, an entry here costs about as much as this many in a backend's dense product. */
    private static final int ENTRY_COST = 24;

    /** A matrix with no more places than this takes half a megabyte, and its dense product less time than the copying. */
    private static final int ALWAYS_DENSE = 1 << 16;

    private final LinearAlgebraBackend backend;
    private final SparseMatrix matrix;

    private HostProduct(LinearAlgebraBackend backend, SparseMatrix matrix) {
        this.backend = backend;
        this.matrix = matrix;
    }

    /** Returns the backend's dense product if the matrix is small or has few zeros, and otherwise the host's. */
    static LinearMap prepare(LinearAlgebraBackend backend, SparseMatrix matrix, boolean transpose) {
        long places = (long) matrix.rows() * matrix.columns();
        if (places > Math.min(Integer.MAX_VALUE / 2, Math.max(ALWAYS_DENSE, (long) ENTRY_COST * matrix.nonZeros()))) {
            return new HostProduct(backend, transpose ? matrix.transposed() : matrix);
        }
        double[] dense = new double[(int) places];
        for (int i = 0; i < matrix.rows(); i++) {
            for (int entry = matrix.rowStart(i); entry < matrix.rowStart(i + 1); entry++) {
                dense[matrix.column(entry) * matrix.rows() + i] = matrix.value(entry);
            }
        }
        return backend.prepare(backend.upload(matrix.rows(), matrix.columns(), dense), transpose);
    }

    @Override
    public void addProduct(Block x, Block out) {
        int depth = matrix.columns();
        int rows = matrix.rows();
        if (x.rows() != depth || out.rows() != rows || x.columns() != out.columns()) {
            throw new IllegalArgumentException("the blocks do not fit " + matrix);
        }
        double[] factors = x.read();
        double[] products = new double[Math.multiplyExact(rows, out.columns())];
        for (int j = 0; j < out.columns(); j++) {
            double[] product = matrix.times(Arrays.copyOfRange(factors, j * depth, (j + 1) * depth));
            System.arraycopy(product, 0, products, j * rows, rows);
        }
        try (Block term = backend.upload(rows, out.columns(), products)) {
            backend.combine(2, new double[] {1, 1}, new Block[] {out, term}, out);
        }
    }
}
