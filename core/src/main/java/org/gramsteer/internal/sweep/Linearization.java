package org.gramsteer.internal.sweep;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.BlockScaling;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.ChebyshevSeries;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.QuadratureRule;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.Cost;
import org.gramsteer.internal.ode.ArrayField;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.VectorField;
import org.jspecify.annotations.Nullable;

/**
 * The end point's differential DF along a trajectory, and its adjoint, each by one vector sweep. With A the Jacobian of the
 * controlled field:
 *
 * <pre>
 * DF w = v(T),      v' = A v + B w,            v(0) = 0, where saturated inputs count as zero
 * DF*λ = R⁻¹Bᵀp,    p' = −Aᵀp,               p(T) = λ
 * </pre>
 *
 * <p>Both are carried across the trajectory's {@link Event}s.
 */
public final class Linearization {

    /** Each switching costs a sweep a step, and this many are ten times the steps of a loose one. */
    private static final int MAX_SWITCHINGS = 32;

    /** Among this many inputs, one switching is too small a part of the whole to be worth a step. */
    private static final int MANY_INPUTS = 400;

    /** A sweep that is tighter than this serves a Gramian whose hardest directions averaging would blur. */
    private static final double AVERAGING_TOLERANCE = 1e-4;

    private final Trajectory trajectory;
    private final Task task;

    /** Linearises the system along a trajectory. */
    public Linearization(Trajectory trajectory) {
        this.trajectory = trajectory;
        task = trajectory.task;
    }

    /** Returns DF w, taking it that a change as large as the control moves the states by about their sizes. */
    public double[] differential(Piecewise change, double tolerance, StepSizeHistory stepSizes) {
        double size = task.controls.largest(change);
        if (size == 0 || task.terminal.targeted().length == 0) {
            return new double[task.states];
        }
        double level = size / Math.max(size, task.controls.largest(trajectory.control.smooth()));
        boolean averaged = averages(tolerance);
        double[] breaks = Breaks.with(breaks(tolerance), change.mesh().breaks());
        var accuracy = Accuracy.of(tolerance, Vectors.times(level, trajectory.sizes.scales()));
        var sweep = new Sweep(task, breaks, accuracy, stepSizes, false);
        Piecewise effective = averaged ? unsaturatedPart(change) : change;
        var saturation = task.inputSet.isLimited() && !averaged ? new Saturation(breaks) : null;
        ArrayPoint point = trajectory.arrayPoint();
        if (point != null) {
            return endFromZero(sweep, new ArrayTangent(point, new ChebyshevSeries(effective), saturation));
        }
        try (var signal = new BackendPolynomial(task.backend, effective);
                var field = new Tangent(signal.reader(), saturation)) {
            return endFromZero(sweep, field);
        }
    }

    private double[] endFromZero(Sweep sweep, VectorField field) {
        try (Block start = task.backend.upload(task.states, 1, new double[task.states]);
                SweepSolution path = sweep.forward(field, start, trajectory.events())) {
            return path.end().read();
        }
    }

    /** Returns whether a sweep is so loose, and the inputs switch so often, that their switchings average out. */
    private boolean averages(double tolerance) {
        return tolerance >= AVERAGING_TOLERANCE && switchesOften();
    }

    /** Returns whether the inputs meet their limits too often for a loose sweep to step to each such time. */
    public boolean switchesOften() {
        Control control = trajectory.control;
        int switchings = control.breaks().length - control.smooth().mesh().breaks().length;
        return control.isRounded() || switchings > (task.inputs < MANY_INPUTS ? MAX_SWITCHINGS : 0);
    }

    /** Returns the times at which a sweep of this tolerance must end a step. */
    public double[] breaks(double tolerance) {
        return averages(tolerance) ? trajectory.control.smooth().mesh().breaks() : trajectory.control.breaks();
    }

    /** Returns a change with each value weighted by the share of its node's time in which that input is unsaturated. */
    private Piecewise unsaturatedPart(Piecewise change) {
        double[] shares = unsaturatedShares(change.mesh().nodes());
        Arrays.setAll(shares, at -> shares[at] * change.values()[at]);
        return new Piecewise(change.mesh(), shares);
    }

    /** Returns those shares for a rule over the horizon, node after node, taking v as linear across each node's time. */
    public double[] unsaturatedShares(QuadratureRule rule) {
        double[] edges = new double[rule.size() + 1];
        for (int j = 0; j < rule.size(); j++) {
            edges[j + 1] = Math.min(task.horizon.span(), edges[j] + rule.weights()[j]);
        }
        double[] values = trajectory.control.smooth().sample(edges);
        double[] shares = new double[rule.size() * task.inputs];
        for (int at = 0; at < shares.length; at++) {
            int i = at % task.inputs;
            double before = values[at];
            double after = values[at + task.inputs];
            double within = task.inputSet.project(i, after) - task.inputSet.project(i, before);
            shares[at] = after != before ? within / (after - before) : task.inputSet.isFree(i, before) ? 1 : 0;
        }
        return shares;
    }

    /** Returns DF*λ. */
    public Costate adjoint(double[] multiplier, double tolerance, StepSizeHistory stepSizes) {
        try (Trajectory.Point point = trajectory.point()) {
            return costate(adjointField(point), multiplier, trajectory.sizes.level(multiplier), tolerance, stepSizes);
        }
    }

