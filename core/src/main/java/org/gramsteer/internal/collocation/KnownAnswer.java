package org.gramsteer.internal.collocation;

import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Attempt;
import org.gramsteer.internal.verify.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * What a later start takes from an earlier one: the sizes to expect, and a minimum that it need not find again.
 *
 * @param minimum the states, if they are those of a minimum
 */
public record KnownAnswer(
        Control control,
        StateSizes sizes,
        double cost,
        @Nullable Piecewise minimum) {
    /** A rough path's cost is good to about this share, so one that gains less on an answer is the same answer. */
    public static final double COST_ERROR = 3e-3;

    /** Takes an attempt that has reached its target. */
    public static KnownAnswer of(Attempt attempt) {
        Verdict verdict = attempt.verdict();
        return new KnownAnswer(
                attempt.control(), verdict.sizes(), attempt.cost(), attempt.converged() ? verdict.trajectory() : null);
    }

    /** Takes a feasible path that is still to be finished. */
    public static KnownAnswer of(Task task, Relaxation path) {
        OcpSolution solution = path.solution().get();
        return new KnownAnswer(
                new Control(task.inputSet, solution.control()), solution.sizes(), path.cost(), solution.states());
    }
}
