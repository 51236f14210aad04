package org.gramsteer.internal.sweep;

import java.util.Arrays;
import java.util.function.BiFunction;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.InputSet;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Dynamics;
import org.jspecify.annotations.Nullable;

/** A control with the trajectory xᵤ that it leads to, on the backend. Threads may share it. */
public final class Trajectory implements AutoCloseable {
    /** The path is measured in parts of about this size, which take few transfers and no second copy of it. */
    private static final int ENTRIES_PER_READ = 1 << 16;

    public final Task task;
    public final Control control;
    public final SweepSolution path;

    /** x(T). */
    public final double[] end;

    /** The sizes of the states along this trajectory. */
    public final StateSizes sizes;

    /** The system in the mode of each event. */
    private final Dynamics[] modes;

    /** The control on the backend, with its limits. A small system reads it on the host instead. */
    private final @Nullable BackendPolynomial signal;

    private final InputSet.@Nullable Projection limits;

    /**
     * Integrates the state under a control.
     *
     * @throws org.gramsteer.spi.IntegrationException if it has no trajectory
     */
    public Trajectory(Task task, Control control, Accuracy accuracy, StepSizeHistory stepSizes) {
        this(task, control, (InputLaw) null, accuracy, stepSizes);
    }

    /** Integrates the state under {@code exact}, if that is given, for which {@code control} stands in otherwise. */
    public Trajectory(
            Task task, Control control, @Nullable ControlReader exact, Accuracy accuracy, StepSizeHistory stepSizes) {
        this(task, control, exact == null ? null : (InputLaw) (t, x, out) -> exact.at(t, out), accuracy, stepSizes);
    }

    /** Integrates the state under inputs that may depend on it. The control, which is what they come to, stands in for them afterwards. */
    public static Trajectory under(
            Task task, Control control, BiFunction<Double, double[], double[]> inputs, Accuracy accuracy) {
        InputLaw law = (t, x, out) -> out.write(inputs.apply(t, x.read()));
        return new Trajectory(task, control, law, accuracy, new StepSizeHistory());
    }

    private Trajectory(
            Task task, Control control, @Nullable InputLaw exact, Accuracy accuracy, StepSizeHistory stepSizes) {
        this.task = task;
        this.control = control;
        signal = ArrayControl.suits(task) ? null : new BackendPolynomial(task.backend, control.applied());
        limits = signal != null && task.inputSet.isLimited() ? task.inputSet.bind(task.backend) : null;
        try (var equation = exact != null ? new StateEquation(task, exact) : new StateEquation(task, reader())) {
            path = equation.integrate(new Sweep(task, control.breaks(), accuracy, stepSizes, true));
        } catch (RuntimeException e) {
            closeControl();
            throw e;
        }
        end = path.end().read();
        modes = new Dynamics[events().list().size()];
        for (int i = 0; i < modes.length; i++) {
            modes[i] = events().list().get(i).mode().bind(task.backend);
        }
        sizes = StateSizes.of(task.problem, magnitudes());
    }

    /** Returns where the motion meets the jumps and pulses that depend on the state. */
    public Events events() {
        return path.events();
    }

    /** Returns the ends of the intervals on which the control and the motion are smooth. */
    public double[] breaks() {
        return events().addTo(control.breaks());
    }

    /** Returns the system as it acts at t, in the mode of the latest event. Its derivatives are those of this motion. */
    public Dynamics dynamicsAt(double t) {
        return modes.length == 0 ? task.dynamics : modes[events().indexAt(t)];
    }

    /** Returns a point that one thread moves along this trajectory. */
    public Point point() {
        return new Point();
    }

    /** Returns such a point on the host, if the system is small. */
    @Nullable
    ArrayPoint arrayPoint() {
        return signal == null ? new ArrayPoint(this) : null;
    }

    private ControlReader reader() {
        if (signal == null) {
            return new ArrayControl(task, control);
        }
        ControlReader smooth = signal.reader();
        InputSet.Projection projection = limits;
        return projection == null
                ? smooth
                : (t, out) -> {
                    smooth.at(t, out);
                    projection.apply(out);
                };
    }

    /** Returns each state's largest magnitude at the middle and the end of a step. */
    private double[] magnitudes() {
        double[] times = withMidpoints(path.times());
        double[] magnitudes = new double[task.states];
        var chunks = Chunks.of(times.length, ENTRIES_PER_READ / task.states);
        for (int c = 0; c < chunks.count(); c++) {
            StateSizes.raise(magnitudes, path.sample(Arrays.copyOfRange(times, chunks.first(c), chunks.first(c + 1))));
        }
        return magnitudes;
    }

    private static double[] withMidpoints(double[] times) {
        double[] finer = new double[2 * (times.length - 1)];
        for (int j = 1; j < times.length; j++) {
            finer[2 * j - 2] = (times[j - 1] + times[j]) / 2;
            finer[2 * j - 1] = times[j];
        }
        return finer;
    }

    private void closeControl() {
        if (signal != null) {
            signal.close();
        }
        if (limits != null) {
            limits.close();
        }
    }

    @Override
    public void close() {
        path.close();
        closeControl();
    }

    /** The time, the state and the control at one moment. The control, which is slow to read, is read on demand. */
    public final class Point implements AutoCloseable {
        public final Block time = task.backend.allocate(1, 1);
        public final Block state = task.backend.allocate(task.states, 1);
        private final Block input = task.backend.allocate(task.inputs, 1);
        private final ControlReader reader = reader();
        private final boolean inputsAreAdded = task.rates.hasConstantInputMatrix();
        private final boolean inputsAreAffine = task.rates.hasAffineInputs();

        private Dynamics dynamics = task.dynamics;
        private double now;
        private boolean inputIsRead;

        private Point() {}

        /** Reads the trajectory at t. */
        public void moveTo(double t) {
            time.fill(task.horizon.clock(t));
            path.at(t, state);
            dynamics = dynamicsAt(t);
            now = t;
            inputIsRead = false;
        }

        /** Returns u. */
        public Block input() {
            if (!inputIsRead) {
                reader.at(now, input);
                inputIsRead = true;
            }
            return input;
        }

        /** Sets {@code out} to B w. */
        public void inputProduct(Block w, Block out) {
            dynamics.input(time, state, inputsAreAffine ? null : input(), w, out);
        }

        /** Sets {@code out} to Bᵀp. */
        public void inputAdjoint(Block p, Block out) {
            dynamics.inputAdjoint(time, state, inputsAreAffine ? null : input(), p, out);
        }

        /** Sets {@code out} to A v. */
        public void jacobian(Block v, Block out) {
            dynamics.jacobian(time, state, inputsAreAdded ? null : input(), v, out);
        }

        /** Sets {@code out} to Aᵀp. */
        public void jacobianAdjoint(Block p, Block out) {
            dynamics.jacobianAdjoint(time, state, inputsAreAdded ? null : input(), p, out);
        }

        @Override
        public void close() {
            time.close();
            state.close();
            input.close();
        }
    }
}
