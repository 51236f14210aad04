package org.gramsteer.internal.gramian;

import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.gramsteer.api.Method;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.ocp.Feature;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.sweep.Trajectory;
import org.jspecify.annotations.Nullable;

/**
 * Solves (M + ε) δλ = shift for one iteration, where M = DF A* is the Gramian on the targeted components, A* is the
 * synthesis map's adjoint and ε is a diagonal ridge. The solves are rough where M only preconditions.
 *
 * <p>It uses a {@link FactorizedGramian}, its own or one that a batch shares. A large problem has a
 * {@link MatrixFreeGramian} instead, until that fails to converge and if a factorisation fits in memory.
 */
public final class GramianSolver implements AutoCloseable {
    /** The tolerance of an M that is to give the answer at once, as a share of the end point's. Its errors are far less. */
    private static final double EXACT_SHARE = 0.1;

    private final BooleanSupplier promising;
    private @Nullable GramianInverse inverse;
    private boolean owned;
    private boolean factorizes;
    private double[] ridge;

    /**
     * Prepares solves for a task.
     *
     * @param shared a factorisation to start with, which the caller owns
     * @param promising whether the iteration is doing well enough to be worth a large factorisation
     */
    public GramianSolver(Task task, @Nullable FactorizedGramian shared, BooleanSupplier promising) {
        this.promising = promising;
        inverse = shared;
        factorizes = shared != null || !MatrixFreeGramian.suits(task);
        ridge = task.terminal.ridge();
    }

    /** Returns a factorisation for solves that all start along this trajectory, unless they would do without one. */
    public static @Nullable FactorizedGramian toShare(Trajectory trajectory) {
        double[] ridge = trajectory.task.terminal.ridge();
        if (MatrixFreeGramian.suits(trajectory.task)
                && !MatrixFreeGramian.tested(trajectory, ridge).needsMatrix()) {
            return null;
        }
        return FactorizedGramian.along(trajectory, loosest(trajectory.task), ridge);
    }

    /** Returns whether the end point is affine in the control and the cost quadratic, so that M is the same everywhere. */
    public static boolean isLinear(Task task) {
        return task.problem.hasOnly(Feature.LINEAR_QUADRATIC);
    }

    /** Returns whether one solve with an accurate M gives the answer. Such an M is then computed, if any is. */
    public static boolean solvesAtOnce(Task task) {
        return isLinear(task)
                && !task.cost.hasStateTerm()
                && task.settings.method() == Method.MINIMUM_ENERGY
                && !MatrixFreeGramian.suits(task);
    }

    private static double loosest(Task task) {
        return solvesAtOnce(task)
                ? Math.max(GramianInverse.TIGHTEST, EXACT_SHARE * task.settings.tolerance())
                : GramianInverse.LOOSEST;
    }

    /** Estimates the {@link #amplification} along a trajectory by one vector sweep. */
    public static double amplificationAlong(Trajectory trajectory) {
        return GramianProbe.along(trajectory, GramianInverse.LOOSEST).amplification();
    }

    /** Returns whether there is an M to solve with. */
    public boolean isReady() {
        return inverse != null;
    }

    /** Returns whether M is held as a matrix, and so stays that of the trajectory along which it was computed. */
    public boolean isFactorized() {
        return factorizes;
    }

    /** Takes M along a trajectory, with this ε for each state. */
    public void refresh(Trajectory trajectory, double[] diagonal) {
        double tolerance = inverse == null ? loosest(trajectory.task) : inverse.tolerance();
        GramianInverse earlier = factorizes ? null : inverse;
        close();
        ridge = diagonal;
        inverse = factorizes
                ? FactorizedGramian.along(trajectory, tolerance, ridge)
                : new MatrixFreeGramian(trajectory, ridge, earlier);
        owned = true;
    }

    /** Returns the change of the multiplier that moves the end point of a trajectory by {@code shift}. */
    public double[] solve(Trajectory trajectory, double[] shift) {
        double[] change = inverse().solve(trajectory, shift);
        if (!(inverse instanceof MatrixFreeGramian free && free.needsMatrix() && promising.getAsBoolean())) {
            return change;
        }
        factorizes = true;
        refresh(trajectory, ridge);
        return inverse().solve(trajectory, shift);
    }

    /** Returns a mesh that resolves every control DF*λ as finely as M needs. */
    public Mesh mesh() {
        return inverse().mesh();
    }

    /** Returns the rows of DF from which M was summed, if they serve in place of sweeps. */
    public @Nullable EndPointGradients gradients() {
        return inverse().gradients();
    }

    /** Returns whether there are directions in which it cannot solve. */
    public boolean singular() {
        return inverse().singular();
    }

    /** Returns how far a control moves the end point in the hardest direction, relative to a typical one. */
    public double leastGain() {
        return inverse().leastGain();
    }

    /** Returns the tolerance at which a sweep still resolves the hardest direction. */
    public double tolerance() {
        return inverse().tolerance();
    }

    /** Returns by how much, at least 1, an error on the way grows until the end, each state measured by its size. */
    public double amplification(StateSizes sizes) {
        return inverse().amplification(sizes);
    }

    private GramianInverse inverse() {
        return Objects.requireNonNull(inverse);
    }

    /** Releases M. A {@link #refresh} makes the solver ready again. */
    @Override
    public void close() {
        if (owned) {
            inverse().close();
        }
        inverse = null;
        owned = false;
    }
}
