package org.gramsteer.internal.solve;

import org.gramsteer.internal.gramian.Krylov;
import org.gramsteer.internal.gramian.Preconditioner;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.sweep.Motion;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.spi.IntegrationException;
import org.jspecify.annotations.Nullable;

/**
 * Finds the accelerated iteration's next iterate: a {@link Correction} under a rough Gramian, mixed with earlier ones by
 * {@link Anderson}. The Gramian is refreshed only when a step has shrunk too little and the control has moved since.
 * A very large network does without one for as long as {@link Krylov} steps can stand in for it.
 */
final class Navigator implements AutoCloseable {

    /** A fresh Gramian that changes the step by less than this share was not needed. */
    private static final double SAME = 0.05;

    /** A step of this share of the control came from too far away to say anything about the fixed point. */
    private static final double FAR = 0.3;

    private final Task task;
    private final Tolerances tolerances;
    private final Anderson mixer;
    private final Krylov krylov = new Krylov();
    private final Correction.Memory memory = new Correction.Memory();
    private final @Nullable Preconditioner shared;
    private final @Nullable Piecewise offset;

    /** A step of more than this share of the last is poor progress. The larger the system, the dearer its Gramian. */
    private final double poor;

    private @Nullable Preconditioner own;
    private Piecewise linearizedAt;
    private double lastLength = Double.POSITIVE_INFINITY;

    /** By what share the control must have moved for the Gramian to be stale. */
    private double stale = 0.02;

    /**
     * Starts from a guess.
     *
     * @param shared a preconditioner for the guess that the caller owns, if there is one
     * @param offset what to add to A*λ, if anything
     */
    Navigator(
            Task task,
            Tolerances tolerances,
            Piecewise guess,
            @Nullable Preconditioner shared,
            @Nullable Piecewise offset) {
        this.task = task;
        this.tolerances = tolerances;
        this.shared = shared;
        this.offset = offset;
        mixer = new Anderson(task.inputCost);
        linearizedAt = guess;
        poor = Math.max(0.3, Math.min(0.75, 0.055 * Math.sqrt(task.states)));
    }

    /**
     * Returns the step from an iterate, whose motion is given.
     *
     * @param closeGap whether to seek the fixed point; if not, the step only moves the end point
     */
    Step step(Motion motion, Unknowns iterate, boolean closeGap) {
        Preconditioner inverse = own != null ? own : shared;
        if (inverse == null ? !Krylov.suits(task) : inverse.singular() && isStale(iterate)) {
            inverse = refresh(motion);
        } else if (inverse != null) {
            tolerances.observe(inverse, motion.sizes);
        }
        try (var correction = new Correction(motion, iterate.multiplier(), offset, closeGap, tolerances, memory)) {
            Step step = inverse != null
                    ? improved(correction.step(inverse), correction, motion, iterate)
                    : correction.step(krylov).orElseGet(() -> correction.step(refresh(motion)));
            double length = step.norm(task.inputCost);
            if (!Double.isFinite(length)) {
                throw new IntegrationException("the step has no finite value", 0);
            }
            if (length < poor * lastLength
                    && lastLength > FAR * iterate.control().norm(task.inputCost)) {
                mixer.clear();
            }
            lastLength = length;
            return step;
        }
    }

    /** Returns a step as it is, or else taken again under a fresh Gramian. */
    private Step improved(Step step, Correction correction, Motion motion, Unknowns iterate) {
        if (!(step.norm(task.inputCost) > poor * lastLength && isStale(iterate))) {
            return step;
        }
        Step fresh = correction.step(refresh(motion));
        if (fresh.effect().plus(-1, step.effect()).norm(task.inputCost) > SAME * fresh.norm(task.inputCost)) {
            mixer.clear();
        } else {
            stale *= 3;
        }
        return fresh;
    }

    /** Returns the iterate after one with this step. */
    Unknowns next(Unknowns iterate, Step step) {
        return mixer.next(iterate, step);
    }

    /** Forgets the earlier iterates, as it must when later steps will not be comparable with theirs. */
    void forget() {
        mixer.clear();
    }

    private boolean isStale(Unknowns iterate) {
        return iterate.control().plus(-1, linearizedAt).norm(task.inputCost)
                > stale * iterate.control().norm(task.inputCost);
    }

    private Preconditioner refresh(Motion motion) {
        var fresh = Preconditioner.along(motion, own != null ? own : shared, new double[task.states]);
        close();
        own = fresh;
        linearizedAt = motion.control.smooth();
        tolerances.observe(fresh, motion.sizes);
        return fresh;
    }

    @Override
    public void close() {
        if (own != null) {
            own.close();
        }
    }
}
