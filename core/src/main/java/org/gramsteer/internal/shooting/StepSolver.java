package org.gramsteer.internal.shooting;

import org.gramsteer.internal.gramian.GramianSolver;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.PrimalDual;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.sweep.Trajectory;
import org.gramsteer.spi.IntegrationException;
import org.jspecify.annotations.Nullable;

/**
 * Finds the accelerated iteration's next iterate: a {@link Correction} under a rough Gramian, mixed with earlier ones by
 * {@link Anderson}. As in the chord method (Kelley 1995), the Gramian is refreshed only when a step has shrunk too little
 * and the control has moved since. A small system's is so cheap that a large move is enough.
 */
final class StepSolver implements AutoCloseable {
    /** A fresh Gramian that changes the step by less than this share was not needed. */
    private static final double SAME = 0.05;

    /** After such a Gramian, the control must move this many times as far before the next. */
    private static final double REFRESH_BACKOFF = 3;

    /** A control that has moved by less than this share has all but the same Gramian. */
    private static final double FIRST_STALE = 0.02;

    /** Rows of DF that stand in for sweeps cost more iterations than fresh ones cost, once it has moved by this share. */
    private static final double STALE_GRADIENTS = 0.1;

    /** A step of this share of the control came from too far away to say anything about the fixed point. */
    private static final double LARGE_STEP = 0.3;

    /** A step of up to this multiple of the shortest so far is no divergence. */
    private static final double MAX_STEP_GROWTH = 1.5;

    /** The share of the last step beyond which a step is poor. It rises with √d, as the Gramian costs more than a step. */
    private static final double POOR_IF_SMALL = 0.3;

    private static final double POOR_IF_LARGE = 0.75;
    private static final double POOR_PER_ROOT = 0.055;

    /** A nonlinear system's linearisation is trusted for steps of up to this multiple of the control. */
    private static final double TRUST_RADIUS = 0.5;

    /** A step below this share of the first lies so far within that radius that it is not measured against it. */
    private static final double SHORT = 0.02;

    private final Task task;
    private final SweepTolerances tolerances;
    private final Anderson mixer;
    private final GramianSolver gramian;
    private final Correction.Memory memory = new Correction.Memory();
    private final @Nullable Piecewise offset;
    private final double poor;

    /** A linear problem has one Gramian, and all its steps come from one affine map. */
    private final boolean linear;

    private Piecewise linearizedAt;
    private int roundingCells;
    private double firstLength;
    private double lastLength = Double.POSITIVE_INFINITY;
    private double leastLength = Double.POSITIVE_INFINITY;
    private double stale = FIRST_STALE;

    /** The number of steps since the one for which the Gramian was computed. */
    private int age;

    /**
     * Starts from a guess.
     *
     * @param gramian which this closes
     * @param offset what to add to A*λ, if anything
     */
    StepSolver(
            Task task, SweepTolerances tolerances, Piecewise guess, GramianSolver gramian, @Nullable Piecewise offset) {
        this.task = task;
        this.tolerances = tolerances;
        this.gramian = gramian;
        this.offset = offset;
        linearizedAt = guess;
        linear = GramianSolver.isLinear(task);
        mixer = new Anderson(task.controls, linear);
        poor = Math.max(POOR_IF_SMALL, Math.min(POOR_IF_LARGE, POOR_PER_ROOT * Math.sqrt(task.states)));
    }

    /**
     * Returns the step from an iterate, whose trajectory is given.
     *
     * @param seeking whether to seek the fixed point; if not, the step only moves the end point
     */
    CorrectionStep step(Trajectory trajectory, PrimalDual iterate, boolean seeking) {
        // Rounded on another grid, the same iterate has another step.
        int cells = trajectory.control.isRounded() ? trajectory.control.breaks().length : 0;
        if (cells != roundingCells) {
            mixer.clear();
            roundingCells = cells;
        }
        if (needsGramian(iterate)) {
            refresh(trajectory);
        } else if (!gramian.isFactorized() || lastLength > FIRST_STALE * task.controls.norm(iterate.control())) {
            // After a short step the states have kept their sizes, and a matrix has nothing new to tell.
            tolerances.observe(gramian, trajectory.sizes);
        }
        try (var correction =
                new Correction(trajectory, iterate.multiplier(), offset, seeking, tolerances, memory, gramian)) {
            CorrectionStep step = correction.step();
            if (step.norm(task.controls) > poor * lastLength && hasMoved(iterate, stale)) {
                step = underFreshGramian(step, correction, trajectory);
            }
            double length = step.norm(task.controls);
            if (!Double.isFinite(length)) {
                throw new IntegrationException("the step has no finite value", 0);
            }
            boolean cameFromFar = lastLength > LARGE_STEP * task.controls.norm(iterate.control());
            if (!linear && cameFromFar && length < poor * leastLength) {
                mixer.clear();
            }
            lastLength = length;
            leastLength = Math.min(leastLength, length);
            age++;
            return step;
        }
    }

    /** Steps that each had their own Gramian come from one map, so they may be mixed, which breaks a cycle among them. */
    private CorrectionStep underFreshGramian(CorrectionStep step, Correction correction, Trajectory trajectory) {
        boolean comparable = age == 1 && lastLength < MAX_STEP_GROWTH * leastLength;
        refresh(trajectory);
        CorrectionStep fresh = correction.step();
        if (task.controls.norm(fresh.effect().plus(-1, step.effect())) <= SAME * fresh.norm(task.controls)) {
            stale *= REFRESH_BACKOFF;
        } else if (!comparable) {
            mixer.clear();
        }
        return fresh;
    }

    /** Returns the iterate after one with this step. The first step is taken whole, and shows the control's size. */
    PrimalDual next(PrimalDual iterate, CorrectionStep step) {
        PrimalDual next = mixer.next(iterate, step);
        if (firstLength == 0) {
            firstLength = lastLength;
            return next;
        }
        // Beyond its limits, the smooth control may have to grow without any effect on the trajectory.
        if (linear || task.inputSet.isLimited() || lastLength < SHORT * firstLength) {
            return next;
        }
        double radius = TRUST_RADIUS * Math.max(firstLength, task.controls.norm(iterate.control()));
        double length = task.controls.norm(next.control().plus(-1, iterate.control()));
        return length > radius ? iterate.toward(next, radius / length) : next;
    }

    /** Forgets the earlier iterates, as it must when later steps will not be comparable with theirs. */
    void forget() {
        mixer.clear();
    }

    private boolean needsGramian(PrimalDual iterate) {
        // Without a matrix, a refresh is two sweeps, and only renews the preconditioner and the amplification.
        return !gramian.isReady()
                || ((gramian.singular() || !gramian.isFactorized()) && hasMoved(iterate, stale))
                || (gramian.gradients() != null && hasMoved(iterate, STALE_GRADIENTS));
    }

    private boolean hasMoved(PrimalDual iterate, double share) {
        return !linear
                && task.controls.norm(iterate.control().plus(-1, linearizedAt))
                        > share * task.controls.norm(iterate.control());
    }

    private void refresh(Trajectory trajectory) {
        gramian.refresh(trajectory, task.terminal.ridge());
        linearizedAt = trajectory.control.smooth();
        age = 0;
        tolerances.observe(gramian, trajectory.sizes);
    }

    @Override
    public void close() {
        gramian.close();
    }
}
