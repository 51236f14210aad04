package org.gramsteer.bench.internal.timing;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.gramsteer.api.ProgressListener;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/** A JMH profiler that reports how long after the start of a solve each of its iterates was ready. */
public final class Laps implements InternalProfiler {
    /** JMH makes the profiler and the benchmark apart, so they can only meet here. */
    private static final Map<Integer, Double> SECONDS = new ConcurrentSkipListMap<>();

    /** Starts the clock, and returns the listener for the solve. */
    static ProgressListener start() {
        long start = System.nanoTime();
        return (number, iterate) -> SECONDS.put(number, 1e-9 * (System.nanoTime() - start));
    }

    /** Returns the name of an iterate's result. */
    static String label(int iterate) {
        return "lap." + iterate;
    }

    @Override
    public String getDescription() {
        return "Seconds from the start of a solve to each iterate";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        SECONDS.clear();
    }

    @Override
    public List<ScalarResult> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        return SECONDS.entrySet().stream()
                .map(lap -> new ScalarResult(label(lap.getKey()), lap.getValue(), "s", AggregationPolicy.AVG))
                .toList();
    }
}
