package org.gramsteer.internal.spectrum;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.gramsteer.spi.SparseMatrix;
import org.junit.jupiter.api.Test;

class SpectralRadiusTest {
    private interface EntryAt {
        double at(int row, int column);
    }

    @Test
    void agreesWithAFullDecomposition() {
        Random random = new Random(1);
        for (int trial = 0; trial < 120; trial++) {
            double density = trial % 3 == 0 ? 0.3 : 1;
            double mean = trial % 2 == 0 ? 0 : 10;
            double[][] matrix = matrix(
                    trial < 2 ? 150 : 1 + random.nextInt(40),
                    (i, j) -> random.nextDouble() < density ? mean + random.nextGaussian() : 0);
            EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(false);
            assertTrue(eigen.decompose(new DMatrixRMaj(matrix)));
            double expected = 0;
            for (int i = 0; i < matrix.length; i++) {
                expected = Math.max(expected, eigen.getEigenvalue(i).getMagnitude());
            }
            assertRadius(expected, matrix);
        }
    }

    @Test
    void isExactForAFeedForwardNetwork() {
        assertRadius(0, matrix(80, (i, j) -> 7 * i % 80 < 7 * j % 80 ? 1 : 0));
        assertRadius(0.5, matrix(80, (i, j) -> i == j ? -0.5 : i < j ? 9 : 0));
    }

    @Test
    void ringsHaveTheGeometricMeanOfTheirWeights() {
        assertRadius(0.1, matrix(100, (i, j) -> j != (i + 1) % 100 ? 0 : i < 50 ? 1 : 0.01));
        assertRadius(2, matrix(61, (i, j) -> j != (i + 1) % 61 ? 0 : -2));
    }

    @Test
    void aOneSidedChainKeepsItsDigits() {
        assertRadius(Math.cos(Math.PI / 151), matrix(150, (i, j) -> j == i + 1 ? 1 : j == i - 1 ? 0.25 : 0));
    }

    @Test
    void unitsDoNotMatter() {
        Random random = new Random(2);
        double[][] plain = matrix(30, (i, j) -> random.nextGaussian());
        double radius = SpectralRadius.of(SparseMatrix.of(plain));
        assertRadius(radius, matrix(30, (i, j) -> plain[i][j] * Math.pow(3, i - j)));
        assertRadius(1e300 * radius, matrix(30, (i, j) -> 1e300 * plain[i][j]));
    }

    /** The eigenvalues of a Kronecker product are the products of its factors' eigenvalues. */
    @Test
    void aLargeSparseProductHasTheProductOfTheRadii() {
        Random random = new Random(3);
        for (int trial = 0; trial < 4; trial++) {
            SparseMatrix a = sparse(random, 61, trial % 2 == 0, trial >= 2);
            SparseMatrix b = sparse(random, 83, trial % 2 == 0, trial >= 2);
            int[] rowsOfA = rowOfEachEntry(a);
            int[] rowsOfB = rowOfEachEntry(b);
            int n = b.nonZeros();
            SparseMatrix product = triplets(
                    61 * 83,
                    a.nonZeros() * n,
                    e -> 83 * rowsOfA[e / n] + rowsOfB[e % n],
                    e -> 83 * a.column(e / n) + b.column(e % n),
                    e -> a.value(e / n) * b.value(e % n));
            double expected = SpectralRadius.of(a) * SpectralRadius.of(b);
            assertEquals(expected, SpectralRadius.of(product), 1e-11 * expected, "trial " + trial);
        }
    }

    @Test
    void longChainsAndRingsNeedNoArrayAndNoRecursion() {
        int n = 100_000;
        assertEquals(0, SpectralRadius.of(triplets(n, n - 1, e -> e, e -> e + 1, e -> 1)));
        assertEquals(3, SpectralRadius.of(triplets(n, n, e -> e, e -> (e + 1) % n, e -> 3)), 1e-11);
        SparseMatrix path = triplets(5000, 2 * 4999, e -> e / 2 + e % 2, e -> e / 2 + 1 - e % 2, e -> 1);
        assertEquals(2 * Math.cos(Math.PI / 5001), SpectralRadius.of(path), 1e-11);
    }

    @Test
    void aComponentThatDoesNotSettleIsHeldAsAnArray() {
        assertRadius(Math.cos(Math.PI / 521), matrix(520, (i, j) -> j == i + 1 ? 0.625 : j == i - 1 ? 0.4 : 0));
    }

    private static SparseMatrix sparse(Random random, int size, boolean signed, boolean symmetric) {
        double[][] a = matrix(
                size,
                (i, j) -> j == (i + 1) % size || random.nextInt(size) < 2 ? random.nextDouble(signed ? -1 : 0, 1) : 0);
        return SparseMatrix.of(matrix(size, (i, j) -> a[i][j] + (symmetric ? a[j][i] : 0)));
    }

    private static int[] rowOfEachEntry(SparseMatrix a) {
        return IntStream.range(0, a.rows())
                .flatMap(i -> IntStream.range(a.rowStart(i), a.rowStart(i + 1)).map(entry -> i))
                .toArray();
    }

    private static SparseMatrix triplets(
            int size, int count, IntUnaryOperator row, IntUnaryOperator column, IntToDoubleFunction value) {
        return SparseMatrix.of(
                size,
                size,
                IntStream.range(0, count).map(row).toArray(),
                IntStream.range(0, count).map(column).toArray(),
                IntStream.range(0, count).mapToDouble(value).toArray());
    }

    private static double[][] matrix(int size, EntryAt entries) {
        double[][] matrix = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                matrix[i][j] = entries.at(i, j);
            }
        }
        return matrix;
    }

    private static void assertRadius(double expected, double[][] matrix) {
        assertEquals(expected, SpectralRadius.of(SparseMatrix.of(matrix)), 1e-12 * expected);
    }
}
