package org.gramsteer.internal.gramian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.QuadratureRule;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Accuracy;
import org.gramsteer.internal.sweep.Costate;
import org.gramsteer.internal.sweep.Linearization;
import org.gramsteer.internal.sweep.StepSizeHistory;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.sweep.Trajectory;
import org.gramsteer.spi.Block;

/**
 * The controllability Gramian along a trajectory, without weights or limits. One backward sweep of the {@link TransitionMatrix} gives
 * Z = BᵀΦ(T, t)ᵀ. The Gramian is ∫ ZᵀZ dt, and the trace of the Gramian of input j alone is the integral of the squares of row j.
 */
public final class ControllabilitySweep {
    /** This leaves the Gramian about nine digits of its largest entry. */
    private static final double TOLERANCE = 1e-11;

    /** Gauss's rule has twice the degree of the mesh that resolves Z to this, and so about twice its digits. */
    private static final double RESOLUTION = 1e-6;

    /** The steps of a window times the entries of the matrix. At eight numbers for each, their dense output takes 130 MB. */
    private static final long ENTRIES_PER_WINDOW = 2_000_000;

    /** Longer windows save no more restarts worth having, and their meshes would run out of nodes. */
    private static final int MAX_STEPS_PER_WINDOW = 32;

    /** A stretch of the horizon, with a mesh on which Bᵀp is resolved for a generic costate p. */
    private record TimeWindow(double from, double to, Mesh mesh) {}

    private final Trajectory trajectory;
    private final Task task;
    private final List<TimeWindow> windows = new ArrayList<>();
    private final double[] traces;

    /** Finds the steps that the sweep will take, from a single costate. */
    public ControllabilitySweep(Trajectory trajectory) {
        this.trajectory = trajectory;
        task = trajectory.task;
        traces = new double[task.inputs];
        try (Costate probe =
                new Linearization(trajectory).adjoint(Vectors.generic(task.states), TOLERANCE, new StepSizeHistory())) {
            double[] steps = probe.times();
            double[] metric = metric(probe.sample(Mesh.over(steps).nodes().times()));
            int length =
                    (int) Math.max(2, Math.min(MAX_STEPS_PER_WINDOW, ENTRIES_PER_WINDOW / task.states / task.states));
            for (int last = steps.length - 1; last > 0; last -= length) {
                double[] own = Arrays.copyOfRange(steps, Math.max(0, last - length), last + 1);
                Mesh mesh =
                        Piecewise.fit(probe, Mesh.over(own), metric, RESOLUTION).mesh();
                windows.add(new TimeWindow(own[0], steps[last], mesh));
            }
        }
    }

    /** Measures each input by its own effect, so that a weak one is resolved as well as a strong one. */
    private double[] metric(double[] samples) {
        double[] sizes = new double[task.inputs];
        StateSizes.raise(sizes, samples);
        double floor = Math.max(RESOLUTION * Vectors.largest(sizes), Math.sqrt(Double.MIN_NORMAL));
        return Arrays.stream(sizes)
                .map(size -> Math.pow(Math.max(size, floor), -2))
                .toArray();
    }

    /** Returns the Gramian of the first few states, column after column, and adds their share to the traces. */
    public double[] matrix(int states) {
        try (Block sum = task.backend.allocate(states, states)) {
            sum.fill(0);
            sweep(0, states, (z, weight) -> task.backend.addProduct(weight, z, true, z, false, sum));
            return sum.read();
        }
    }

    /** Adds the share of some consecutive states to the traces. */
    public void addTraces(int first, int count) {
        sweep(first, count, (z, weight) -> {});
    }

    /** Returns each input's trace, over the states that have been swept. */
    public double[] traces() {
        return traces.clone();
    }

    private void sweep(int first, int count, ObjDoubleConsumer<Block> term) {
        double[] terminal = new double[task.states * count];
        for (int j = 0; j < count; j++) {
            terminal[j * task.states + first + j] = 1;
        }
        // A column may have one entry among d, and its error is a mean over the rows.
        var accuracy = Accuracy.of(TOLERANCE, Vectors.filled(task.states, 1 / Math.sqrt(task.states)));
        try (var transition = new TransitionMatrix(trajectory, task.stayingImplicit(), terminal, accuracy);
                Trajectory.Point point = trajectory.point();
                Block z = task.backend.allocate(task.inputs, count)) {
            for (TimeWindow window : windows) {
                transition.retreat(window.from, window.to);
                Mesh mesh = window.mesh;
                double[] breaks = Breaks.with(mesh.breaks(), transition.finestSteps());
                QuadratureRule rule = QuadratureRule.gauss(breaks, i -> mesh.count(mesh.pieceAt(breaks[i])));
                for (int node = 0; node < rule.size(); node++) {
                    task.budget.check();
                    transition.controls(rule.times()[node], point, z);
                    term.accept(z, rule.weights()[node]);
                    addSquares(z.read(), rule.weights()[node]);
                }
            }
        }
    }

    private void addSquares(double[] z, double weight) {
        for (int column = 0; column < z.length; column += traces.length) {
            for (int j = 0; j < traces.length; j++) {
                traces[j] += weight * z[column + j] * z[column + j];
            }
        }
    }
}
