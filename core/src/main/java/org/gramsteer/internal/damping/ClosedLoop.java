package org.gramsteer.internal.damping;

import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.Rule;
import org.gramsteer.internal.mesh.Sampler;
import org.gramsteer.internal.sweep.Control;
import org.gramsteer.internal.sweep.Kernels;
import org.gramsteer.internal.sweep.Linearization;
import org.gramsteer.internal.sweep.Motion;
import org.gramsteer.internal.sweep.Objective;
import org.gramsteer.internal.sweep.Pace;
import org.gramsteer.internal.sweep.Sizes;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.spi.Block;

/**
 * A task in the variable w of a {@link Feedback}. The cost J is still that of u = w + K x, so its costate obeys
 * p' = −(A + B K)ᵀp + Q (x − z) + KᵀR u, and J − λᵀx(T) falls fastest along R⁻¹Bᵀp − u. Where that vanishes, p is the
 * costate of the open loop too.
 *
 * <p>A task with limits has no feedback, as they are limits on u.
 */
final class ClosedLoop {
    private static final int NODES_PER_STEP = 12;

    final Task task;
    final Feedback feedback;

    private final Pace statePace = new Pace();
    private final Pace costatePace = new Pace();
    private final Pace pushPace = new Pace();
    private final Pace pullPace = new Pace();

    ClosedLoop(Task open, double[] scales, double rate) {
        feedback = new Feedback(open, scales, rate);
        task = rate == 0 ? open : open.with(feedback);
    }

    /** Integrates the state under w. */
    Motion move(Piecewise w, double tolerance, Sizes sizes) {
        return new Motion(task, new Control(task, w), task.accuracy(tolerance, sizes.scales()), statePace);
    }

    /** Returns the K x of this loop along any motion. */
    Sampler reaction(Motion motion) {
        return times -> {
            try (Block states = motion.path.at(times);
                    Block reaction = feedback.applied(states, null)) {
                return reaction.read();
            }
        };
    }

    /** Returns u along a motion of this loop, before its limits. */
    Sampler control(Motion motion) {
        return times -> Vectors.plus(
                motion.control.smooth().sample(times), 1, reaction(motion).sample(times));
    }

    /** Returns that u, as closely as the mesh of w resolves it. */
    Piecewise controlAtNodes(Motion motion) {
        var mesh = motion.control.smooth().mesh();
        return new Piecewise(mesh, control(motion).sample(mesh.nodes().times()));
    }

    /** Returns J. */
    double cost(Motion motion) {
        Rule rule = Rule.gauss(motion.path.times(), step -> NODES_PER_STEP);
        double[] controls = control(motion).sample(rule.times());
        double sum = 0;
        for (int at = 0; at < controls.length; at++) {
            int i = at % task.inputs;
            double u = Math.max(task.low[i], Math.min(task.high[i], controls[at]));
            sum += rule.weights()[at / task.inputs] * task.inputCost[i] * u * u / 2;
        }
        return sum + Objective.ofStates(task, motion.path::tabulate);
    }

    /** Returns R⁻¹Bᵀp − u for p(T) = λ, on a mesh that resolves R⁻¹Bᵀp and K x this finely. */
    Piecewise gap(Motion motion, double[] multiplier, double tolerance, double resolution) {
        try (Block weights = task.backend.upload(task.inputs, 1, Vectors.times(-1, task.inputCost));
                var costate = new Linearization(motion).optimal(multiplier, tolerance, costatePace, (point, out) -> {
                    try (Block u = feedback.applied(point.state, point.input)) {
                        Kernels.scaleRows(task.backend, u, weights);
                        feedback.addTransposed(u, out);
                    }
                })) {
            Piecewise w = motion.control.smooth();
            Sampler wanted = times ->
                    Vectors.plus(costate.sample(times), -1, reaction(motion).sample(times));
            return Piecewise.fit(wanted, w.mesh(), task.inputCost, resolution).plus(-1, w);
        }
    }

    /** Returns DF δw. */
    double[] push(Motion motion, Piecewise change, double tolerance) {
        return new Linearization(motion).push(change, tolerance, pushPace);
    }

    /** Returns DF*δλ, on a refinement of the given function's mesh. */
    Piecewise pull(Motion motion, double[] change, Piecewise like, double tolerance) {
        try (var costate = new Linearization(motion).pull(change, tolerance, pullPace)) {
            return Piecewise.fit(costate, like.mesh(), task.inputCost, Math.max(1e-4, 30 * tolerance));
        }
    }
}
