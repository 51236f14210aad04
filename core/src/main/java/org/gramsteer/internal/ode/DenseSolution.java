package org.gramsteer.internal.ode;

import java.util.Arrays;
import java.util.BitSet;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.Solution;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;
import org.jspecify.annotations.Nullable;

/**
 * The steps of an integration. At the share s of a DOP853 step, the solution is the cubic through the values and slopes at
 * its ends, plus s²(1 − s)² (F₀ + s (F₁ + (1 − s)(F₂ + s F₃))). On a Radau step it is the
 * polynomial through the stages.
 */
abstract sealed class DenseSolution implements Solution permits BlockSolution, ArraySolution {
    /** A step has its first value, then F₀ to F₃ and two slopes times its length, or else the inner stages, and then its last value. */
    static final int TERMS = 8;

    static final int FIRST_CAPACITY = 8;

    final boolean dense;
    private double[] times = new double[FIRST_CAPACITY];
    private int steps;
    private @Nullable BitSet implicit;
    private double proposedStep;

    DenseSolution(double from, boolean dense) {
        this.dense = dense;
        times[0] = from;
    }

    /** Returns a solution without steps, in the form that suits its field. */
    static DenseSolution of(
            LinearAlgebraBackend backend, VectorField field, Block start, double from, StepControl control) {
        return field instanceof ArrayField onArrays
                ? new ArraySolution(backend, onArrays, start, from, control.dense())
                : new BlockSolution(backend, field, start, from, control.dense());
    }

    /** Returns DOP853 for steps from the end of this solution. The caller closes it. */
    abstract OneStepMethod explicitMethod(StepControl control);

    /** Keeps the step that is being added, given y at its start and the increment at each of Radau's stages. */
    abstract void keepStages(double[] y, double[][] increments);

    /** Adds a Radau step. */
    final void addImplicit(double time, double[] y, double[][] increments) {
        implicit = implicit == null ? new BitSet() : implicit;
        implicit.set(steps);
        keepStages(y, increments);
        endStep(time);
    }

    /** Completes the step that is being added. */
    final void endStep(double time) {
        if (++steps == times.length) {
            times = Arrays.copyOf(times, 2 * steps);
        }
        times[steps] = time;
    }

    final int steps() {
        return steps;
    }

    final boolean isImplicit(int step) {
        return implicit != null && implicit.get(step);
    }

    @Override
    public final double proposedStep() {
        return proposedStep;
    }

    final void propose(double step) {
        proposedStep = step;
    }

    final double endTime() {
        return times[steps];
    }

    final double longestStep() {
        double longest = 0;
        for (int step = 0; step < steps; step++) {
            longest = Math.max(longest, Math.abs(times[step + 1] - times[step]));
        }
        return longest;
    }

    @Override
    public final double[] times() {
        return Arrays.copyOf(times, steps + 1);
    }

    /** Returns the step that holds t, or 0 if there is none. */
    final int stepAt(double t) {
        if (!dense) {
            throw new IllegalStateException("dense output was not asked for");
        }
        boolean forward = times[steps] > times[0];
        int low = 0;
        int high = steps - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (times[middle] <= t == forward) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** Returns t as a share of a step. */
    final double share(int step, double t) {
        return (t - times[step]) / (times[step + 1] - times[step]);
    }

    /** Returns the weights of a DOP853 step's terms at a share of it. */
    static double[] explicitWeights(double s) {
        double both = s * (1 - s);
        double bump = both * both;
        double rise = s * s * (3 - 2 * s);
        return new double[] {1 - rise, bump, bump * s, bump * both, bump * both * s, both * (1 - s), -both * s, rise};
    }
}
