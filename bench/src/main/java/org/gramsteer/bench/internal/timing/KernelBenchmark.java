package org.gramsteer.bench.internal.timing;

import org.gramsteer.Formulas;
import org.gramsteer.bench.internal.common.Services;
import org.gramsteer.spi.BackendProvider;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Dynamics;
import org.gramsteer.spi.Formula;
import org.gramsteer.spi.IntegratorBackend;
import org.gramsteer.spi.IntegratorProvider;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.LinearMap;
import org.gramsteer.spi.Solution;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** The three operations that a sweep over a network spends its time in, through the SPIs. */
@SuppressWarnings("NullAway.Init")
public class KernelBenchmark extends KernelCase {
    private static final double STEP = 0.05;

    @Param({"simd", "ejml"})
    public String backend;

    private final Formula activation =
            Formulas.elementwise("sqrt(alpha^2 + (20/3*x + 0.5)^2) - sqrt(alpha^2 + (20/3*x - 0.5)^2)", "x", "alpha");
    private final IntegratorBackend integrator =
            Services.named(IntegratorProvider.class, "dop853").create();

    private LinearAlgebraBackend algebra;
    private LinearMap weights;
    private Block alpha;
    private Block x;
    Block out;
    private VectorField drift;
    private StepControl oneStep;

    @Setup
    public void prepare() {
        algebra = Services.named(BackendProvider.class, backend).create();
        weights = algebra.prepare(algebra.upload(rows(), rows(), entries(rows())), false);
        alpha = constant(rows(), 1, 5.1);
        x = algebra.upload(rows(), columns(), entries(columns()));
        out = constant(rows(), columns(), 0);
        Dynamics dynamics = Trials.problem(rows(), 0).system().bind(algebra);
        Block times = constant(1, columns(), 0);
        drift = (t, y, rate) -> dynamics.rate(times, y, null, rate);
        // A step that was rejected would exceed the limit, and throw.
        oneStep = StepControl.of(1e-8, constant(rows(), 1, 1e-10))
                .withFirstStep(STEP)
                .withMaxSteps(1);
    }

    private Block constant(int rows, int columns, double value) {
        Block block = algebra.allocate(rows, columns);
        block.fill(value);
        return block;
    }

    @TearDown
    public void release() {
        algebra.close();
    }

    /** Adds W X to a block, for a dense W that was prepared once. */
    @Benchmark
    public void product() {
        weights.addProduct(x, out);
    }

    /** Evaluates MINDy's ψ on each entry. */
    @Benchmark
    public void activation() {
        algebra.evaluate(activation, out, x, alpha);
    }

    /** Takes one DOP853 step of a MINDy model's drift, with its error estimate. */
    @Benchmark
    public double[] step() {
        try (Solution solution = integrator.integrate(algebra, drift, x, 0, STEP, oneStep)) {
            return solution.times();
        }
    }
}
