package org.gramsteer.internal.sweep;

import java.util.ArrayList;
import java.util.List;
import org.gramsteer.spi.Block;
import org.jspecify.annotations.Nullable;

/** A control with the trajectory xᵤ that it leads to, on the backend. Threads may share it. */
public final class Motion implements AutoCloseable {
    public final Task task;
    public final Control control;
    public final Path path;

    /** x(T). */
    public final double[] end;

    /** The sizes of the states along this trajectory. */
    public final Sizes sizes;

    private final Signal signal;
    private final List<Block> limits = new ArrayList<>();

    /**
     * Integrates the state under a control.
     *
     * @throws org.gramsteer.spi.IntegrationException if it has no trajectory
     */
    public Motion(Task task, Control control, Accuracy accuracy, Pace pace) {
        this(task, control, null, accuracy, pace);
    }

    /** Integrates the state under {@code exact}, if that is given, for which {@code control} stands in otherwise. */
    public Motion(Task task, Control control, @Nullable Input exact, Accuracy accuracy, Pace pace) {
        this.task = task;
        this.control = control;
        signal = new Signal(task.backend, control.smooth());
        if (task.limited) {
            limits.add(task.backend.upload(task.inputs, 1, task.low));
            limits.add(task.backend.upload(task.inputs, 1, task.high));
        }
        try (var equation = new StateEquation(task, exact != null ? exact : reader())) {
            path = equation.integrate(new Sweep(task, control.breaks(), accuracy, pace, true));
        } catch (RuntimeException e) {
            closeControl();
            throw e;
        }
        end = path.end().read();
        try (Block states = path.at(withMidpoints(path.times()))) {
            sizes = Sizes.of(task, states.read());
        }
    }

    /** Returns a point that one thread moves along this motion. */
    public Point point() {
        return new Point();
    }

    private Input reader() {
        Input smooth = signal.reader();
        return !task.limited
                ? smooth
                : (t, out) -> {
                    smooth.at(t, out);
                    Kernels.clip(task.backend, out, limits.get(0), limits.get(1));
                };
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
        signal.close();
        limits.forEach(Block::close);
    }

    @Override
    public void close() {
        path.close();
        closeControl();
    }

    /** The time, the state and the control at one moment. */
    public final class Point implements AutoCloseable {
        public final Block time = task.backend.allocate(1, 1);
        public final Block state = task.backend.allocate(task.states, 1);
        public final Block input = task.backend.allocate(task.inputs, 1);
        private final Input reader = reader();

        private Point() {}

        /** Reads the motion at t. */
        public void moveTo(double t) {
            time.fill(task.clock(t));
            path.at(t, state);
            reader.at(t, input);
        }

        @Override
        public void close() {
            time.close();
            state.close();
            input.close();
        }
    }
}
