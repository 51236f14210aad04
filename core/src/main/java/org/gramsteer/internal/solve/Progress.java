package org.gramsteer.internal.solve;

import org.gramsteer.internal.sweep.Allowance;
import org.gramsteer.internal.sweep.Motion;
import org.gramsteer.internal.sweep.Task;

/** Judges whether the accelerated iteration is getting anywhere, and keeps the iterate that came nearest. */
final class Progress {
    private static final int PATIENCE = 12;
    private static final double NEAR = 1e-2;
    private static final double FAR = 0.3;

    /** A motion far from the target that takes this many times the first one's steps would be slow to linearise. */
    private static final int RUNAWAY = 15;

    /** A step of this many times the expected control is divergence. */
    private static final double DIVERGED = 20;

    /** A state cost makes the first steps overshoot by up to this much more, which the mixing then undoes. */
    private static final double OVERSHOOT = 500;

    private final Task task;
    private final Allowance allowance;
    private Unknowns nearest;
    private double nearestMiss = Double.POSITIVE_INFINITY;
    private double leastError = Double.POSITIVE_INFINITY;
    private int idle;
    private int mostSteps;

    /** About how large the control should be: as the guess if that is near, or else as the first step. */
    private double expected;

    Progress(Task task, Allowance allowance, Unknowns guess) {
        this.task = task;
        this.allowance = allowance;
        nearest = guess;
    }

    /** Takes note of an iterate's motion, and returns whether a step from it is worth computing. */
    boolean admits(Unknowns iterate, Motion motion, double miss) {
        keepIfNearest(iterate, miss, 1);
        int steps = motion.path.times().length;
        mostSteps = mostSteps == 0 ? RUNAWAY * Math.max(steps, RUNAWAY) : mostSteps;
        return miss <= FAR || steps <= mostSteps;
    }

    /** Takes note of an iterate's step, and returns whether that is worth taking. */
    boolean continues(Unknowns iterate, Step step, double miss, double update) {
        keepIfNearest(iterate, miss, update);
        double length = step.norm(task.inputCost);
        if (expected == 0) {
            double guessed = iterate.control().norm(task.inputCost);
            expected = guessed > 0 && miss < NEAR ? guessed : Math.max(length, guessed);
        }
        idle++;
        if (Math.max(miss, update) < 0.8 * leastError) {
            leastError = Math.max(miss, update);
            idle = 0;
            allowance.renew();
        }
        return idle < PATIENCE && length <= (task.tracks ? OVERSHOOT : 1) * DIVERGED * expected;
    }

    boolean cameNear() {
        return leastError <= NEAR;
    }

    Unknowns nearest() {
        return nearest;
    }

    /** Gives the iteration its patience back, and returns the nearest iterate. */
    Unknowns restart() {
        idle = 0;
        leastError = Double.POSITIVE_INFINITY;
        return nearest;
    }

    /** Among iterates that reach the target, the one that has settled best is the nearest. */
    private void keepIfNearest(Unknowns iterate, double miss, double update) {
        double distance = Math.max(miss, task.settings.tolerance() / 2 * update);
        if (distance < nearestMiss) {
            nearestMiss = distance;
            nearest = iterate;
        }
    }
}
