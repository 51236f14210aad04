package org.example;

import static org.example.Columns.matrix;
import static org.example.Columns.require;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.DiagonalMatrix;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Factorization;
import org.gramsteer.spi.Formula;
import org.gramsteer.spi.LinearAlgebraBackend;

/** The seven methods that a backend must have, written to be read rather than to be fast. */
final class CommonsMathBackend implements LinearAlgebraBackend {
    @Override
    public Block allocate(int rows, int columns) {
        return new Columns(rows, new double[columns][rows]);
    }

    @Override
    public void combine(int count, double[] weights, Block[] terms, Block out) {
        double[] sum = new double[out.rows() * out.columns()];
        for (int k = 0; k < count; k++) {
            require(terms[k].rows() == out.rows() && terms[k].columns() == out.columns());
            double[] term = terms[k].read();
            for (int i = 0; i < sum.length; i++) {
                sum[i] += weights[k] * term[i];
            }
        }
        out.write(sum);
    }

    @Override
    public void addProduct(double weight, Block a, boolean transposeA, Block b, boolean transposeB, Block out) {
        Block product = Columns.from(matrix(a, transposeA).multiply(matrix(b, transposeB)));
        combine(2, new double[] {1, weight}, new Block[] {out, product}, out);
    }

    /** The blocks are on the host, so the formula's compiled loop does the work, and its tree is not needed. */
    @Override
    public void evaluate(Formula formula, Block out, Block... operands) {
        double[][] arguments = new double[operands.length][];
        for (int j = 0; j < out.columns(); j++) {
            for (int k = 0; k < operands.length; k++) {
                require(out.columns() % operands[k].columns() == 0);
                arguments[k] = Columns.of(operands[k])[j / (out.columns() / operands[k].columns())];
            }
            formula.run(arguments, Columns.of(out)[j], out.rows());
        }
    }

    @Override
    public void errorNorms(Block error, Block before, Block after, Block absolute, double relative, double[] norms) {
        for (int j = 0; j < error.columns(); j++) {
            double sum = 0;
            for (int i = 0; i < error.rows(); i++) {
                double size = Math.max(Math.abs(Columns.of(before)[j][i]), Math.abs(Columns.of(after)[j][i]));
                sum += Math.pow(Columns.of(error)[j][i] / (Columns.of(absolute)[0][i] + relative * size), 2);
            }
            norms[j] = Math.sqrt(sum / error.rows());
        }
    }

    @Override
    public Optional<Factorization> cholesky(Block block) {
        if (!Arrays.stream(block.read()).allMatch(Double::isFinite)) {
            return Optional.empty();
        }
        try {
            var factors = new CholeskyDecomposition(matrix(block, false), Double.POSITIVE_INFINITY, 0);
            return Optional.of(solving(factors.getSolver()::solve));
        } catch (NonPositiveDefiniteMatrixException e) {
            return Optional.empty();
        }
    }

    @Override
    public Factorization leastSquares(Block block, double cutoff) {
        var svd = new SingularValueDecomposition(matrix(block, false));
        double[] reciprocals = Arrays.stream(svd.getSingularValues())
                .map(value -> value > cutoff * svd.getNorm() ? 1 / value : 0)
                .toArray();
        return solving(svd.getV().multiply(new DiagonalMatrix(reciprocals)).multiply(svd.getUT())::multiply);
    }

    private static Factorization solving(UnaryOperator<RealMatrix> solver) {
        return (right, out) -> out.write(Columns.from(solver.apply(matrix(right, false))).read());
    }
}
