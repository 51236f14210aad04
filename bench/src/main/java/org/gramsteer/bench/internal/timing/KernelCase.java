package org.gramsteer.bench.internal.timing;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The d×n block on which a kernel works, and how it is timed: on one core, after long enough for the vector kernel to
 * take over.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(
        value = 1,
        jvmArgsAppend = {Jmh.VECTOR_API, "-XX:ActiveProcessorCount=1"})
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init")
public abstract class KernelCase {
    /** A vector sweep, a chunk of a block sweep, a Picard node of the paper's largest case, and a large network. */
    @Param({"100x1", "100x16", "128x128", "1024x16"})
    public String shape;

    int rows() {
        return Integer.parseInt(shape.substring(0, shape.indexOf('x')));
    }

    int columns() {
        return Integer.parseInt(shape.substring(shape.indexOf('x') + 1));
    }

    /** Returns the floating-point operations of a product of a d×d matrix with a block of this shape. */
    static double operations(String shape) {
        int cross = shape.indexOf('x');
        return 2
                * Math.pow(Integer.parseInt(shape.substring(0, cross)), 2)
                * Integer.parseInt(shape.substring(cross + 1));
    }

    /** Returns the entries of a block with this many columns, uniform on [−1, 1]. */
    double[] entries(int columns) {
        return new Random(columns).doubles((long) rows() * columns, -1, 1).toArray();
    }
}
