package org.gramsteer.internal.sweep;

import java.util.function.BiConsumer;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.VectorField;

/**
 * The end point's differential DF along a motion, and its adjoint, each by one vector sweep. With A the Jacobian of the
 * controlled field:
 *
 * <pre>
 * DF w = v(T),      v' = A v + B w,            v(0) = 0, where saturated inputs count as zero
 * DF*λ = R⁻¹Bᵀp,    p' = −Aᵀp [+ Q (x − z)],   p(T) = λ
 * </pre>
 */
public final class Linearization {
    private final Motion motion;
    private final Task task;

    /** Linearises the system along a motion. */
    public Linearization(Motion motion) {
        this.motion = motion;
        task = motion.task;
    }

    /** Returns DF w, taking it that a change as large as the control moves the states by about their sizes. */
    public double[] push(Piecewise change, double tolerance, Pace pace) {
        double size = change.largest(task.inputCost);
        if (size == 0 || task.fixed.length == 0) {
            return new double[task.states];
        }
        double level = size / Math.max(size, motion.control.smooth().largest(task.inputCost));
        var backend = task.backend;
        double[] breaks = Breaks.with(motion.control.breaks(), change.mesh().breaks());
        var accuracy = Accuracy.of(tolerance, Vectors.times(level, motion.sizes.scales()));
        try (var signal = new Signal(backend, change);
                var field = new Tangent(signal.reader(), breaks);
                Block start = backend.upload(task.states, 1, new double[task.states]);
                Path path = new Sweep(task, breaks, accuracy, pace, false).forward(field, start)) {
            return path.end().read();
        }
    }

    /** Returns DF*λ. */
    public Costate pull(double[] multiplier, double tolerance, Pace pace) {
        try (Motion.Point point = motion.point()) {
            return costate(adjointField(point), multiplier, motion.sizes.level(multiplier), tolerance, pace);
        }
    }

    /** Returns the control that the conditions for the least cost give: DF*λ with the state cost's term. */
    public Costate optimal(double[] multiplier, double tolerance, Pace pace) {
        return task.tracks
                ? optimal(multiplier, tolerance, pace, (point, out) -> {})
                : pull(multiplier, tolerance, pace);
    }

    /** Returns that control for a cost with a further term, whose gradient in x {@code term} subtracts from a block. */
    public Costate optimal(double[] multiplier, double tolerance, Pace pace, BiConsumer<Motion.Point, Block> term) {
        double level = motion.sizes.level(multiplier);
        double[] scales = motion.sizes.scales();
        for (int i = 0; i < task.states; i++) {
            double distance = scales[i] + Math.abs(task.reference[i]);
            level = Math.max(
                    level, motion.sizes.known(i) ? 0.1 * task.span * task.stateCost[i] * scales[i] * distance : 0);
        }
        try (Motion.Point point = motion.point();
                Block weights = task.backend.upload(task.states, 1, task.stateCost);
                Block reference = task.backend.upload(task.states, 1, task.reference)) {
            VectorField plain = adjointField(point);
            VectorField field = (t, p, out) -> {
                plain.evaluate(t, p, out);
                Kernels.subtractPull(task.backend, out, weights, point.state, reference);
                term.accept(point, out);
            };
            return costate(field, multiplier, level, tolerance, pace);
        }
    }

    /** Returns the field Aᵀp of a backward sweep, for any number of columns. */
    public VectorField adjointField(Motion.Point point) {
        return (t, p, out) -> {
            point.moveTo(t);
            task.dynamics.jacobianAdjoint(point.time, point.state, point.input, p, out);
        };
    }

    private Costate costate(VectorField field, double[] multiplier, double level, double tolerance, Pace pace) {
        var accuracy = Accuracy.of(tolerance, motion.sizes.dualScales(level > 0 ? level : 1));
        try (Block end = task.backend.upload(task.states, 1, multiplier)) {
            return new Costate(new Sweep(task, motion.control.breaks(), accuracy, pace, true).backward(field, end));
        }
    }

    /** A costate p, read as the control R⁻¹Bᵀp. */
    public final class Costate implements Adjoint {
        private final Path path;

        private Costate(Path path) {
            this.path = path;
        }

        /** Returns the ends of the sweep's steps. */
        public double[] times() {
            return path.times();
        }

        @Override
        public double[] sample(double[] times) {
            try (Block clock = task.backend.upload(1, times.length, task.clock(times));
                    Block states = motion.path.at(times);
                    Block costates = path.at(times);
                    Block controls = task.backend.allocate(task.inputs, times.length)) {
                task.dynamics.inputAdjoint(clock, states, costates, controls);
                double[] values = controls.read();
                for (int at = 0; task.weighted && at < values.length; at++) {
                    values[at] /= task.inputCost[at % task.inputs];
                }
                return values;
            }
        }

        @Override
        public void close() {
            path.close();
        }
    }

    private final class Tangent implements VectorField, AutoCloseable {
        private static final double[] SUM = {1, 1};

        private final Input change;
        private final double[] breaks;
        private final Motion.Point point = motion.point();
        private final Block input = task.backend.allocate(task.inputs, 1);
        private final Block unsaturated = task.backend.allocate(task.inputs, 1);
        private final Block push = task.backend.allocate(task.states, 1);
        private final Block[] terms = {push, push};
        private int interval = -1;

        Tangent(Input change, double[] breaks) {
            this.change = change;
            this.breaks = breaks;
        }

        @Override
        public void evaluate(double t, Block v, Block out) {
            point.moveTo(t);
            change.at(t, input);
            if (task.limited) {
                mask(Breaks.intervalAt(breaks, t));
            }
            task.dynamics.jacobian(point.time, point.state, point.input, v, out);
            task.dynamics.input(point.time, point.state, input, push);
            terms[0] = out;
            task.backend.combine(2, SUM, terms, out);
        }

        /** Saturation is judged in the middle of an interval, as its ends are the switchings themselves. */
        private void mask(int current) {
            if (current != interval) {
                interval = current;
                unsaturated.write(motion.control.unsaturated((breaks[current] + breaks[current + 1]) / 2));
            }
            Kernels.scaleRows(task.backend, input, unsaturated);
        }

        @Override
        public void close() {
            point.close();
            input.close();
            unsaturated.close();
            push.close();
        }
    }
}
