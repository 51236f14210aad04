package org.gramsteer.backend.simd.internal;

import static org.gramsteer.backend.simd.internal.ColumnBlock.arrays;

import java.util.Optional;
import java.util.function.IntConsumer;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Factorization;
import org.gramsteer.spi.Formula;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.LinearMap;
import org.gramsteer.spi.SparseMatrix;

/** Checks shapes, and hands the columns of {@link ColumnBlock}s to the code that suits their size. */
final class SimdBackend implements LinearAlgebraBackend {
    /** The size of factor from which computing half of a symmetric product saves more than mirroring it costs. */
    private static final int SYMMETRY_PAYS = 192;

    /** Chunks are as narrow as products allow at full speed, so that they stay in cache and every core gets some. */
    private static final int NARROWEST_CHUNK = 16;

    /** Short columns come in chunks of about this many entries, which outweighs the cost of a call. */
    private static final int CHUNK_ENTRIES = 1536;

    private final BlockPool pool = new BlockPool();
    private final KernelChoice kernels;
    private final Team team;

    SimdBackend(KernelChoice kernels, Team team) {
        this.kernels = kernels;
        this.team = team;
    }

    @Override
    public Block allocate(int rows, int columns) {
        return pool.take(rows, columns);
    }

    @Override
    public void combine(int count, double[] weights, Block[] terms, Block out) {
        if (count < 1) {
            throw new IllegalArgumentException("a combination needs at least one term");
        }
        double[][] sums = arrays(out);
        int rows = out.rows();
        if (rows > 0 && rows <= ShortColumns.MOST_ROWS) {
            ShortColumns.combine(count, weights, terms, rows, sums);
            return;
        }
        double[][] columns = new double[count][];
        for (int j = 0; j < sums.length; j++) {
            for (int t = 0; t < count; t++) {
                columns[t] = arrays(terms[t], rows, sums.length)[j];
            }
            if (rows >= Strips.TALL) {
                Strips.combine(team, count, weights, columns, sums[j]);
            } else {
                Combination.set(count, weights, columns, sums[j], 0, rows);
            }
        }
    }

    @Override
    public void copyRows(Block from, int fromRow, Block to, int toRow, int count) {
        double[][] targets = arrays(to);
        double[][] sources = arrays(from, from.rows(), targets.length);
        try {
            for (int j = 0; j < targets.length; j++) {
                System.arraycopy(sources[j], fromRow, targets[j], toRow, count);
            }
        } catch (IndexOutOfBoundsException e) {
            throw new IllegalArgumentException(count + " rows cannot be copied from " + from + " to " + to, e);
        }
    }

    @Override
    public void addProduct(double weight, Block a, boolean transposeA, Block b, boolean transposeB, Block out) {
        int rows = out.rows();
        int columns = out.columns();
        int depth = transposeA ? a.rows() : a.columns();
        double[][] left = arrays(a, transposeA ? depth : rows, transposeA ? rows : depth);
        double[][] right = arrays(b, transposeB ? columns : depth, transposeB ? depth : columns);
        if (transposeA) {
            left = ColumnArrays.transposed(left, depth);
        }
        if (transposeB) {
            right = ColumnArrays.transposed(right, columns);
        }
        if (weight != 1) {
            right = ColumnArrays.scaled(weight, right);
        }
        var map = new DenseMap(left, rows, kernels, team);
        double[][] sums = arrays(out);
        boolean gramian = a == b && transposeA != transposeB && Math.min(rows, depth) >= SYMMETRY_PAYS;
        if (gramian && ColumnArrays.isSymmetric(sums)) {
            map.addProductOnce(right, sums, true);
            ColumnArrays.mirrorLowerTriangle(sums);
        } else {
            map.addProductOnce(right, sums, false);
        }
    }