    /** Returns the costates of several multipliers, one after another, each of which measures one state by its size. */
    public Costate adjoints(double[] multipliers, double tolerance) {
        try (Trajectory.Point point = trajectory.point()) {
            // The error is a mean over the rows, of which such a column may fill just one.
            return costate(
                    adjointField(point), multipliers, 1 / Math.sqrt(task.states), tolerance, new StepSizeHistory());
        }
    }

    /**
     * Returns R⁻¹Bᵀp for the costate of the quadratic cost on the states, and of any other running cost.
     *
     * @param level about how large |pᵢ| · sizeᵢ grows from those costs alone
     * @param other subtracts the other cost's gradient in x from a block
     */
    public Costate costate(
            double[] multiplier,
            double level,
            double tolerance,
            StepSizeHistory stepSizes,
            @Nullable BiConsumer<Trajectory.Point, Block> other) {
        double largest = Math.max(level, trajectory.sizes.level(multiplier));
        ArrayPoint onHost = other == null ? trajectory.arrayPoint() : null;
        if (onHost != null) {
            ArrayField field = (t, p, out) -> {
                onHost.moveTo(t);
                onHost.jacobianAdjoint(p, out);
                for (int i = 0; i < out.length; i++) {
                    out[i] -= task.cost.stateWeights()[i]
                            * (onHost.state[i] - task.cost.reference()[i]);
                }
            };
            return costate(field, multiplier, largest, tolerance, stepSizes);
        }
        try (Trajectory.Point point = trajectory.point();
                Cost.StateGradient quadratic = task.cost.bind(task.backend)) {
            VectorField field = (t, p, out) -> {
                point.moveTo(t);
                point.jacobianAdjoint(p, out);
                quadratic.subtract(point.state, out);
                if (other != null) {
                    other.accept(point, out);
                }
            };
            return costate(field, multiplier, largest, tolerance, stepSizes);
        }
    }

    /** Returns the field Aᵀp of a backward sweep, for any number of columns. It may move the point. */
    public VectorField adjointField(Trajectory.Point point) {
        ArrayPoint onHost = trajectory.arrayPoint();
        if (onHost != null) {
            return (ArrayField) (t, p, out) -> {
                onHost.moveTo(t);
                onHost.jacobianAdjoint(p, out);
            };
        }
        return (t, p, out) -> {
            point.moveTo(t);
            point.jacobianAdjoint(p, out);
        };
    }

    private Costate costate(
            VectorField field, double[] multiplier, double level, double tolerance, StepSizeHistory stepSizes) {
        var accuracy = Accuracy.of(tolerance, trajectory.sizes.dualScales(level > 0 ? level : 1));
        try (Block end = task.backend.upload(task.states, multiplier.length / task.states, multiplier)) {
            return new Costate(
                    trajectory,
                    new Sweep(task, breaks(tolerance), accuracy, stepSizes, true)
                            .backward(field, end, trajectory.events()));
        }
    }

    /** Which inputs are unsaturated between some breaks. That is judged in the middle of an interval, as its ends are the switchings themselves. */
    private final class Saturation {
        private final double[] breaks;
        private int interval = -1;
        private double[] unsaturated = {};

        Saturation(double[] breaks) {
            this.breaks = breaks;
        }

        /** Goes to the interval that holds t, and returns whether that is another than before. */
        boolean moveTo(double t) {
            int current = Breaks.intervalAt(breaks, t);
            if (current == interval) {
                return false;
            }
            interval = current;
            unsaturated = trajectory.control.unsaturated((breaks[current] + breaks[current + 1]) / 2);
            return true;
        }
    }

    private final class Tangent implements VectorField, AutoCloseable {
        private static final double[] SUM = {1, 1};

        private final ControlReader change;
        private final @Nullable Saturation saturation;
        private final Trajectory.Point point = trajectory.point();
        private final Block input = task.backend.allocate(task.inputs, 1);
        private final Block unsaturated = task.backend.allocate(task.inputs, 1);
        private final Block forcing = task.backend.allocate(task.states, 1);
        private final Block[] terms = {forcing, forcing};

        Tangent(ControlReader change, @Nullable Saturation saturation) {
            this.change = change;
            this.saturation = saturation;
        }

        @Override
        public void evaluate(double t, Block v, Block out) {
            point.moveTo(t);
            change.at(t, input);
            if (saturation != null) {
                if (saturation.moveTo(t)) {
                    unsaturated.write(saturation.unsaturated);
                }
                BlockScaling.scaleRows(task.backend, input, unsaturated);
            }
            point.jacobian(v, out);
            point.inputProduct(input, forcing);
            terms[0] = out;
            task.backend.combine(2, SUM, terms, out);
        }

        @Override
        public void close() {
            point.close();
            input.close();
            unsaturated.close();
            forcing.close();
        }
    }

    private final class ArrayTangent implements ArrayField {
        private final ArrayPoint point;
        private final ChebyshevSeries change;
        private final @Nullable Saturation saturation;
        private final double[] input = new double[task.inputs];
        private final double[] forcing = new double[task.states];

        ArrayTangent(ArrayPoint point, ChebyshevSeries change, @Nullable Saturation saturation) {
            this.point = point;
            this.change = change;
            this.saturation = saturation;
        }

        @Override
        public void evaluate(double t, double[] v, double[] out) {
            point.moveTo(t);
            change.read(t, input);
            if (saturation != null) {
                saturation.moveTo(t);
                Arrays.setAll(input, j -> input[j] * saturation.unsaturated[j]);
            }
            point.jacobian(v, out);
            point.inputProduct(input, forcing);
            for (int i = 0; i < out.length; i++) {
                out[i] += forcing[i];
            }
        }
    }
}
