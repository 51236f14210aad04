package org.gramsteer.internal.shooting;

import org.gramsteer.api.ProgressListener;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.sweep.EvaluationBudget;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Attempt;

/**
 * Damping for the general map, which minimises nothing. From a control that reaches the target, each stage solves
 * u = (1 − s) u₀ + L*λ with x(T) = x¹, where u₀ is the control before it. That is u₀ itself at s = 0, and the fixed
 * point at s = 1. The share s grows while stages succeed, and shrinks when one fails, as in natural
 * continuation (Allgower and Georg 1990).
 */
public final class Continuation {
    /** Enough to halve the distance to the fixed point many times at the least share. */
    private static final int MAX_STAGES = 60;

    /** A stage that needs more iterations than this is too long, and one of at most {@link #EASY} could be longer. */
    private static final int ITERATIONS_PER_STAGE = 8;

    private static final int EASY = 5;

    /** The factors on the share after an easy stage, another that succeeds, and one that fails. */
    private static final double AFTER_EASY = 2;

    private static final double AFTER_HARD = 1.3;
    private static final double AFTER_FAILURE = 1.0 / 3;

    /** Stages with a smaller share would not arrive within their number. */
    private static final double MIN_SHARE = 1e-2;

    /** The tolerance of a stage, which only has to start the next. */
    private static final double ROUGH = 1e-3;

    /** About how far a stage's answer is from the next one's. */
    private static final double GUESS_ERROR = 1e-2;

    private Continuation() {}

    /** Returns the last attempt at the fixed point itself, which may have failed. */
    public static Attempt run(Task unbounded, Attempt feasible, ProgressListener listener) {
        var evaluations = new EvaluationBudget(unbounded);
        Task task = unbounded.with(evaluations);
        var rough = task.with(
                task.settings.withTolerance(ROUGH).withControlTolerance(ROUGH).withMaxIterations(ITERATIONS_PER_STAGE));
        // The two maps' multipliers mean different things, so the first is not used. This one is per unit of s.
        var from = new OcpSolution(
                coarse(task, feasible),
                new double[task.states],
                feasible.verdict().sizes(),
                GUESS_ERROR);
        double share = 1;
        for (int stage = 0; stage < MAX_STAGES && share > MIN_SHARE && !evaluations.isSpent(); stage++) {
            task.budget.check();
            Piecewise kept = from.control().plus(-share, from.control());
            var guess = new OcpSolution(
                    from.control(), Vectors.times(share, from.multiplier()), from.sizes(), from.error());
            Attempt attempt = Accelerated.offset(rough, guess, kept);
            if (attempt.converged()) {
                from = new OcpSolution(
                        coarse(task, attempt),
                        Vectors.times(1 / share, attempt.multiplier()),
                        attempt.verdict().sizes(),
                        GUESS_ERROR);
                if (share == 1) {
                    break;
                }
                share = Math.min(1, (attempt.history().size() > EASY ? AFTER_HARD : AFTER_EASY) * share);
            } else {
                share *= AFTER_FAILURE;
            }
        }
        return Accelerated.run(task, from, null, listener);
    }

    /** Each node costs the general map a flow, so a stage starts on no finer a mesh than it needs. */
    private static Piecewise coarse(Task task, Attempt attempt) {
        return task.controls.fit(attempt.control().smooth(), Mesh.over(task.horizon.jumps()), ROUGH / 100);
    }
}
