package org.gramsteer.backend.simd.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import java.util.function.BiFunction;
import org.gramsteer.backend.ejml.internal.EjmlProvider;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Factorization;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.junit.jupiter.api.Test;

/** Runs each operation on both backends, with the same seeded shapes, views and values. */
class AgainstEjmlTest {
    private static final int[] SIZES = {1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 25, 33, 47, 64, 65, 94, 131, 209};

    private static int size(Random random) {
        return SIZES[random.nextInt(SIZES.length)];
    }

    /** Returns a random view into the middle of a wider block. */
    private static Block draw(LinearAlgebraBackend backend, Random random, int rows, int columns) {
        double[] values = random.doubles((long) rows * (columns + 3), -1, 1).toArray();
        return backend.upload(rows, columns + 3, values).view(random.nextInt(4), columns);
    }

    private static Block draw(LinearAlgebraBackend backend, Random random, int rows, int columns, boolean transpose) {
        return draw(backend, random, transpose ? columns : rows, transpose ? rows : columns);
    }

    private static void compare(int cases, BiFunction<LinearAlgebraBackend, Random, double[]> operation) {
        try (var ejml = new EjmlProvider().create();
                var simd = new SimdProvider().create()) {
            for (int seed = 0; seed < cases; seed++) {
                long spread = seed * 0x9E3779B97F4A7C15L;
                double[] expected = operation.apply(ejml, new Random(spread));
                assertArrayEquals(expected, operation.apply(simd, new Random(spread)), 1e-11, "seed " + seed);
            }
        }
    }

    @Test
    void products() {
        compare(400, (backend, random) -> {
            int rows = size(random), depth = size(random), columns = size(random);
            boolean transposeA = random.nextBoolean(), transposeB = random.nextBoolean();
            Block a = draw(backend, random, rows, depth, transposeA);
            Block b = draw(backend, random, depth, columns, transposeB);
            Block out = draw(backend, random, rows, columns);
            backend.addProduct(random.nextBoolean() ? 1 : -0.3, a, transposeA, b, transposeB, out);
            return out.read();
        });
    }

    @Test
    void largeGramiansWhetherOrNotTheSumIsSymmetric() {
        compare(8, (backend, random) -> {
            int order = 192 + random.nextInt(400);
            boolean transpose = random.nextBoolean();
            Block factor = draw(backend, random, order, 192 + random.nextInt(9), transpose);
            Block out = draw(backend, random, order, order);
            if (random.nextBoolean()) {
                out.fill(1);
            }
            backend.addProduct(0.7, factor, transpose, factor, !transpose, out);
            return out.read();
        });
    }

    @Test
    void preparedMapsOfEveryDensity() {
        compare(300, (backend, random) -> {
            int rows = size(random), depth = size(random), columns = size(random);
            boolean transpose = random.nextBoolean();
            double density = Math.pow(random.nextDouble(), 3);
            Block matrix = draw(backend, random, rows, depth, transpose);
            matrix.write(random.doubles((long) rows * depth)
                    .map(value -> value < density ? value / density : 0)
                    .toArray());
            Block out = draw(backend, random, rows, columns);
            backend.prepare(matrix, transpose).addProduct(draw(backend, random, depth, columns), out);
            return out.read();
        });
    }

    @Test
    void combinations() {
        compare(300, (backend, random) -> {
            int rows = size(random), columns = 1 + random.nextInt(5), count = 1 + random.nextInt(33);
            Block[] terms = new Block[count + 1];
            for (int t = 0; t < count; t++) {
                terms[t] = draw(backend, random, rows, columns);
            }
            Block out = terms[0];
            if (random.nextBoolean()) {
                out = backend.allocate(rows, columns);
                out.fill(Double.NaN);
            }
            backend.combine(count, random.doubles(count + 1).toArray(), terms, out);
            return out.read();
        });
    }

    @Test
    void errorNorms() {
        compare(50, (backend, random) -> {
            int rows = size(random);
            double[] norms = new double[size(random)];
            backend.errorNorms(
                    draw(backend, random, rows, norms.length),
                    draw(backend, random, rows, norms.length),
                    draw(backend, random, rows, norms.length),
                    backend.upload(rows, 1, random.doubles(rows, 0.1, 1).toArray()),
                    0.5,
                    norms);
            return norms;
        });
    }

    @Test
    void choleskySolves() {
        compare(60, (backend, random) -> {
            int order = size(random);
            Block factor = draw(backend, random, order, 2 * order + 5);
            Block matrix = backend.upload(order, order, new double[order * order]);
            backend.addProduct(1, factor, false, factor, true, matrix);
            return solve(backend, random, backend.cholesky(matrix).orElseThrow(), order);
        });
    }

    @Test
    void luSolvesWhereRowsMustBeExchanged() {
        compare(60, (backend, random) -> {
            int order = size(random);
            double[] values = random.doubles((long) order * order, -1, 1).toArray();
            for (int j = 0; j < order; j++) {
                values[j * order + j] = 0;
                values[j * order + (j + order / 3 + 1) % order] = 3 * Math.sqrt(order);
            }
            return solve(
                    backend,
                    random,
                    backend.lu(backend.upload(order, order, values)).orElseThrow(),
                    order);
        });
    }

    @Test
    void leastSquaresOfLowRank() {
        compare(30, (backend, random) -> {
            int order = 1 + random.nextInt(40), rank = 1 + order / 3;
            Block matrix = backend.upload(order, order, new double[order * order]);
            backend.addProduct(
                    1, draw(backend, random, order, rank), false, draw(backend, random, rank, order), false, matrix);
            return solve(backend, random, backend.leastSquares(matrix, 1e-10), order);
        });
    }

    private static double[] solve(LinearAlgebraBackend backend, Random random, Factorization factors, int order) {
        int columns = size(random);
        Block out = draw(backend, random, order, columns);
        out.fill(Double.NaN);
        factors.solve(draw(backend, random, order, columns), out);
        return out.read();
    }
}
