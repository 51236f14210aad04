package org.gramsteer.internal.sweep;

import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Dynamics;

/** A costate p along a trajectory, read as the control R⁻¹Bᵀp. Several of them may be the columns of one sweep. */
public final class Costate implements Adjoint {
    private final Trajectory trajectory;
    private final Task task;
    private final SweepSolution path;
    private final int columns;

    Costate(Trajectory trajectory, SweepSolution path) {
        this.trajectory = trajectory;
        this.path = path;
        task = trajectory.task;
        columns = path.end().columns();
    }

    /** Returns the ends of the sweep's steps. */
    public double[] times() {
        return path.times();
    }

    /** Returns each entry's largest magnitude at the ends of the steps. */
    public double[] magnitudes() {
        double[] magnitudes = new double[task.states * columns];
        double[] values = new double[magnitudes.length];
        for (double t : path.times()) {
            path.at(t, values, 0);
            StateSizes.raise(magnitudes, values);
        }
        return magnitudes;
    }

    /** Returns the largest |pᵢ| · sizeᵢ at the ends of the steps, among the states whose size is known. */
    public double level() {
        double[] magnitudes = magnitudes();
        double level = 0;
        for (int i = 0; i < task.states; i++) {
            level = trajectory.sizes.known(i)
                    ? Math.max(level, magnitudes[i] * trajectory.sizes.scales()[i])
                    : level;
        }
        return level;
    }

    @Override
    public double[] sample(double[] times) {
        double[] values = inputAdjoints(times);
        task.controls.applyInverseWeights(values);
        return values;
    }

    /** Returns Bᵀp at each time, for one column after another. */
    public double[] inputAdjoints(double[] times) {
        ArrayPoint point = trajectory.arrayPoint();
        return point != null ? onHost(times, point) : onBackend(times);
    }

    private double[] onHost(double[] times, ArrayPoint point) {
        double[] values = new double[task.inputs * columns * times.length];
        double[] costates = new double[task.states * columns];
        boolean varies = !task.rates.hasConstantInputMatrix();
        for (int j = 0; j < times.length; j++) {
            if (varies || j == 0) {
                point.moveForB(times[j]);
            }
            path.at(times[j], costates, 0);
            point.inputAdjoint(costates, values, j * task.inputs * columns);
        }
        return values;
    }

    private double[] onBackend(double[] times) {
        try (Block costates = path.at(times);
                Block controls = task.backend.allocate(task.inputs, costates.columns())) {
            if (task.rates.hasConstantInputMatrix()) {
                try (Trajectory.Point any = trajectory.point()) {
                    any.moveTo(0);
                    any.inputAdjoint(costates, controls);
                }
            } else {
                inEachMode(times, costates, controls);
            }
            return controls.read();
        }
    }

    /** Sets each column of {@code out} to Bᵀp at its time, in the mode that holds then. */
    private void inEachMode(double[] times, Block costates, Block out) {
        try (Block clock = task.backend.upload(1, times.length, task.horizon.clock(times));
                Block states = trajectory.path.at(times);
                Block inputs = task.rates.hasAffineInputs()
                        ? null
                        : task.backend.upload(task.inputs, times.length, trajectory.control.sample(times))) {
            Events events = trajectory.events();
            for (int first = 0, end = 1; first < times.length; end++) {
                if (end == times.length || events.indexAt(times[end]) != events.indexAt(times[first])) {
                    Dynamics mode = trajectory.dynamicsAt(times[first]);
                    int count = end - first;
                    mode.inputAdjoint(
                            clock.view(first, count),
                            states.view(first, count),
                            inputs == null ? null : inputs.view(first, count),
                            costates.view(first * columns, count * columns),
                            out.view(first * columns, count * columns));
                    first = end;
                }
            }
        }
    }

    @Override
    public void close() {
        path.close();
    }
}
