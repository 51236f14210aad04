package org.gramsteer.internal.solve;

import org.gramsteer.api.Cause;
import org.gramsteer.api.ProgressListener;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.gramian.Preconditioner;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.sweep.Allowance;
import org.gramsteer.internal.sweep.Budget;
import org.gramsteer.internal.sweep.Control;
import org.gramsteer.internal.sweep.Motion;
import org.gramsteer.internal.sweep.Pace;
import org.gramsteer.internal.sweep.Sizes;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.spi.IntegrationException;
import org.jspecify.annotations.Nullable;

/**
 * The accelerated iteration: {@link Correction} steps with {@link Anderson} mixing, under a rough Gramian that is
 * refreshed only while progress is poor.
 *
 * <p>It is a local method, and gives up soon when it stops coming closer. If it has come near the target by then, it
 * lets go of the fixed point and only corrects the end point, which reaches the target without converging.
 */
public final class Accelerated {
    private static final boolean TRACE = Boolean.getBoolean("trace");
    private static final int MOST_HALVINGS = 6;
    private static final int RUNAWAY = 15;
    private static final int PATIENCE = 12;
    private static final double POOR_PROGRESS = 0.3;
    private static final double STALE = 0.02;
    private static final double KEEP = 0.05;
    private static final double FAR = 0.3;
    private static final double NEAR = 1e-2;
    private static final double DIVERGED = 20;

    /** A state cost makes the first steps overshoot, which the mixing then undoes. */
    private static final double OVERSHOOT = 500;

    private final Task task;
    private final Allowance allowance;
    private final History history;
    private final Tolerances tolerances;
    private final Anderson mixer;
    private final Correction.Memory memory = new Correction.Memory();
    private final Pace pace = new Pace();
    private final @Nullable Preconditioner shared;
    private @Nullable Preconditioner preconditioner;
    private @Nullable Piecewise offset;
    private Piecewise linearizedAt;
    private Unknowns current;
    private Unknowns previous;
    private Unknowns nearest;
    private Sizes sizes;
    private double nearestMiss = Double.POSITIVE_INFINITY;
    private double lastStep = Double.POSITIVE_INFINITY;
    /** About how large the control should be: as the guess if that is near, or else as the first step. */
    private double expected;

    private double leastError = Double.POSITIVE_INFINITY;
    private int idle;
    private int mostSteps;
    private double stale = STALE;
    private final boolean settled;
    private boolean closeGap;

    private Accelerated(Task task, Guess guess, @Nullable Preconditioner shared, History history, boolean settled) {
        allowance = new Allowance(task);
        this.task = task.with(allowance);
        this.shared = shared;
        this.history = history;
        tolerances = new Tolerances(task.settings, guess.error());
        mixer = new Anderson(task.inputCost);
        preconditioner = shared;
        linearizedAt = guess.control();
        current = new Unknowns(guess.control(), guess.multiplier());
        previous = current;
        nearest = current;
        sizes = guess.sizes();
        this.settled = settled;
        closeGap = !settled;
    }

    /**
     * Iterates from a guess. Running out of time is a failed attempt, not an exception.
     *
     * @param shared a preconditioner for the guess that the caller owns, if there is one
     */
    public static Attempt run(Task task, Guess guess, @Nullable Preconditioner shared, ProgressListener listener) {
        return new Accelerated(task, guess, shared, new History(listener), false).run();
    }

    /** Seeks the control u = offset + A*λ that reaches the target, and tells no listener. */
    static Attempt offset(Task task, Guess guess, Piecewise offset) {
        var iteration = new Accelerated(task, guess, null, new History(Engine.SILENT), false);
        iteration.offset = offset;
        return iteration.run();
    }

    /** Continues a history from a control that has already settled, and only corrects its end point. */
    static Attempt polish(Task task, Guess guess, History history) {
        return new Accelerated(task, guess, null, history, true).run();
    }

    private Attempt run() {
        try {
            return iterate();
        } catch (IntegrationException e) {
            return giveUp(Breakdown.ofLinearization(e));
        } catch (Budget.Exhausted e) {
            return giveUp(Failure.timeLimit());
        } finally {
            replace(null);
        }
    }

    private Attempt iterate() {
        while (true) {
            double tolerance = tolerances.state();
            try (Motion motion = move(tolerance)) {
                double miss = observe(motion);
                if (hasRunAway(motion, miss)) {
                    return giveUp(stalled());
                }
                Step step = step(motion);
                double update = relative(step);
                keepIfNearest(miss, update);
                if (TRACE)
                    System.err.printf(
                            "%3d miss %.1e update %.1e tol %.1e nodes %d steps %d gain %.1e corr %.1e E %.9g%n",
                            history.iterations(),
                            miss,
                            update,
                            tolerance,
                            step.effect().mesh().size(),
                            motion.path.times().length - 1,
                            preconditioner == null ? 0 : preconditioner.leastGain(),
                            tolerances.correction(),
                            motion.control.energy());
                if (miss <= task.settings.tolerance() / 2
                        && (update <= task.settings.controlTolerance() || !(closeGap || settled))) {
                    Verdict verdict = Verdict.of(motion, tolerance);
                    if (verdict.reached() || verdict.failure() != null) {
                        return attempt(motion.control, current, verdict, closeGap || settled ? null : stalled());
                    }
                    tolerances.distrust();
                    mixer.clear();
                }
                if (history.iterations() >= task.settings.maxIterations()) {
                    return giveUp(Failure.iterationLimit(history.iterations()));
                }
                previous = current;
                current = mixer.next(current, step);
                tolerances.observe(Math.max(miss, update));
                if (!progresses(Math.max(miss, update)) && !letGoOfGap()) {
                    return giveUp(stalled());
                }
            }
        }
    }

