package org.gramsteer.internal.collocation;

import org.gramsteer.internal.ocp.PathFunctions;
import org.gramsteer.internal.sweep.Task;

/**
 * What all grids of one start have in common.
 *
 * @param rollsOut whether each step ends with a {@link Rollout}
 * @param keepsSides whether the path is to stay on the side of each obstacle on which it starts, as a user's guess must. Its relations then
 *     start at a high penalty, and no step leaps over one
 */
record Formulation(
        Task task, PathFunctions functions, Scales scales, CurvedInputs curved, boolean rollsOut, boolean keepsSides) {
    /** Looks at the inputs along a first path. An angle's size is a radian, however far it turns. */
    static Formulation of(Task task, PathFunctions functions, Scales scales, DiscretePath path, boolean rollsOut) {
        var curved = new CurvedInputs(task, functions, scales, path);
        for (int j : curved.indices) {
            if (Double.isFinite(curved.period(j))) {
                scales.fix(functions.input(j), curved.period(j) / (2 * Math.PI));
            }
        }
        return new Formulation(task, functions, scales, curved, rollsOut, false);
    }

    Formulation keepingSides() {
        return new Formulation(task, functions, scales, curved, rollsOut, true);
    }
}
