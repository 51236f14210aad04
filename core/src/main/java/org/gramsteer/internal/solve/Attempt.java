package org.gramsteer.internal.solve;

import java.util.List;
import org.gramsteer.api.Iterate;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.Rule;
import org.gramsteer.internal.sweep.Control;
import org.gramsteer.internal.sweep.Task;
import org.jspecify.annotations.Nullable;

/**
 * The control with which an iteration ended, and the verdict on it.
 *
 * @param multiplier the control's λ
 * @param failure why the stopping rule was not met, or why meeting it did not reach the target
 */
public record Attempt(
        Control control,
        double[] multiplier,
        List<Iterate> history,
        Verdict verdict,
        boolean converged,
        @Nullable Failure failure) {
    /** Returns whether the target was reached. */
    public boolean reached() {
        return verdict.reached();
    }

    /** Returns this attempt with a better explanation of its failure. */
    public Attempt explainedBy(Failure better) {
        return new Attempt(control, multiplier, history, verdict, converged, better);
    }

    /** Returns this attempt as the start of another, whose fixed point is about this far away. */
    public Guess asGuess(double error) {
        return new Guess(control.smooth(), multiplier, verdict.sizes(), error);
    }

    /** Returns ½∫ Σ rᵢuᵢ² + Σ qⱼ(xⱼ − zⱼ)² dt, which is NaN if it needs a trajectory that there is not. */
    public double cost(Task task) {
        double cost = Vectors.dot(task.inputCost, control.inputEnergy());
        if (!task.tracks) {
            return cost;
        }
        Piecewise trajectory = verdict.trajectory();
        if (trajectory == null || !Double.isFinite(verdict.endpointError())) {
            return Double.NaN;
        }
        Rule rule = Rule.gauss(trajectory.mesh().breaks(), trajectory.mesh()::count);
        double[] states = trajectory.sample(rule.times());
        for (int at = 0; at < states.length; at++) {
            int i = at % task.states;
            double distance = states[at] - task.reference[i];
            cost += rule.weights()[at / task.states] * task.stateCost[i] * distance * distance / 2;
        }
        return cost;
    }
}
