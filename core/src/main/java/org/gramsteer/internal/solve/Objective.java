package org.gramsteer.internal.solve;

import java.util.function.Supplier;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.Rule;
import org.gramsteer.internal.sweep.Control;
import org.gramsteer.internal.sweep.Task;

/** J = ½∫ Σ rᵢuᵢ² + Σ qⱼ(xⱼ − zⱼ)² dt, by rules that are exact for the polynomials. */
final class Objective {
    private Objective() {}

    /** Returns J, and asks for the trajectory only if a state has a cost. */
    static double of(Task task, Control control, Supplier<Piecewise> motion) {
        double cost = Vectors.dot(task.inputCost, control.inputEnergy());
        if (task.tracks) {
            Piecewise trajectory = motion.get();
            Rule rule = Rule.gauss(trajectory.mesh().breaks(), trajectory.mesh()::count);
            double[] states = trajectory.sample(rule.times());
            for (int at = 0; at < states.length; at++) {
                int i = at % task.states;
                double distance = states[at] - task.reference[i];
                cost += rule.weights()[at / task.states] * task.stateCost[i] * distance * distance / 2;
            }
        }
        return cost;
    }
}