    /** Integrates the state, and goes back toward the previous iterate while there is no trajectory. */
    private Motion move(double tolerance) {
        for (int halvings = 0; ; halvings++) {
            try {
                return new Motion(
                        task, new Control(task, current.control()), task.accuracy(tolerance, sizes.scales()), pace);
            } catch (IntegrationException e) {
                if (halvings == MOST_HALVINGS || history.iterations() < 0) {
                    throw e;
                }
                current = previous.toward(current, 0.4);
                mixer.clear();
            }
        }
    }

    private double observe(Motion motion) {
        double[] difference = task.miss(motion.end);
        sizes = motion.sizes;
        history.add(motion.control, Vectors.norm(difference));
        double miss = sizes.relative(difference);
        keepIfNearest(miss, 1);
        return miss;
    }

    /** A motion far from the target that takes many times the first one's steps would be slow to linearise, and in vain. */
    private boolean hasRunAway(Motion motion, double miss) {
        int steps = motion.path.times().length;
        mostSteps = mostSteps == 0 ? RUNAWAY * Math.max(steps, RUNAWAY) : mostSteps;
        return miss > FAR && steps > mostSteps;
    }

    /** Among iterates that reach the target, the one that has settled best is the nearest. */
    private void keepIfNearest(double miss, double update) {
        double distance = Math.max(miss, task.settings.tolerance() / 2 * update);
        if (distance < nearestMiss) {
            nearestMiss = distance;
            nearest = current;
        }
    }

    private Step step(Motion motion) {
        Preconditioner inverse =
                preconditioner == null || (preconditioner.singular() && isStale()) ? refresh(motion) : preconditioner;
        tolerances.observe(inverse, sizes);
        try (var correction = new Correction(motion, current.multiplier(), offset, closeGap, tolerances, memory)) {
            Step step = correction.step(inverse);
            double size = step.norm(task.inputCost);
            if (size > POOR_PROGRESS * lastStep && isStale()) {
                Step old = step;
                step = correction.step(refresh(motion));
                size = step.norm(task.inputCost);
                if (norm(step.effect().plus(-1, old.effect())) > KEEP * size) {
                    mixer.clear();
                } else {
                    stale *= 3;
                }
            } else if (size < POOR_PROGRESS * lastStep && lastStep > FAR * norm(current.control())) {
                mixer.clear();
            }
            lastStep = size;
            if (expected == 0) {
                double guessed = norm(current.control());
                expected = guessed > 0 && nearestMiss < NEAR ? guessed : Math.max(lastStep, guessed);
            }
            if (!Double.isFinite(lastStep)) {
                throw new IntegrationException("the step has no finite value", 0);
            }
            return step;
        }
    }

    private boolean isStale() {
        return norm(current.control().plus(-1, linearizedAt)) > stale * norm(current.control());
    }

    private Preconditioner refresh(Motion motion) {
        if (TRACE) System.err.println("    refresh");
        var fresh = Preconditioner.along(motion, preconditioner, new double[task.states]);
        replace(fresh);
        linearizedAt = current.control();
        tolerances.observe(fresh, sizes);
        return fresh;
    }

    @SuppressWarnings("ReferenceEquality")
    private void replace(@Nullable Preconditioner next) {
        if (preconditioner != null && preconditioner != shared) {
            preconditioner.close();
        }
        preconditioner = next;
    }

    private boolean progresses(double error) {
        idle = error < 0.8 * leastError ? 0 : idle + 1;
        if (idle == 0) {
            leastError = error;
            allowance.renew();
        }
        return idle < PATIENCE && lastStep <= (task.tracks ? OVERSHOOT : 1) * DIVERGED * expected;
    }

    /** Returns whether correcting the end point alone is worth a try, and if so starts that. */
    private boolean letGoOfGap() {
        if (!closeGap || leastError > NEAR) {
            return false;
        }
        closeGap = false;
        current = nearest;
        idle = 0;
        leastError = Double.POSITIVE_INFINITY;
        tolerances.distrust();
        mixer.clear();
        return true;
    }

    private Failure stalled() {
        return Failure.of(Cause.STALLED, "The iteration stopped coming closer after %d steps.", history.iterations());
    }

    private Attempt giveUp(Failure failure) {
        var control = new Control(task, nearest.control());
        Verdict verdict = Verdict.of(task, control, sizes);
        if (history.iterations() < 0) {
            history.add(control, verdict.endpointError());
        }
        return attempt(control, nearest, verdict, failure);
    }

    private Attempt attempt(Control control, Unknowns unknowns, Verdict verdict, @Nullable Failure failure) {
        Failure cause = verdict.failure() != null ? verdict.failure() : failure;
        return new Attempt(control, unknowns.multiplier(), history.iterates(), verdict, cause == null, cause);
    }

    /** Returns the size of a change, relative to that of the control. */
    private double relative(Step change) {
        double size = change.largest(task.inputCost);
        return size == 0 ? 0 : size / Math.max(size, current.control().largest(task.inputCost));
    }

    private double norm(Piecewise control) {
        return Math.sqrt(control.dot(control, task.inputCost));
    }
}