    @Override
    public LinearMap prepare(Block matrix, boolean transpose) {
        double[][] columns = arrays(matrix);
        int rows = transpose ? matrix.columns() : matrix.rows();
        long most = SparseMap.mostEntries(rows, transpose ? matrix.rows() : matrix.columns());
        if (columns.length > 0 && ColumnArrays.hasAtMost(most, columns)) {
            return prepare(SparseMatrix.of(columns), !transpose);
        }
        return new DenseMap(transpose ? ColumnArrays.transposed(columns, matrix.rows()) : columns, rows, kernels, team);
    }

    @Override
    public LinearMap prepare(SparseMatrix matrix, boolean transpose) {
        int rows = transpose ? matrix.columns() : matrix.rows();
        if (matrix.nonZeros() <= SparseMap.mostEntries(rows, transpose ? matrix.rows() : matrix.columns())) {
            return new SparseMap(transpose ? matrix.transposed() : matrix, team);
        }
        double[][] byRow = matrix.toArray();
        return new DenseMap(transpose ? byRow : ColumnArrays.transposed(byRow, matrix.columns()), rows, kernels, team);
    }

    @Override
    public void evaluate(Formula formula, Block out, Block... operands) {
        double[][] results = arrays(out);
        double[][] arguments = new double[operands.length][];
        try {
            for (int j = 0; j < results.length; j++) {
                for (int o = 0; o < operands.length; o++) {
                    double[][] columns = arrays(operands[o]);
                    arguments[o] = columns[servingColumn(j, columns.length, results.length)];
                }
                if (results[j].length >= Strips.TALL && Strips.suits(formula, arguments)) {
                    Strips.evaluate(team, formula, arguments, results[j]);
                } else {
                    formula.run(arguments, results[j], results[j].length);
                }
            }
        } catch (IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("the formula does not fit its operands and " + out, e);
        }
    }

    /** Returns the column of an operand that serves column j of the output. The usual cases need no division. */
    private static int servingColumn(int j, int operandColumns, int outColumns) {
        if (operandColumns == outColumns || operandColumns == 1) {
            return Math.min(j, operandColumns - 1);
        }
        if (operandColumns == 0 || outColumns % operandColumns != 0) {
            throw new IllegalArgumentException(
                    "an operand of " + operandColumns + " columns cannot serve an output of " + outColumns);
        }
        return j / (outColumns / operandColumns);
    }

    @Override
    public void errorNorms(Block error, Block before, Block after, Block absolute, double relative, double[] norms) {
        int rows = error.rows();
        double[][] errors = arrays(error);
        double[][] starts = arrays(before, rows, errors.length);
        double[][] ends = arrays(after, rows, errors.length);
        double[] floor = arrays(absolute, rows, 1)[0];
        for (int j = 0; j < errors.length; j++) {
            norms[j] = errorNorm(errors[j], starts[j], ends[j], floor, relative);
        }
    }

    private static double errorNorm(double[] error, double[] before, double[] after, double[] floor, double relative) {
        double sum = 0;
        for (int i = 0; i < error.length; i++) {
            double scaled = error[i] / (floor[i] + relative * Math.max(Math.abs(before[i]), Math.abs(after[i])));
            sum += scaled * scaled;
        }
        return Math.sqrt(sum / error.length);
    }

    @Override
    public Optional<Factorization> cholesky(Block matrix) {
        return TriangularFactors.cholesky(squareCopy(matrix));
    }

    @Override
    public Factorization leastSquares(Block matrix, double cutoff) {
        return PseudoInverse.of(this, squareCopy(matrix), cutoff);
    }

    @Override
    public Optional<Factorization> lu(Block matrix) {
        return TriangularFactors.lu(squareCopy(matrix));
    }

    private static double[][] squareCopy(Block matrix) {
        return ColumnArrays.scaled(1, arrays(matrix, matrix.rows(), matrix.rows()));
    }

    @Override
    public int chunkWidth(int rows) {
        return Math.max(NARROWEST_CHUNK, CHUNK_ENTRIES / Math.max(1, rows) / 8 * 8);
    }

    @Override
    public void forEach(int count, IntConsumer task) {
        team.forEach(count, task);
    }

    @Override
    public void close() {
        pool.close();
    }
}
