package org.gramsteer.bench.internal.timing;

import java.util.concurrent.TimeUnit;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.Curve;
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
 * One Picard iteration with the settings of the paper's runtime study. The time is that of a whole solve, so it covers
 * the trajectory of the first guess and the verifying integration as well.
 *
 * <p>The iteration starts from a control that steers. From u = 0 the state would rest at the origin, where the flows
 * are linear, unlike those of any later iteration.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = Jmh.VECTOR_API)
@Warmup(iterations = 1, time = 6)
@Measurement(iterations = Trials.COUNT, time = 1)
@SuppressWarnings("NullAway.Init")
public class IterationBenchmark {
    /** A few nodes run the same code as many, and keep the warm-up of a slow backend short. */
    private static final int WARM_UP_NODES = 3;

    @Param({"simd", "ejml"})
    public String backend;

    @Param({"GENERAL", "MINIMUM_ENERGY"})
    public Method method;

    @Param({"2", "8", "32", "64", "128"})
    public int dimension;

    @Param("101")
    public int nodes;

    private Problem[] problems;
    private final Settings[] settings = new Settings[Trials.COUNT];

    @Setup
    public void prepare() {
        problems = Trials.problems(dimension);
        Settings rough =
                Settings.defaults().withBackend(backend).withTolerance(1e-3).withControlTolerance(1e-2);
        for (int trial = 0; trial < Trials.COUNT; trial++) {
            Curve steering = Gramsteer.solve(problems[trial], rough).control();
            settings[trial] =
                    PaperSettings.runtimeStudy(method, 1).withBackend(backend).withGuess(steering);
        }
    }

    @Benchmark
    public Result iterate(Trials trials) {
        int trial = trials.next();
        int count = trials.warmingUp() ? WARM_UP_NODES : nodes;
        return requireAllIterations(Gramsteer.solve(problems[trial], settings[trial].withNodes(count)));
    }

    /** Refuses to time a solve that broke off. */
    static Result requireAllIterations(Result result) {
        if (result.iterations() != result.settings().maxIterations() || !Double.isFinite(result.endpointError())) {
            throw new IllegalStateException("the solve broke off after " + result.iterations() + " iterations. "
                    + result.message().orElse(""));
        }
        return result;
    }
}
