package org.gramsteer.bench.internal.timing;

import java.util.concurrent.TimeUnit;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.Method;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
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

/** A whole solve with the default settings, on the transfers of the paper's runtime study. A miss is an error. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = Jmh.VECTOR_API)
@Warmup(iterations = 1, time = 6)
@Measurement(iterations = Trials.COUNT, time = 1)
@SuppressWarnings("NullAway.Init")
public class SolveBenchmark {
    @Param("simd")
    public String backend;

    @Param({"GENERAL", "MINIMUM_ENERGY"})
    public Method method;

    @Param({"2", "8", "32", "64", "128", "256", "512", "1024"})
    public int dimension;

    private Problem[] problems;

    @Setup
    public void prepare() {
        problems = Trials.problems(dimension);
    }

    @Benchmark
    public Result solve(Trials trials) {
        Settings settings = Settings.defaults().withBackend(backend).withMethod(method);
        Result result = Gramsteer.solve(problems[trials.next()], settings);
        if (!result.reached()) {
            throw new IllegalStateException(
                    "the target was not reached. " + result.message().orElse(""));
        }
        return result;
    }
}
