package org.gramsteer.internal.gramian;

import java.util.Optional;
import org.gramsteer.api.Anchor;
import org.gramsteer.api.Method;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.QuadratureRule;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Linearization;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.sweep.Trajectory;
import org.gramsteer.spi.IntegrationException;
import org.jspecify.annotations.Nullable;

/**
 * M + ε as a factorised matrix, where M = DF A* is the controllability Gramian of the linearised system (Kalman 1960)
 * if A* = DF*. It may be used along other trajectories than its own.
 *
 * <p>M is computed as loosely as its own conditioning allows. Threads may share an instance.
 */
public final class FactorizedGramian implements GramianInverse {
    /** A least gain within this factor of the sweeps' tolerance may be their error, so M is computed again. */
    private static final double RESOLVED = 1.5;

    /** Beyond this size, a singular value decomposition would take longer than the rest of a solve. */
    private static final int MAX_FOR_LEAST_SQUARES = 150;

    /** Equilibration does not magnify a state that a control of the present size moves by less than this share. */
    private static final double MIN_EQUILIBRATED_GAIN = 1e-3;

    /** Below this least gain, the rows of DF would cancel to their own errors in the hardest direction. */
    private static final double MIN_GAIN_OF_GRADIENTS = 1e-2;

    private final int[] targeted;
    private final double[] scales;
    private final Mesh mesh;
    private final double[] growth;

    private final @Nullable EquilibratedInverse inverse;
    private final @Nullable EndPointGradients gradients;

    private FactorizedGramian(
            Trajectory trajectory,
            Mesh mesh,
            double[] growth,
            @Nullable EquilibratedInverse inverse,
            @Nullable EndPointGradients gradients) {
        this.gradients = gradients;
        this.mesh = mesh;
        targeted = trajectory.task.terminal.targeted();
        scales = trajectory.sizes.scales();
        this.growth = growth;

        this.inverse = inverse;
    }

    /**
     * Computes M along a trajectory.
     *
     * @param first the first tolerance to try
     * @param ridge what to add to the diagonal of M, for each state
     */
    static FactorizedGramian along(Trajectory trajectory, double first, double[] ridge) {
        if (trajectory.task.terminal.targeted().length == 0) {
            return new FactorizedGramian(trajectory, trajectory.control.smooth().mesh(), new double[0], null, null);
        }
        double tolerance = first;
        while (true) {
            FactorizedGramian made = compute(trajectory, tolerance, ridge);
            if (made.leastGain() > RESOLVED * tolerance || tolerance <= TIGHTEST) {
                return made;
            }
            tolerance = made.tolerance();
            made.close();
        }
    }

    private static FactorizedGramian compute(Trajectory trajectory, double tolerance, double[] ridge) {
        if (EndPointGradients.suit(trajectory)) {
            var gradients = new EndPointGradients(trajectory, tolerance);
            return new FactorizedGramian(
                    trajectory,
                    gradients.mesh(),
                    gradients.growth,
                    invert(trajectory, gradients.gramian(), ridge),
                    gradients);
        }
        double[] terminal = Gramians.scaledTargets(trajectory);
        var probe = GramianProbe.along(trajectory, tolerance);
        double[] steps = probe.steps();
        var gramians = new Gramians(trajectory, rule(trajectory, probe.mesh()), tolerance);
        double[] matrix = isSymmetric(trajectory)
                ? gramians.linearized(terminal, steps)
                : scaledTranspose(gramians.mixed(terminal, steps), trajectory.sizes.scales());
        return new FactorizedGramian(
                trajectory, probe.mesh(), gramians.growth(), invert(trajectory, matrix, ridge), null);
    }

