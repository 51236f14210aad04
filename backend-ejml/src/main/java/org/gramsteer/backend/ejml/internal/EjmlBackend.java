package org.gramsteer.backend.ejml.internal;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Factorization;
import org.gramsteer.spi.Formula;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.LinearMap;
import org.gramsteer.spi.Primitive;
import org.gramsteer.spi.SparseMatrix;

/** Arithmetic on {@link ArrayBlock}s. It has no state, so any number of threads may call it. */
final class EjmlBackend implements LinearAlgebraBackend {
    /** The entries of a chunk: an integration holds over a dozen such blocks, which then take about a megabyte. */
    private static final int CHUNK_ENTRIES = 8192;

    /** An entry of a sparse product costs about as much as this many of a dense one. */
    private static final int SPARSE_ENTRY_COST = 3;

    @Override
    public Block allocate(int rows, int columns) {
        if (rows < 0 || columns < 0 || (long) rows * columns > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("a block cannot be " + rows + " by " + columns);
        }
        return new ArrayBlock(rows, columns, new double[rows * columns], 0);
    }

    @Override
    public void combine(int count, double[] weights, Block[] terms, Block out) {
        if (count < 1) {
            throw new IllegalArgumentException("a combination needs at least one term");
        }
        ArrayBlock sum = ArrayBlock.of(out);
        for (int t = 0; t < count; t++) {
            ArrayBlock term = ArrayBlock.of(terms[t], sum.rows(), sum.columns());
            for (int i = 0; i < sum.size(); i++) {
                double earlier = t == 0 ? 0 : sum.data()[sum.offset() + i];
                sum.data()[sum.offset() + i] = earlier + weights[t] * term.data()[term.offset() + i];
            }
        }
    }

    @Override
    public void addProduct(double weight, Block a, boolean transposeA, Block b, boolean transposeB, Block out) {
        int rows = out.rows();
        int columns = out.columns();
        int depth = transposeA ? a.rows() : a.columns();
        DMatrixRMaj at = ArrayBlock.of(a, transposeA ? depth : rows, transposeA ? rows : depth)
                .transposed();
        DMatrixRMaj bt = ArrayBlock.of(b, transposeB ? columns : depth, transposeB ? depth : columns)
                .transposed();
        if (rows == 0 || columns == 0 || depth == 0) {
            return;
        }
        // EJML sees every block transposed, so it computes (A B)ᵀ = Bᵀ Aᵀ.
        var product = new DMatrixRMaj(columns, rows);
        if (transposeA && transposeB) {
            CommonOps_DDRM.multTransAB(bt, at, product);
        } else if (transposeA) {
            CommonOps_DDRM.multTransB(bt, at, product);
        } else if (transposeB) {
            CommonOps_DDRM.multTransA(bt, at, product);
        } else {
            CommonOps_DDRM.mult(bt, at, product);
        }
        combine(2, new double[] {1, weight}, new Block[] {out, new ArrayBlock(rows, columns, product.data, 0)}, out);
    }

    @Override
    public LinearMap prepare(SparseMatrix matrix, boolean transpose) {
        return (long) SPARSE_ENTRY_COST * matrix.nonZeros() <= (long) matrix.rows() * matrix.columns()
                ? new CompressedRowMap(transpose ? matrix.transposed() : matrix)
                : LinearAlgebraBackend.super.prepare(matrix, transpose);
    }

    @Override
    public void evaluate(Formula formula, Block out, Block... operands) {
        checkOperands(formula, out, operands);
        ArrayBlock target = ArrayBlock.of(out);
        double[] result = new double[out.rows()];
        double[][] arguments = new double[operands.length][];
        for (int j = 0; j < out.columns(); j++) {
            for (int o = 0; o < operands.length; o++) {
                arguments[o] = operands[o]
                        .view(j / (out.columns() / operands[o].columns()), 1)
                        .read();
            }
            formula.run(arguments, result, result.length);
            System.arraycopy(result, 0, target.data(), target.start(j), result.length);
        }
    }

    private static void checkOperands(Formula formula, Block out, Block[] operands) {
        for (Block operand : operands) {
            if (out.columns() > 0 && (operand.columns() == 0 || out.columns() % operand.columns() != 0)) {
                throw new IllegalArgumentException(operand + " cannot serve the columns of " + out);
            }
        }
        if (!formula.elementwise() && formula.outputs().size() < out.rows()) {
            throw new IllegalArgumentException("the formula has too few rows for " + out);
        }
        for (Formula.Node node : formula.nodes()) {
            int rowsRead = node.second() == Formula.SAME_ROW ? out.rows() : node.second() + 1;
            if (node.primitive() == Primitive.OPERAND
                    && (node.first() >= operands.length || operands[node.first()].rows() < rowsRead)) {
                throw new IllegalArgumentException(
                        "the formula reads " + rowsRead + " rows of operand " + node.first());
            }
        }
    }

    @Override
    public void errorNorms(Block error, Block before, Block after, Block absolute, double relative, double[] norms) {
        int rows = error.rows();
        ArrayBlock e = ArrayBlock.of(error);
        ArrayBlock y0 = ArrayBlock.of(before, rows, error.columns());
        ArrayBlock y1 = ArrayBlock.of(after, rows, error.columns());
        double[] floor = ArrayBlock.of(absolute, rows, 1).read();
        for (int j = 0; j < error.columns(); j++) {
            double sum = 0;
            for (int i = 0; i < rows; i++) {
                double size = Math.max(Math.abs(y0.data()[y0.start(j) + i]), Math.abs(y1.data()[y1.start(j) + i]));
                double scaled = e.data()[e.start(j) + i] / (floor[i] + relative * size);
                sum += scaled * scaled;
            }
            norms[j] = Math.sqrt(sum / rows);
        }
    }

    @Override
    public Optional<Factorization> cholesky(Block matrix) {
        return EjmlFactorization.cholesky(matrix);
    }

    @Override
    public Factorization leastSquares(Block matrix, double cutoff) {
        return EjmlFactorization.leastSquares(matrix, cutoff);
    }

    @Override
    public Optional<Factorization> lu(Block matrix) {
        return EjmlFactorization.lu(matrix);
    }

    @Override
    public int chunkWidth(int rows) {
        return Math.max(16, CHUNK_ENTRIES / Math.max(1, rows));
    }
}
