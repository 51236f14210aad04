package org.gramsteer.internal.sweep;

import java.util.function.Supplier;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.Rule;

/**
 * J = ½∫ Σ rᵢuᵢ² + Σ qⱼ(xⱼ − zⱼ)² dt, by rules that are exact for the polynomials. The trajectory is only asked for if a
 * state has a cost.
 */
public final class Objective {
    private Objective() {}

    /** Returns J. */
    public static double of(Task task, Control control, Supplier<Piecewise> motion) {
        return Vectors.dot(task.inputCost, control.inputEnergy()) + ofStates(task, motion);
    }

    /** Returns the states' part of J. */
    public static double ofStates(Task task, Supplier<Piecewise> motion) {
        if (!task.tracks) {
            return 0;
        }
        Piecewise trajectory = motion.get();
        Rule rule = Rule.gauss(trajectory.mesh().breaks(), trajectory.mesh()::count);
        double[] states = trajectory.sample(rule.times());
        double cost = 0;
        for (int at = 0; at < states.length; at++) {
            int i = at % task.states;
            double distance = states[at] - task.reference[i];
            cost += rule.weights()[at / task.states] * task.stateCost[i] * distance * distance / 2;
        }
        return cost;
    }
}
