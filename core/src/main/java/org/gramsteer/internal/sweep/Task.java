package org.gramsteer.internal.sweep;

import java.util.Arrays;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.spi.Dynamics;
import org.gramsteer.spi.IntegratorBackend;
import org.gramsteer.spi.LinearAlgebraBackend;

/** A problem bound to what solves it. Nothing changes its arrays, so threads may share it. */
public final class Task {
    public final Problem problem;
    public final Settings settings;
    public final LinearAlgebraBackend backend;
    public final IntegratorBackend integrator;
    public final Dynamics dynamics;
    public final Budget budget;

    /** The number of states, d. */
    public final int states;

    /** The number of inputs, k. */
    public final int inputs;

    /** T − t₀. */
    public final double span;

    public final double[] start;
    public final double[] target;

    /** The states that have a target. */
    public final int[] fixed;

    /** The weights r, which are also the metric in which controls are measured. */
    public final double[] inputCost;

    public final double[] stateCost;
    public final double[] reference;
    public final double[] low;
    public final double[] high;

    /** Whether any state has a cost. */
    public final boolean tracks;

    /** Whether any input has a limit. */
    public final boolean limited;

    /** Whether any input has a weight other than 1. */
    public final boolean weighted;

    /** The ends of the intervals on which the system is smooth in time, from 0 to the span. */
    public final double[] jumps;

    private final double origin;
    private final double margin;

    /** Binds a problem, whose system {@code dynamics} computes on {@code backend}. */
    public Task(
            Problem problem,
            Settings settings,
            LinearAlgebraBackend backend,
            IntegratorBackend integrator,
            Dynamics dynamics,
            Budget budget) {
        this(problem, settings, backend, integrator, dynamics, budget, jumps(problem));
    }

    private Task(
            Problem problem,
            Settings settings,
            LinearAlgebraBackend backend,
            IntegratorBackend integrator,
            Dynamics dynamics,
            Budget budget,
            double[] jumps) {
        this.jumps = jumps;
        this.problem = problem;
        this.settings = settings;
        this.backend = backend;
        this.integrator = integrator;
        this.dynamics = dynamics;
        this.budget = budget;
        start = problem.start();
        target = problem.target();
        origin = problem.startTime();
        span = problem.endTime() - origin;
        margin = 8 * Math.ulp(Math.max(Math.abs(origin), Math.abs(problem.endTime())));
        inputCost = problem.inputCost();
        stateCost = problem.stateCost();
        reference = problem.reference();
        low = problem.lowerLimits();
        high = problem.upperLimits();
        states = start.length;
        inputs = inputCost.length;
        tracks = !all(stateCost, 0);
        weighted = !all(inputCost, 1);
        limited = !all(low, Double.NEGATIVE_INFINITY) || !all(high, Double.POSITIVE_INFINITY);
        int[] indices = new int[states];
        int count = 0;
        for (int i = 0; i < states; i++) {
            if (!problem.isFree(i)) {
                indices[count++] = i;
            }
        }
        fixed = Arrays.copyOf(indices, count);
    }

    private static double[] jumps(Problem problem) {
        double[] inner =
                problem.system().jumps(problem.startTime(), problem.endTime()).clone();
        for (int i = 0; i < inner.length; i++) {
            inner[i] -= problem.startTime();
        }
        return Breaks.with(new double[] {0, problem.endTime() - problem.startTime()}, inner);
    }

    /** Returns the same task with another problem of the same system, or other settings, on the same budget. */
    public Task with(Problem other, Settings otherSettings) {
        return new Task(other, otherSettings, backend, integrator, dynamics, budget);
    }

    /** Returns the same task with other dynamics of the same dimensions. */
    public Task with(Dynamics other) {
        return new Task(problem, settings, backend, integrator, other, budget, jumps);
    }

    /** Returns the same task, which only an interrupt ends. */
    public Task withoutTimeLimit() {
        return new Task(problem, settings, backend, integrator, dynamics, budget.withoutLimit(), jumps);
    }

    /** Returns the same task, whose sweeps fail once an allowance is spent. */
    public Task with(Allowance allowance) {
        return new Task(problem, settings, backend, integrator, dynamics, budget.with(allowance), jumps);
    }

    /** Returns the system's own time, kept clear of the jumps on either side by more than their rounding errors. */
    public double clock(double t) {
        int interval = Breaks.intervalAt(jumps, t);
        double from = origin + jumps[interval] + margin;
        double to = origin + jumps[interval + 1] - margin;
        double own = origin + t;
        return from > to ? (from + to) / 2 : own < from ? from : own > to ? to : own;
    }

    /** Returns {@link #clock} for each time. */
    public double[] clock(double[] times) {
        double[] own = new double[times.length];
        for (int j = 0; j < times.length; j++) {
            own[j] = clock(times[j]);
        }
        return own;
    }

    /** Returns x¹ − x, with zero in the free components. */
    public double[] miss(double[] end) {
        double[] miss = new double[states];
        for (int i : fixed) {
            miss[i] = target[i] - end[i];
        }
        return miss;
    }

    /**
     * Returns the tolerances of a sweep whose rows have these scales, unless the user has set their own.
     *
     * @param tolerance relative to each row's scale
     */
    public Accuracy accuracy(double tolerance, double[] scales) {
        Accuracy own = Accuracy.of(settings.relativeTolerance().orElse(tolerance), scales);
        settings.absoluteTolerance().ifPresent(given -> Arrays.fill(own.absolute(), given));
        return own;
    }

    private static boolean all(double[] values, double expected) {
        for (double value : values) {
            if (value != expected) {
                return false;
            }
        }
        return true;
    }
}
