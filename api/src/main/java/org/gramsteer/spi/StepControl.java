package org.gramsteer.spi;

import org.gramsteer.api.Pid;

/** How an {@link IntegratorBackend} is to choose its steps, and what it is to keep. Immutable. */
public final class StepControl {
    private final double relative;
    private final Block absolute;
    private final Pid pid;
    private final double firstStep;
    private final int maxSteps;
    private final boolean dense;

    private StepControl(double relative, Block absolute, Pid pid, double firstStep, int maxSteps, boolean dense) {
        this.relative = relative;
        this.absolute = absolute;
        this.pid = pid;
        this.firstStep = firstStep;
        this.maxSteps = maxSteps;
        this.dense = dense;
    }

    /**
     * Asks for these tolerances in the sense of {@link LinearAlgebraBackend#errorNorms}, in at most 100,000 steps and
     * without dense output.
     */
    public static StepControl of(double relative, Block absolute) {
        return new StepControl(relative, absolute, Pid.INTEGRAL, 0, 100_000, false);
    }

    /** Returns a copy with these gains for the step controller. */
    public StepControl withPid(Pid gains) {
        return new StepControl(relative, absolute, gains, firstStep, maxSteps, dense);
    }

    /** Returns a copy that suggests the length of the first step. */
    public StepControl withFirstStep(double length) {
        return new StepControl(relative, absolute, pid, length, maxSteps, dense);
    }

    /** Returns a copy that gives up after this many steps. */
    public StepControl withMaxSteps(int count) {
        return new StepControl(relative, absolute, pid, firstStep, count, dense);
    }

    /** Returns a copy that does or does not ask for dense output. */
    public StepControl withDense(boolean wanted) {
        return new StepControl(relative, absolute, pid, firstStep, maxSteps, wanted);
    }

    /** Returns the relative tolerance. */
    public double relative() {
        return relative;
    }

    /** Returns one column with the positive absolute tolerance of each row. */
    public Block absolute() {
        return absolute;
    }

    /** Returns the controller's gains. An integrator that cannot honour them refuses them as bad input. */
    public Pid pid() {
        return pid;
    }

    /** Returns the length of the first step to try, which may exceed the span, or 0 if the integrator is to choose. */
    public double firstStep() {
        return firstStep;
    }

    /** Returns the number of steps after which to give up. */
    public int maxSteps() {
        return maxSteps;
    }

    /** Returns whether {@link Solution#at} will be called. */
    public boolean dense() {
        return dense;
    }
}
