package org.gramsteer.backend.simd.internal;

import java.util.Optional;
import java.util.function.BiConsumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Factorization;

/** Solves A X = B, by A = L Lᵀ, by P A = L U, or by A = U Σ Vᵀ and X = V Σ⁺ Uᵀ B. */
final class EjmlFactorization implements Factorization {
    private final int order;
    private final BiConsumer<DMatrixRMaj, DMatrixRMaj> solver;

    private EjmlFactorization(int order, BiConsumer<DMatrixRMaj, DMatrixRMaj> solver) {
        this.order = order;
        this.solver = solver;
    }

    static Optional<Factorization> cholesky(Block matrix) {
        DMatrixRMaj a = copy(matrix, matrix.rows(), matrix.rows());
        var solver = LinearSolverFactory_DDRM.chol(a.numRows);
        // EJML takes a pivot of NaN for a positive one.
        boolean definite = !MatrixFeatures_DDRM.hasUncountable(a) && solver.setA(a);
        return definite ? Optional.of(new EjmlFactorization(a.numRows, solver::solve)) : Optional.empty();
    }

    static Optional<Factorization> lu(Block matrix) {
        DMatrixRMaj a = copy(matrix, matrix.rows(), matrix.rows());
        var solver = LinearSolverFactory_DDRM.lu(a.numRows);
        if (!solver.setA(a)) {
            return Optional.empty();
        }
        // EJML factorises a singular matrix without complaint, and divides by its zero pivot later.
        var probe = new DMatrixRMaj(a.numRows, 1);
        solver.solve(new DMatrixRMaj(a.numRows, 1), probe);
        boolean regular = !MatrixFeatures_DDRM.hasUncountable(probe);
        return regular ? Optional.of(new EjmlFactorization(a.numRows, solver::solve)) : Optional.empty();
    }

    static Factorization leastSquares(Block matrix, double cutoff) {
        DMatrixRMaj a = copy(matrix, matrix.rows(), matrix.rows());
        var svd = DecompositionFactory_DDRM.svd(true, true, true);
        if (MatrixFeatures_DDRM.hasUncountable(a) || !svd.decompose(a)) {
            return new EjmlFactorization(a.numRows, (b, x) -> x.fill(Double.NaN));
        }
        DMatrixRMaj ut = svd.getU(null, true);
        DMatrixRMaj v = svd.getV(null, false);
        double floor = cutoff * CommonOps_DDRM.elementMax(svd.getW(null));
        double[] reciprocals = new double[a.numRows];
        for (int i = 0; i < reciprocals.length; i++) {
            double value = svd.getSingularValues()[i];
            reciprocals[i] = value > floor ? 1 / value : 0;
        }
        CommonOps_DDRM.multCols(v, reciprocals);
        return new EjmlFactorization(a.numRows, (b, x) -> CommonOps_DDRM.mult(v, CommonOps_DDRM.mult(ut, b, null), x));
    }

    /** It is synchronised because EJML's solvers keep scratch space. */
    @Override
    public synchronized void solve(Block right, Block out) {
        var x = new DMatrixRMaj(order, out.columns());
        solver.accept(copy(right, order, out.columns()), x);
        ColumnBlock.arrays(out, order, out.columns());
        out.write(CommonOps_DDRM.transpose(x, null).data);
    }

    private static DMatrixRMaj copy(Block block, int rows, int columns) {
        ColumnBlock.arrays(block, rows, columns);
        return new DMatrixRMaj(rows, columns, false, block.read());
    }
}
