package org.gramsteer.internal.shooting;

import org.gramsteer.api.Method;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.gramian.EndPointGradients;
import org.gramsteer.internal.gramian.GramianSolver;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.PrimalDual;
import org.gramsteer.internal.sweep.Adjoint;
import org.gramsteer.internal.sweep.DriftFlows;
import org.gramsteer.internal.sweep.Linearization;
import org.gramsteer.internal.sweep.StepSizeHistories;
import org.gramsteer.internal.sweep.StepSizeHistory;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.sweep.Trajectory;
import org.jspecify.annotations.Nullable;

/**
 * The step from one iterate (u, λ) toward the fixed point, where x¹ − x(T) = ε λ and u = A*λ:
 *
 * <pre>
 * r = A*λ − u,    δλ = (M + ε)⁻¹(x¹ − x(T) − ε λ − DF r),    δu = r + A*δλ
 * </pre>
 *
 * This is a step of sequential quadratic programming with R for the Hessian of the Lagrangian (Nocedal and Wright 2006,
 * chapter 18). Only the residual r must be accurate. The other two sweeps compute terms that vanish at the fixed point,
 * so they are loose, or else sums over the {@link EndPointGradients} of an earlier iterate.
 */
final class Correction implements AutoCloseable {
    /** A mesh's estimate of its error is about this much more cautious than a sweep's. */
    private static final double MESH_ERROR_RATIO = 30;

    /** The errors of a correction only slow the iteration, so it is never resolved more finely than this. */
    private static final double FINEST = 1e-4;

    /** A coarser correction would move the end point by other than what it is meant to. */
    private static final double COARSEST = 3e-2;

    private final Trajectory trajectory;
    private final Task task;
    private final SweepTolerances tolerances;
    private final Memory memory;
    private final GramianSolver gramian;
    private final Linearization linearization;
    private final DriftFlows flows;
    private final Piecewise residual;
    private final double[] miss;

    /** DF r, once a sweep has computed it. */
    private double @Nullable [] swept;

    /**
     * Measures the residual and the miss of an iterate.
     *
     * @param offset what to add to A*λ, if anything
     * @param seeking whether to seek the fixed point; if not, the step only moves the end point
     */
    Correction(
            Trajectory trajectory,
            double[] multiplier,
            @Nullable Piecewise offset,
            boolean seeking,
            SweepTolerances tolerances,
            Memory memory,
            GramianSolver gramian) {
        this.gramian = gramian;
        this.tolerances = tolerances;
        this.memory = memory;
        this.trajectory = trajectory;
        task = trajectory.task;
        linearization = new Linearization(trajectory);
        flows = new DriftFlows(trajectory, seeking ? tolerances.adjoint() : tolerances.correction(), memory.flow);
        Piecewise control = trajectory.control.smooth();
        try {
            residual = seeking
                    ? image(multiplier).plus(-1, offset == null ? control : control.plus(-1, offset))
                    : Piecewise.zero(control.mesh(), task.inputs);
            miss = task.terminal.residual(trajectory.end, multiplier);
        } catch (RuntimeException e) {
            flows.close();
            throw e;
        }
    }

    /**
     * Returns the residual without its terms of high degree. Those are orthogonal to every DF*λ, so DF takes them to zero,
     * and they would only shorten the steps of its sweep. Saturation and events put jumps into DF*λ, which then has such terms.
     */
    private Piecewise effective() {
        boolean smooth =
                !task.inputSet.isLimited() && trajectory.events().list().isEmpty();
        return smooth ? residual.truncated(gramian.mesh()) : residual;
    }

    /** Returns how finely a mesh is to resolve a correction whose sweep has this tolerance. */
    static double resolution(double tolerance) {
        return Math.max(FINEST, Math.min(COARSEST, MESH_ERROR_RATIO * tolerance));
    }

    /** Returns (δu, δλ) under the present Gramian. */
    CorrectionStep step() {
        EndPointGradients gradients = gramian.gradients();
        double[] moved = gradients != null ? gradients.differential(effective()) : sweptDifferential();
        double[] change = gramian.solve(trajectory, Vectors.plus(miss, -1, moved));
        if (Vectors.largest(change) == 0) {
            return new CorrectionStep(new PrimalDual(residual, change), Piecewise.zero(residual.mesh(), task.inputs));
        }
        double tolerance = tolerances.correction();
        if (gradients != null) {
            Piecewise effect = task.controls.fit(gradients.adjoint(change), residual.mesh(), resolution(tolerance));
            return new CorrectionStep(new PrimalDual(residual.plus(1, effect), change), effect);
        }
        try (Adjoint adjoint = task.settings.method() == Method.GENERAL
                ? flows.pull(change, tolerance, memory.correction)
                : linearization.adjoint(change, tolerance, memory.correction.only())) {
            double resolution = tolerances.isExact() ? tolerances.mesh() : resolution(tolerance);
            Piecewise effect = task.controls.fit(adjoint, residual.mesh(), resolution);
            return new CorrectionStep(new PrimalDual(residual.plus(1, effect), change), effect);
        }
    }

    private double[] sweptDifferential() {
        if (swept == null) {
            swept = linearization.differential(effective(), tolerances.correction(), memory.tangent);
        }
        return swept;
    }

    /** Returns A*λ. */
    private Piecewise image(double[] multiplier) {
        if (task.settings.method() != Method.GENERAL) {
            return new ControlLaw(trajectory, null)
                    .fit(multiplier, tolerances.adjoint(), tolerances.mesh(), memory.image.only());
        }
        Mesh mesh = trajectory.control.smooth().mesh();
        if (Vectors.largest(multiplier) == 0) {
            return Piecewise.zero(mesh, task.inputs);
        }
        try (Adjoint adjoint = flows.pull(multiplier, tolerances.adjoint(), memory.image)) {
            return task.controls.fit(adjoint, mesh, tolerances.mesh());
        }
    }

    @Override
    public void close() {
        flows.close();
    }

    /** The step lengths that one iteration's sweeps pass on to the next. */
    static final class Memory {
        final StepSizeHistories flow = new StepSizeHistories();
        final StepSizeHistories image = new StepSizeHistories();
        final StepSizeHistory tangent = new StepSizeHistory();
        final StepSizeHistories correction = new StepSizeHistories();
    }
}
