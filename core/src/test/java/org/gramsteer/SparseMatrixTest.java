package org.gramsteer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Random;
import org.gramsteer.spi.SparseMatrix;
import org.junit.jupiter.api.Test;

class SparseMatrixTest {
    /** Small whole values often repeat a place, and often cancel there. */
    @Test
    void tripletsInAnyOrderGiveTheMatrixOfTheirSums() {
        Random random = new Random(1);
        for (int trial = 0; trial < 300; trial++) {
            int count = random.nextInt(trial % 2 == 0 ? 4 : 30);
            int[] rows = random.ints(count, 0, 4).toArray();
            int[] columns = random.ints(count, 0, 3).toArray();
            double[] values = random.ints(count, -2, 3).asDoubleStream().toArray();
            double[][] sums = new double[4][3];
            double[][] transpose = new double[3][4];
            for (int n = 0; n < count; n++) {
                sums[rows[n]][columns[n]] += values[n];
                transpose[columns[n]][rows[n]] += values[n];
            }

            SparseMatrix matrix = SparseMatrix.of(4, 3, rows, columns, values);

            assertEquals(SparseMatrix.of(sums), matrix);
            assertArrayEquals(sums, matrix.toArray());
            assertEquals(SparseMatrix.of(transpose), matrix.transposed());
            assertArrayEquals(transpose[1], matrix.times(new double[] {0, 1, 0}), 0);
            assertEquals(0, matrix.scaled(0, 1).nonZeros());
        }
    }

    @Test
    void refusesWhatIsNotAMatrix() {
        assertThrows(IllegalArgumentException.class, () -> SparseMatrix.of(new double[][] {{1}, {1, 2}}));
        assertThrows(
                IllegalArgumentException.class,
                () -> SparseMatrix.of(2, 2, new int[] {2}, new int[] {0}, new double[] {1}));
    }
}
