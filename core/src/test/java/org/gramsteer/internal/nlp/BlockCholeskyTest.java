package org.gramsteer.internal.nlp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BlockCholeskyTest {
    /** The right-hand side is the dense matrix times a known solution. The last chain has rows that count as dense. */
    @ParameterizedTest
    @CsvSource({"1, 0, 3, 0, 0", "1, 2, 3, 1, 1", "6, 2, 2, 0, 0", "5, 3, 9, 2, 0", "5, 3, 9, 2, 6", "3, 8, 30, 1, 7"})
    void solvesWhatTheDenseMatrixSays(int blocks, int overlap, int stride, int parameters, int sparse) {
        BlockChain chain = new BlockChain(blocks, overlap, stride, parameters, sparse, List.of());
        SplittableRandom random = new SplittableRandom(chain.size());
        int size = chain.blockSize();
        int[] columns = IntStream.range(0, size).toArray();
        double[][] dense = new double[chain.size()][chain.size()];
        BlockCholesky matrix = new BlockCholesky(chain);
        assertTrue(matrix.factorize(block -> {
            for (int term = 0; term < 2 * size; term++) {
                double[] v = random.doubles(size, -1, 1).toArray();
                double weight = random.nextDouble(0.5, 2);

                var row = new SparseJacobian(new BlockChain(1, 0, size, 0), 1);
                row.addRow(0, v);
                row.addNormalMatrix(0, new double[] {weight}, matrix.front());
                for (int a = 0; a < size; a++) {
                    for (int b = 0; b < size; b++) {
                        dense[chain.global(block, columns[a])][chain.global(block, columns[b])] += weight * v[a] * v[b];
                    }
                }
            }
        }));
        double[] solution = random.doubles(chain.size(), -1, 1).toArray();
        Arrays.fill(solution, 0, overlap, 0);
        double[] vector = Arrays.stream(dense)
                .mapToDouble(row -> IntStream.range(0, row.length)
                        .mapToDouble(i -> row[i] * solution[i])
                        .sum())
                .toArray();
        matrix.solve(vector);
        assertArrayEquals(solution, vector, 1e-12);
    }

    /** Each of six blocks has the term (a + b)² + a² + b² in its two variables. The a of the first four are one, and so are the other two. */
    @Test
    void tiedVariablesMoveAsOne() {
        var lastBlocks = new BitSet();
        lastBlocks.set(3);
        lastBlocks.set(5);
        var matrix = new BlockCholesky(new BlockChain(6, 0, 2, 0, 1, List.of(new Tie(new int[] {0}, lastBlocks))));
        assertTrue(matrix.factorize(block -> {
            matrix.front().add(0, 0, 2);
            matrix.front().add(0, 1, 1);
            matrix.front().add(1, 1, 2);
        }));
        double[] vector = {12, 0, 0, 0, 0, 0, 0, 0, 0, 0, -12, 0};
        matrix.solve(vector);
        assertArrayEquals(new double[] {2, -1, 2, -1, 2, -1, 2, -1, -4, 2, -4, 2}, vector, 1e-14);
    }

    /** A string of n springs that is held at one end has the least eigenvalue 4 sin²(π/(4n + 2)). */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 40})
    void isDefiniteUpToTheLeastEigenvalueAndNoFurther(int springs) {
        double least = 4 * Math.pow(Math.sin(Math.PI / (4 * springs + 2)), 2);
        BlockCholesky matrix = new BlockCholesky(new BlockChain(springs, 1, 1, 0));
        assertFalse(matrix.factorize(block -> addSpring(matrix, least * (1 + 1e-8))));
        assertTrue(matrix.factorize(block -> addSpring(matrix, least * (1 - 1e-8))));
    }

    @Test
    void aZeroOrAnEntryWithNoValueIsNotDefinite() {
        BlockCholesky matrix = new BlockCholesky(new BlockChain(1, 0, 1, 0));
        for (double entry : new double[] {0, Double.NaN, Double.POSITIVE_INFINITY}) {
            assertFalse(matrix.factorize(block -> matrix.front().add(0, 0, entry)));
        }
    }

    private static void addSpring(BlockCholesky matrix, double shift) {
        matrix.front().add(0, 0, 1);
        matrix.front().add(1, 0, -1);
        matrix.front().add(1, 1, 1 - shift);
    }
}
