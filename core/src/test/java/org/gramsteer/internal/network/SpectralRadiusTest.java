package org.gramsteer.internal.network;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.junit.jupiter.api.Test;

class SpectralRadiusTest {
    private interface Entries {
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
        double radius = SpectralRadius.of(plain);
        assertRadius(radius, matrix(30, (i, j) -> plain[i][j] * Math.pow(3, i - j)));
        assertRadius(1e300 * radius, matrix(30, (i, j) -> 1e300 * plain[i][j]));
    }

    private static double[][] matrix(int size, Entries entries) {
        double[][] matrix = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                matrix[i][j] = entries.at(i, j);
            }
        }
        return matrix;
    }

    private static void assertRadius(double expected, double[][] matrix) {
        assertEquals(expected, SpectralRadius.of(matrix), 1e-12 * expected);
    }
}
