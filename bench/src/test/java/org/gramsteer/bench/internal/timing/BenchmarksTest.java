package org.gramsteer.bench.internal.timing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.gramsteer.Gramsteer;
import org.gramsteer.api.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The benchmarks compute what they say, outside JMH and untimed. */
class BenchmarksTest {
    @Test
    void theFitFindsAPowerLawAndIgnoresSmallDimensions() {
        var series = new Series();
        series.add(2, 1e9);
        series.add(32, 5 * Math.pow(32, 2.5));
        assertEquals("", series.exponentText());
        series.add(128, 4 * Math.pow(128, 2.5));
        series.add(128, 6 * Math.pow(128, 2.5));
        assertEquals(2.5, series.exponent(), 1e-12);
    }

    @ParameterizedTest
    @CsvSource({"simd, 12x1", "simd, 12x5", "ejml, 12x5"})
    void openBlasComputesTheSameProductAsABackend(String backend, String shape) {
        var ours = new KernelBenchmark();
        var theirs = new OpenBlasBenchmark();
        ours.backend = backend;
        ours.shape = shape;
        theirs.shape = shape;
        ours.prepare();
        theirs.prepare();
        ours.product();
        theirs.product();
        double[] product = new double[ours.rows() * ours.columns()];
        theirs.out.get(product);
        assertArrayEquals(product, ours.out.read(), 1e-13);
        assertEquals(2, ours.step().length, "the ends of one step");
        ours.release();
        theirs.release();
    }

    @Test
    void aColdRunTimesEachOfItsIterations() {
        var benchmark = new ColdBenchmark();
        benchmark.backend = "simd";
        benchmark.dimension = 2;
        benchmark.nodes = 11;
        benchmark.iterations = 10;
        benchmark.prepare();
        assertEquals(10, benchmark.iterate().iterations());
        var laps = new Laps().afterIteration(null, null, null);
        assertEquals(Laps.label(10), laps.get(10).getLabel());
    }

    @Test
    void aSolveThatStopsEarlyIsNotTimed() {
        Result early = Gramsteer.solve(Trials.problem(2, 0));
        assertThrows(IllegalStateException.class, () -> IterationBenchmark.requireAllIterations(early));
    }
}
