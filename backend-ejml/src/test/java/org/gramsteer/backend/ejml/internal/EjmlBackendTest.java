package org.gramsteer.backend.ejml.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.gramsteer.spi.Block;
import org.gramsteer.spi.Factorization;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.junit.jupiter.api.Test;

/** Values worked out on paper, which anchor the comparisons of other backends with this one. */
class EjmlBackendTest {
    private final LinearAlgebraBackend backend = new EjmlProvider().create();

    @Test
    void multipliesViewsUnderEveryTransposition() {
        Block both = backend.upload(2, 4, new double[] {1, 2, 3, 4, 5, 6, 7, 8});
        double[][] products = {{23, 34, 31, 46}, {17, 39, 23, 53}, {26, 38, 30, 44}, {19, 43, 22, 50}};
        for (int flags = 0; flags < 4; flags++) {
            Block out = square(0, 0, 0, 0);
            backend.addProduct(1, both.view(0, 2), flags % 2 == 1, both.view(2, 2), flags > 1, out);
            assertArrayEquals(products[flags], out.read());
        }
    }

    @Test
    void solvesByEachFactorisation() {
        assertSolves(backend.cholesky(square(4, 2, 2, 3)).orElseThrow(), 8, 8, 1, 2);
        assertSolves(backend.lu(square(0, 2, 1, 3)).orElseThrow(), 2, 8, 1, 2);
        assertSolves(backend.leastSquares(square(0, 2, 1, 3), 1e-12), 2, 8, 1, 2);
        assertSolves(backend.leastSquares(square(1, 0, 2, 0), 1e-12), 5, 7, 1, 2);
        assertSolves(backend.leastSquares(square(0, 0, 0, 0), 1e-12), 5, 7, 0, 0);
    }

    @Test
    void declinesWhatCannotBeFactorised() {
        assertTrue(backend.cholesky(square(1, 2, 2, 1)).isEmpty());
        assertTrue(backend.cholesky(square(1, 0, 0, Double.NaN)).isEmpty());
        assertTrue(backend.lu(square(1, 2, 2, 4)).isEmpty());
    }

    private Block square(double... values) {
        return backend.upload(2, 2, values);
    }

    private void assertSolves(Factorization factors, double b0, double b1, double... expected) {
        Block x = backend.allocate(2, 1);
        factors.solve(backend.upload(2, 1, new double[] {b0, b1}), x);
        assertArrayEquals(expected, x.read(), 1e-14);
    }
}
