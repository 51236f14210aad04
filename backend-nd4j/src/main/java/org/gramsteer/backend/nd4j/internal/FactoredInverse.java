package org.gramsteer.backend.nd4j.internal;

import java.util.Optional;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Factorization;
import org.nd4j.linalg.api.blas.BlasException;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Solves A x = b as x = outer (innerᵀ b). With Cholesky's A = RᵀR, both factors are R⁻¹. With the singular values of
 * A = U S Vᵀ, they are V and U S⁺, where S⁺ inverts the values above the cutoff and drops the others.
 *
 * <p>Only LAPACK's {@code potrf} and {@code gesvd} are used. ND4J's own {@code cholesky} and {@code svd} throw on valid
 * input, and its {@code triangular_solve} leaks native memory at every call.
 */
record FactoredInverse(Nd4jBackend backend, Nd4jBlock outer, Nd4jBlock inner) implements Factorization {
    static Optional<Factorization> cholesky(Nd4jBackend backend, Nd4jBlock matrix) {
        try (Nd4jBlock upper = backend.allocate(matrix.rows(), matrix.rows())) {
            if (!matrix.isEmpty() && !factorize(matrix, upper)) {
                return Optional.empty();
            }
            Nd4jBlock inverse = invert(backend, upper);
            return Optional.of(new FactoredInverse(backend, inverse, inverse.borrow()));
        }
    }

    /** ND4J reports a matrix that is not positive definite by an error: of its own type on the CPU, plain on CUDA. */
    private static boolean factorize(Nd4jBlock matrix, Nd4jBlock upper) {
        try (INDArray lower = matrix.upright().dup('f')) {
            Nd4j.getBlasWrapper().lapack().potrf(lower, true);
            Ops.assign(lower, upper.array());
            return Double.isFinite(lower.sumNumber().doubleValue());
        } catch (Error e) {
            if (e instanceof BlasException || String.valueOf(e.getMessage()).contains("not positive definite")) {
                return false;
            }
            throw e;
        }
    }

    /** Column j of X = R⁻¹ is (e_j − X R[:, j]) / R[j, j], while that column and the later ones of X are still zero. */
    private static Nd4jBlock invert(Nd4jBackend backend, Nd4jBlock upper) {
        int n = upper.rows();
        Nd4jBlock inverse = backend.allocate(n, n);
        inverse.fill(0);
        try (Nd4jBlock rest = backend.allocate(n, 1)) {
            for (int j = 0; j < n; j++) {
                Nd4jBlock column = upper.view(j, 1);
                rest.fill(0);
                Ops.apply("assign", rest.rowRange(j, 1), 1, rest.rowRange(j, 1));
                backend.addProduct(-1, inverse, false, column, false, rest);
                Ops.apply(
                        "divide",
                        rest.array(),
                        column.rowRange(j, 1),
                        inverse.view(j, 1).array());
            }
        }
        return inverse;
    }

    static Factorization leastSquares(Nd4jBackend backend, Nd4jBlock matrix, double cutoff) {
        int n = matrix.rows();
        var factors = new FactoredInverse(backend, backend.allocate(n, n), backend.allocate(n, n));
        if (n == 0) {
            return factors;
        }
        try (INDArray a = matrix.upright().dup('f');
                INDArray u = Nd4j.createUninitializedDetached(DataType.DOUBLE, 'f', n, n);
                INDArray vt = Nd4j.createUninitializedDetached(DataType.DOUBLE, 'f', n, n);
                Nd4jBlock values = backend.allocate(1, n)) {
            Nd4j.getBlasWrapper().lapack().gesvd(a, values.array(), u, vt);
            values.write(reciprocals(values.read(), cutoff));
            Ops.assign(u, factors.inner.upright());
            Ops.apply("multiply", factors.inner.array(), values.array(), factors.inner.array());
            Ops.assign(vt, factors.outer.array());
        }
        return factors;
    }

    private static double[] reciprocals(double[] falling, double cutoff) {
        double[] reciprocals = new double[falling.length];
        for (int i = 0; i < falling.length; i++) {
            reciprocals[i] = falling[i] > cutoff * falling[0] ? 1 / falling[i] : 0;
        }
        return reciprocals;
    }

    @Override
    public void solve(Block right, Block out) {
        try (Block half = backend.allocate(inner.rows(), out.columns())) {
            half.fill(0);
            backend.addProduct(1, inner, true, right, false, half);
            out.fill(0);
            backend.addProduct(1, outer, false, half, false, out);
        }
    }

    @Override
    public void close() {
        outer.close();
        inner.close();
    }
}