    private static EquilibratedInverse invert(Trajectory trajectory, double[] matrix, double[] ridge) {
        Task task = trajectory.task;
        if (!Double.isFinite(Vectors.largest(matrix))) {
            throw new IntegrationException("the Gramian has no finite value", 0);
        }
        for (int j = 0; j < task.terminal.targeted().length; j++) {
            double scale = trajectory.sizes.scales()[task.terminal.targeted()[j]];
            matrix[j * task.terminal.targeted().length + j] +=
                    ridge[task.terminal.targeted()[j]] / scale / scale;
        }
        double[] scaling = EquilibratedInverse.scaling(matrix, floors(trajectory));
        return EquilibratedInverse.regular(task.backend, matrix, scaling, isSymmetric(trajectory))
                .or(() -> scaling.length > MAX_FOR_LEAST_SQUARES
                        ? EquilibratedInverse.shifted(task.backend, matrix, scaling)
                        : Optional.empty())
                .orElseGet(() -> EquilibratedInverse.leastSquares(task.backend, matrix, scaling));
    }

    /** Along the uncontrolled trajectory, the general map's L is DF itself if τ = T. */
    private static boolean isSymmetric(Trajectory trajectory) {
        var settings = trajectory.task.settings;
        return settings.method() == Method.MINIMUM_ENERGY
                || (settings.anchor() == Anchor.FINAL
                        && Vectors.largest(trajectory.control.smooth().values()) == 0);
    }

    /** Has enough nodes for M to have full rank, and follows the switchings unless they are so many as to average out. */
    private static QuadratureRule rule(Trajectory trajectory, Mesh mesh) {
        Task task = trajectory.task;
        double[] breaks = task.inputSet.isLimited() && !new Linearization(trajectory).switchesOften()
                ? Breaks.with(mesh.breaks(), trajectory.breaks())
                : mesh.breaks();
        int least = 2 * task.terminal.enforced().length / task.inputs / (breaks.length - 1) + 1;
        return QuadratureRule.gauss(breaks, i -> Math.max(least, mesh.count(mesh.pieceAt(breaks[i]))));
    }

    /** Turns L DF* into DF L*, with the multiplier scaled as the end point already is. */
    private static double[] scaledTranspose(double[] matrix, double[] scales) {
        int size = scales.length;
        double[] transposed = new double[matrix.length];
        for (int j = 0; j < size; j++) {
            for (int i = 0; i < size; i++) {
                transposed[j * size + i] = matrix[i * size + j] / scales[j];
            }
        }
        return transposed;
    }

    private static double[] floors(Trajectory trajectory) {
        Task task = trajectory.task;
        Piecewise control = trajectory.control.smooth();
        double square = task.controls.dot(control, control);
        double[] floors = new double[task.terminal.targeted().length];
        for (int j = 0; j < floors.length; j++) {
            floors[j] = square > 0 && trajectory.sizes.known(task.terminal.targeted()[j])
                    ? MIN_EQUILIBRATED_GAIN * MIN_EQUILIBRATED_GAIN / square
                    : 0;
        }
        return floors;
    }

    @Override
    public double[] solve(Trajectory trajectory, double[] shift) {
        double[] change = new double[shift.length];
        if (inverse != null) {
            double[] right = new double[targeted.length];
            for (int j = 0; j < targeted.length; j++) {
                right[j] = shift[targeted[j]] / scales[targeted[j]];
            }
            double[] solution = inverse.solve(right);
            for (int j = 0; j < targeted.length; j++) {
                change[targeted[j]] = solution[j] / scales[targeted[j]];
            }
        }
        return change;
    }

    @Override
    public Mesh mesh() {
        return mesh;
    }

    @Override
    public @Nullable EndPointGradients gradients() {
        return leastGain() > MIN_GAIN_OF_GRADIENTS ? gradients : null;
    }

    @Override
    public boolean singular() {
        return inverse != null && inverse.singular();
    }

    @Override
    public double leastGain() {
        return inverse == null ? 1 : Math.min(1, Math.sqrt(inverse.smallest()));
    }

    @Override
    public double amplification(StateSizes sizes) {
        double[] current = sizes.scales();
        double largest = 1;
        for (int j = 0; j < targeted.length; j++) {
            double square = 0;
            for (int i = 0; i < current.length; i++) {
                double effect = growth[j * current.length + i] * current[i];
                square += sizes.known(i) ? effect * effect : 0;
            }
            largest = Math.max(largest, Math.sqrt(square) * scales[targeted[j]] / current[targeted[j]]);
        }
        return largest;
    }

    @Override
    public void close() {
        if (inverse != null) {
            inverse.close();
        }
    }
}
