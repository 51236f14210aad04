package org.gramsteer.internal.shooting;

import java.util.OptionalDouble;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.BlockScaling;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.SummedCost;
import org.gramsteer.internal.sweep.Adjoint;
import org.gramsteer.internal.sweep.Linearization;
import org.gramsteer.internal.sweep.StepSizeHistory;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.sweep.Trajectory;
import org.gramsteer.spi.Block;
import org.jspecify.annotations.Nullable;

/**
 * The control that the minimum principle (Pontryagin et al. 1962) gives along a trajectory, before its limits. With L
 * the running cost beyond its quadratic terms,
 *
 * <pre>
 * u = R⁻¹(Bᵀp − ∂L/∂u),    p' = −Aᵀp + Q (x − z) + ∂L/∂x,    p(T) = λ
 * </pre>
 *
 * ∂L/∂u is taken at the trajectory's own input, so the law is exact at a fixed point. Under a feedback u = w + K x, the
 * trajectory's A is that of the closed loop, p' gains Kᵀ(R u + ∂L/∂u), and the law is returned as w. Where it holds, p
 * is the costate of the open loop too.
 */
final class ControlLaw {
    /** The states are mostly nearer to their reference than their sizes, so a costate stays at about this share of its bound. */
    private static final double COSTATE_SHARE = 0.1;

    private static final double[] DIFFERENCE = {1, -1};

    private final Trajectory trajectory;
    private final Task task;
    private final @Nullable StabilizedDynamics feedback;
    private final @Nullable SummedCost summed;

    ControlLaw(Trajectory trajectory, @Nullable StabilizedDynamics feedback) {
        this.trajectory = trajectory;
        this.feedback = feedback;
        task = trajectory.task;
        summed = task.cost.summed();
    }

    /**
     * Returns the control for a multiplier.
     *
     * @param tolerance that of the costate's sweep
     * @param resolution how finely a refinement of the trajectory's mesh is to resolve the control
     */
    Piecewise fit(double[] multiplier, double tolerance, double resolution, StepSizeHistory stepSizes) {
        Mesh mesh = trajectory.control.smooth().mesh();
        boolean energyOnly = !task.cost.hasStateTerm() && summed == null && feedback == null;
        if (energyOnly && Vectors.largest(multiplier) == 0) {
            return Piecewise.zero(mesh, task.inputs);
        }
        try (Adjoint costate = energyOnly
                ? new Linearization(trajectory).adjoint(multiplier, tolerance, stepSizes)
                : costate(multiplier, tolerance, stepSizes)) {
            return task.controls.fit(times -> sample(costate, times), mesh, resolution);
        }
    }

    private Adjoint costate(double[] multiplier, double tolerance, StepSizeHistory stepSizes) {
        OptionalDouble closed = feedback == null ? OptionalDouble.empty() : feedback.gain.costateLevel();
        double level = closed.isPresent()
                ? COSTATE_SHARE * closed.getAsDouble()
                : Math.max(
                        COSTATE_SHARE * task.cost.costateLevel(trajectory.sizes, task.horizon.span()), summedLevel());
        var linearization = new Linearization(trajectory);
        if (feedback == null) {
            return linearization.costate(
                    multiplier,
                    level,
                    tolerance,
                    stepSizes,
                    summed == null ? null : (point, out) -> subtractSummed(point, point.input(), out));
        }
        try (Block weights = task.backend.upload(task.inputs, 1, weights())) {
            return linearization.costate(
                    multiplier,
                    level,
                    tolerance,
                    stepSizes,
                    (point, out) -> subtractClosedLoop(feedback, point, weights, out));
        }
    }

    /** Returns the diagonal of R. */
    private double[] weights() {
        double[] diagonal = Vectors.filled(task.inputs, 1);
        task.controls.applyWeights(diagonal);
        return diagonal;
    }

    /** Returns about how large |pᵢ| · sizeᵢ grows from ∂L/∂x alone, which is sampled at the ends of the steps. */
    private double summedLevel() {
        double level = 0;
        if (summed != null) {
            try (Trajectory.Point point = trajectory.point();
                    Block gradient = task.backend.allocate(task.states, 1)) {
                for (double t : trajectory.path.times()) {
                    point.moveTo(t);
                    gradient.fill(0);
                    subtractSummed(point, point.input(), gradient);
                    level = Math.max(level, trajectory.sizes.level(gradient.read()));
                }
            }
        }
        return Double.isFinite(level) ? COSTATE_SHARE * task.horizon.span() * level : 0;
    }

    private void subtractSummed(Trajectory.Point point, Block u, Block out) {
        if (summed != null && summed.formula().readsState()) {
            try (Block gradient = task.backend.allocate(task.states, 1)) {
                summed.on(task.backend).stateGradient(point.time, point.state, u, gradient);
                task.backend.combine(2, DIFFERENCE, new Block[] {out, gradient}, out);
            }
        }
    }

    private void subtractClosedLoop(StabilizedDynamics loop, Trajectory.Point point, Block weights, Block out) {
        try (Block u = loop.applied(point.time, point.state, point.input());
                Block gradient = task.backend.allocate(task.inputs, 1)) {
            subtractSummed(point, u, out);
            gradient.fill(0);
            if (summed != null) {
                summed.on(task.backend).inputGradient(point.time, point.state, u, gradient);
            }
            BlockScaling.scaleRows(task.backend, u, weights);
            task.backend.combine(2, new double[] {-1, -1}, new Block[] {gradient, u}, gradient);
            loop.gain.addTransposed(point.time, gradient, out);
        }
    }

    private double[] sample(Adjoint costate, double[] times) {
        double[] values = costate.sample(times);
        double[] reaction = feedback == null
                ? null
                : feedback.reaction(times, ClosedLoop.states(trajectory).sample(times));
        if (summed != null && summed.formula().readsInput()) {
            double[] inputs = reaction == null
                    ? withinLimits(trajectory.control.smooth().sample(times))
                    : Vectors.plus(trajectory.control.smooth().sample(times), 1, reaction);
            values = Vectors.plus(values, -1, inputTerm(summed, times, inputs));
        }
        return reaction == null ? values : Vectors.plus(values, -1, reaction);
    }

    /** Projects to just inside the limits, so that a cost with a corner at one, as |u| has at 0, shows its inner slope. */
    private double[] withinLimits(double[] inputs) {
        for (int at = 0; at < inputs.length; at++) {
            int i = at % task.inputs;
            double low = Math.nextUp(task.inputSet.low()[i]);
            inputs[at] = Math.min(
                    Math.max(inputs[at], low), Math.nextDown(task.inputSet.high()[i]));
        }
        return inputs;
    }

    /** Returns R⁻¹ ∂L/∂u. */
    private double[] inputTerm(SummedCost cost, double[] times, double[] inputs) {
        try (Block t = task.backend.upload(1, times.length, task.horizon.clock(times));
                Block x = trajectory.path.at(times);
                Block u = task.backend.upload(task.inputs, times.length, inputs);
                Block gradient = task.backend.allocate(task.inputs, times.length)) {
            cost.on(task.backend).inputGradient(t, x, u, gradient);
            double[] values = gradient.read();
            task.controls.applyInverseWeights(values);
            return values;
        }
    }
}
