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
 * The accelerated iteration: integrate the state, take the {@link Navigator}'s step, and repeat until the control has
 * settled and a {@link Verdict} confirms the target.
 *
 * <p>It is a local method, and gives up soon when it makes no {@link Progress}.
 */
final class Accelerated {
    private static final int MOST_HALVINGS = 6;

    private enum Phase {
        /** Both the gap and the miss are being closed. */
        SEEKING,
        /** The control has settled, and only the end point is left to correct. */
        SETTLED,
        /** The control would not settle, so only the end point is corrected. That reaches without converging. */
        RESIGNED
    }

    private final Task task;
    private final History history;
    private final Tolerances tolerances;
    private final Navigator navigator;
    private final Progress progress;
    private final Pace pace = new Pace();
    private Phase phase;
    private Unknowns current;
    private Unknowns previous;
    private Sizes sizes;

    private Accelerated(
            Task unbounded,
            Guess guess,
            Phase phase,
            History history,
            @Nullable Preconditioner shared,
            @Nullable Piecewise offset) {
        var allowance = new Allowance(unbounded);
        task = unbounded.with(allowance);
        this.phase = phase;
        this.history = history;
        current = new Unknowns(guess.control(), guess.multiplier());
        previous = current;
        sizes = guess.sizes();
        tolerances = new Tolerances(task.settings, guess.error());
        navigator = new Navigator(task, tolerances, guess.control(), shared, offset);
        progress = new Progress(task, allowance, current);
    }

    /**
     * Iterates from a guess. Running out of time is a failed attempt, not an exception.
     *
     * @param shared a preconditioner for the guess that the caller owns, if there is one
     */
    static Attempt run(Task task, Guess guess, @Nullable Preconditioner shared, ProgressListener listener) {
        return new Accelerated(task, guess, Phase.SEEKING, new History(listener), shared, null).run();
    }

    /** Seeks the control u = offset + A*λ that reaches the target, and tells no listener. */
    static Attempt offset(Task task, Guess guess, Piecewise offset) {
        return new Accelerated(task, guess, Phase.SEEKING, new History(Engine.SILENT), null, offset).run();
    }

    /** Continues a history from a control that has already settled, and only corrects its end point. */
    static Attempt polish(Task task, Guess guess, History history) {
        return new Accelerated(task, guess, Phase.SETTLED, history, null, null).run();
    }

    private Attempt run() {
        try (navigator) {
            return iterate();
        } catch (IntegrationException e) {
            return giveUp(Breakdown.ofLinearization(e));
        } catch (Budget.Exhausted e) {
            return giveUp(Failure.timeLimit());
        }
    }

    private Attempt iterate() {
        while (true) {
            double tolerance = tolerances.state();
            try (Motion motion = move(tolerance)) {
                double miss = sizes.relative(task.miss(motion.end));
                if (!progress.admits(current, motion, miss)) {
                    return giveUp(stalled());
                }
                Step step = navigator.step(motion, current, phase == Phase.SEEKING);
                double update = step.relativeTo(current.control(), task.inputCost);
                boolean still = isStill(update);
                if (still && miss <= task.settings.tolerance() / 2) {
                    Verdict verdict = Verdict.of(motion, tolerance);
                    if (verdict.reached() || verdict.failure() != null) {
                        return attempt(motion.control, current, verdict, phase == Phase.RESIGNED ? stalled() : null);
                    }
                    tolerances.distrust();
                    navigator.forget();
                }
                if (history.iterations() >= task.settings.maxIterations()) {
                    return giveUp(Failure.iterationLimit(history.iterations()));
                }
                boolean goesOn = progress.continues(current, step, miss, update);
                previous = current;
                current = navigator.next(current, step);
                tolerances.observe(Math.max(miss, update));
                if (still && phase == Phase.SEEKING) {
                    enter(Phase.SETTLED);
                } else if (!goesOn && !resign()) {
                    return giveUp(stalled());
                }
            }
        }
    }

    /** Integrates the state, going back toward the previous iterate while there is no trajectory, and records it. */
    private Motion move(double tolerance) {
        for (int halvings = 0; ; halvings++) {
            try {
                var control = new Control(task, current.control());
                var motion = new Motion(task, control, task.accuracy(tolerance, sizes.scales()), pace);
                sizes = motion.sizes;
                history.add(control, Vectors.norm(task.miss(motion.end)));
                return motion;
            } catch (IntegrationException e) {
                if (halvings == MOST_HALVINGS || history.iterations() < 0) {
                    throw e;
                }
                current = previous.toward(current, 0.4);
                navigator.forget();
            }
        }
    }

    /** A small update only counts if the sweeps were tight enough to show a larger one, or had nothing to compute. */
    private boolean isStill(double update) {
        return phase == Phase.RESIGNED
                || (update <= task.settings.controlTolerance()
                        && (tolerances.resolveGoal()
                                || Vectors.largest(current.control().values()) == 0));
    }

    /** Returns whether correcting the end point alone is worth a try, and if so starts that from the nearest iterate. */
    private boolean resign() {
        if (phase != Phase.SEEKING || !progress.cameNear()) {
            return false;
        }
        current = progress.restart();
        tolerances.distrust();
        enter(Phase.RESIGNED);
        return true;
    }

    private void enter(Phase next) {
        phase = next;
        navigator.forget();
    }

    private Failure stalled() {
        return Failure.of(Cause.STALLED, "The iteration stopped coming closer after %d steps.", history.iterations());
    }

    private Attempt giveUp(Failure failure) {
        var control = new Control(task, progress.nearest().control());
        Verdict verdict = Verdict.of(task, control, sizes);
        if (history.iterations() < 0) {
            history.add(control, verdict.endpointError());
        }
        return attempt(control, progress.nearest(), verdict, failure);
    }

    private Attempt attempt(Control control, Unknowns unknowns, Verdict integrated, @Nullable Failure failure) {
        Verdict verdict = integrated.unlessMagnified(tolerances.amplification(), task.settings.tolerance());
        Failure cause = verdict.failure() != null ? verdict.failure() : failure;
        return new Attempt(control, unknowns.multiplier(), history.iterates(), verdict, cause == null, cause);
    }
}
