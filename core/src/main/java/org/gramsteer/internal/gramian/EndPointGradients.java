package org.gramsteer.internal.gramian;

import org.gramsteer.api.Method;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.sweep.Linearization;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.sweep.Trajectory;

/**
 * The rows of DF along one trajectory, as functions of time. A small system's Gramian is summed from them, and products with DF and DF* are
 * then sums too, which need no sweep. Threads may share them.
 */
public final class EndPointGradients {
    /** With more states, the rows cost more to keep fresh than the sweeps that they save. */
    private static final int MAX_STATES = 12;

    /** The largest magnitude of each entry of P at the ends of its steps. */
    final double[] growth;

    private final Task task;
    private final double[] scales;

    /** At each node BᵀP, where P(T) measures each targeted component by its scale. */
    private final Piecewise rows;

    /** Integrates the rows at a tolerance. */
    EndPointGradients(Trajectory trajectory, double tolerance) {
        task = trajectory.task;
        scales = trajectory.sizes.scales();
        int count = task.terminal.targeted().length;
        double[] metric = Vectors.filled(task.inputs * count, 1);
        task.controls.applyInverseWeights(metric);
        Mesh coarsest = Mesh.over(task.horizon.jumps());
        while (coarsest.size() * task.inputs <= 2 * count) {
            coarsest = coarsest.finer();
        }
        try (var costates = new Linearization(trajectory).adjoints(Gramians.scaledTargets(trajectory), tolerance)) {
            rows = Piecewise.fit(costates::inputAdjoints, coarsest, metric, GramianInverse.resolution(tolerance));
            growth = costates.magnitudes();
        }
    }

    /** Returns whether the rows are few and smooth, and only have to precondition. */
    static boolean suit(Trajectory trajectory) {
        Task task = trajectory.task;
        return task.states <= MAX_STATES
                && task.settings.method() == Method.MINIMUM_ENERGY
                && !GramianSolver.solvesAtOnce(task)
                && !task.inputSet.isLimited()
                && trajectory.events().isEmpty();
    }

    /** Returns the mesh that holds them. */
    Mesh mesh() {
        return rows.mesh();
    }

    /** Returns DF DF*, with each targeted component measured by its scale. */
    double[] gramian() {
        int count = task.terminal.targeted().length;
        double[] z = rows.values();
        double[] weighted = z.clone();
        task.controls.applyInverseWeights(weighted);
        double[] weights = rows.mesh().nodes().weights();
        double[] matrix = new double[count * count];
        for (int a = 0; a < count; a++) {
            for (int b = 0; b <= a; b++) {
                double sum = 0;
                for (int node = 0; node < weights.length; node++) {
                    for (int j = 0, first = node * count * task.inputs; j < task.inputs; j++) {
                        sum += weights[node] * z[first + a * task.inputs + j] * weighted[first + b * task.inputs + j];
                    }
                }
                matrix[a * count + b] = sum;
                matrix[b * count + a] = sum;
            }
        }
        return matrix;
    }

    /** Returns DF w in the targeted components. */
    public double[] differential(Piecewise change) {
        Mesh mesh = change.mesh().size() > rows.mesh().size() ? change.mesh() : rows.mesh();
        double[] z = rows.on(mesh).values();
        double[] w = change.on(mesh).values();
        double[] weights = mesh.nodes().weights();
        double[] moved = new double[task.states];
        for (int node = 0, at = 0; node < weights.length; node++) {
            for (int i : task.terminal.targeted()) {
                for (int j = 0; j < task.inputs; j++) {
                    moved[i] += weights[node] * scales[i] * z[at++] * w[node * task.inputs + j];
                }
            }
        }
        return moved;
    }

    /** Returns DF*λ. */
    public Piecewise adjoint(double[] multiplier) {
        double[] z = rows.values();
        double[] control = new double[rows.mesh().size() * task.inputs];
        for (int first = 0, at = 0; first < control.length; first += task.inputs) {
            for (int i : task.terminal.targeted()) {
                for (int j = 0; j < task.inputs; j++) {
                    control[first + j] += multiplier[i] * scales[i] * z[at++];
                }
            }
        }
        task.controls.applyInverseWeights(control);
        return new Piecewise(rows.mesh(), control);
    }
}
