package org.gramsteer.bench.internal.timing;

import java.util.concurrent.TimeUnit;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.Method;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.gramsteer.bench.internal.common.PaperSettings;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The first ten iterations of the general map in a new JVM, from u = 0. As in the paper, they pay for compiling. With
 * the profiler {@link Laps}, one run gives the amortised cost for every N_max up to ten.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = Jmh.VECTOR_API)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
@SuppressWarnings("NullAway.Init")
public class ColdBenchmark {
    @Param("simd")
    public String backend;

    @Param({"2", "8", "32", "64", "128"})
    public int dimension;

    @Param("101")
    public int nodes;

    @Param("10")
    public int iterations;

    @Param({"0", "1", "2", "3", "4"})
    public int trial;

    private Problem problem;

    @Setup
    public void prepare() {
        problem = Trials.problem(dimension, trial);
    }

    @Benchmark
    public Result iterate() {
        Settings settings = PaperSettings.runtimeStudy(Method.GENERAL, iterations)
                .withBackend(backend)
                .withNodes(nodes);
        return IterationBenchmark.requireAllIterations(Gramsteer.solve(problem, settings, Laps.start()));
    }
}
