package org.gramsteer.internal.shooting;

import org.gramsteer.api.Method;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.gramian.GramianSolver;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.ocp.PrimalDual;
import org.gramsteer.internal.sweep.EvaluationBudget;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.sweep.Trajectory;

/** Judges whether the accelerated iteration is getting anywhere, and keeps the iterate that came nearest. */
final class StoppingRule {
    /** The iterations within which the error must fall to {@link #PROGRESS} of itself. Mixing needs about that many. */
    private static final int PATIENCE = 12;

    private static final double PROGRESS = 0.8;

    /** Within this relative error the linearisation holds, and beyond {@link #LARGE_MISS} it says little. */
    private static final double LINEAR_RANGE = 1e-2;

    private static final double LARGE_MISS = 0.3;

    /** A miss only exceeds this where the trajectory has outgrown the cap on its sizes, a thousand times those of both ends. */
    private static final double ESCAPED_MISS = 2;

    /** A trajectory far from the target that takes this many times the first one's steps would be slow to linearise. */
    private static final int MAX_STEP_COUNT_GROWTH = 15;

    /** A step of this many times the expected control is divergence. */
    private static final double DIVERGENCE_RATIO = 20;

    /** A state cost makes the first steps overshoot by up to this much more, which the mixing then undoes. */
    private static final double OVERSHOOT = 500;

    /** One step may overshoot, and the next then comes back. If that does not either, the start is too far off. */
    private static final int RECEDING_STEPS = 2;

    /** An attempt that gives up early may spend this many evaluations without progress. A good iteration takes a few hundred. */
    static final long EARLY_EVALUATIONS = 3000;

    /** The iterations that it may spend so while it has stayed {@link #LARGE_MISS} from the target, and otherwise. */
    private static final int EARLY_PATIENCE_IF_FAR = 2;

    private static final int EARLY_PATIENCE = 6;

    private final Task task;
    private final Patience patience;
    private final boolean early;
    private PrimalDual nearest;
    private double nearestMiss = Double.POSITIVE_INFINITY;
    private double leastError = Double.POSITIVE_INFINITY;

    private int mostSteps;
    private int trajectories;
    private int receding;
    private double firstDistance;

    /** About how large the control should be: as the guess if that is near, or else as the first step. */
    private double expected;

    StoppingRule(Task task, EvaluationBudget evaluations, PrimalDual guess, boolean early) {
        this.early = early;
        this.task = task;
        patience = new Patience(task, evaluations, PATIENCE);
        nearest = guess;
    }

    /** Returns whether an attempt should give up at the first bad sign: it starts cold, and collocation can take over. */
    static boolean givesUpEarly(Task task, OcpSolution guess) {
        return task.states <= Accelerated.SMALL
                && guess.error() >= 1
                && task.settings.method() == Method.MINIMUM_ENERGY
                && !GramianSolver.isLinear(task);
    }

    /** Takes note of an iterate's trajectory, and returns whether a step from it is worth computing. */
    boolean admits(PrimalDual iterate, Trajectory trajectory, double miss) {
        keepIfNearest(iterate, miss, 1);
        if (early && miss > ESCAPED_MISS) {
            return false;
        }
        int steps = trajectory.path.times().length;
        mostSteps = mostSteps == 0 ? MAX_STEP_COUNT_GROWTH * Math.max(steps, MAX_STEP_COUNT_GROWTH) : mostSteps;
        return !hasOnlyReceded(trajectory, miss) && (miss <= LARGE_MISS || steps <= mostSteps);
    }

    /** Returns whether the first steps from afar all ended further off than the guess. Their Gramians only cost more. */
    private boolean hasOnlyReceded(Trajectory trajectory, double miss) {
        double distance = Vectors.norm(task.terminal.miss(trajectory.end));
        if (trajectories++ == 0) {
            boolean newtonLike =
                    task.settings.method() == Method.MINIMUM_ENERGY && !overshoots() && !GramianSolver.isLinear(task);
            firstDistance = newtonLike && miss > LARGE_MISS ? distance : Double.POSITIVE_INFINITY;
            return false;
        }
        receding = distance > firstDistance ? receding + 1 : 0;
        return receding == RECEDING_STEPS && trajectories == RECEDING_STEPS + 1;
    }

    private boolean overshoots() {
        return task.cost.hasStateTerm() || task.cost.summed() != null;
    }

    /** Takes note of an iterate's step, and returns whether that is worth taking. */
    boolean continues(PrimalDual iterate, CorrectionStep step, double miss, double update) {
        keepIfNearest(iterate, miss, update);
        double length = step.norm(task.controls);
        if (expected == 0) {
            double guessed = task.controls.norm(iterate.control());
            expected = guessed > 0 && miss < LINEAR_RANGE ? guessed : Math.max(length, guessed);
        }
        boolean progressed = Math.max(miss, update) < PROGRESS * leastError;
        leastError = progressed ? Math.max(miss, update) : leastError;
        patience.count(progressed);
        if (early && patience.idle() >= (nearestMiss > LARGE_MISS ? EARLY_PATIENCE_IF_FAR : EARLY_PATIENCE)) {
            return false;
        }
        return !patience.isSpent() && length <= (overshoots() ? OVERSHOOT : 1) * DIVERGENCE_RATIO * expected;
    }

    /** Returns whether the iteration has only just begun, or else is worth a large Gramian. */
    boolean isPromising() {
        return expected == 0 || patience.affordsGramian(nearestMiss);
    }

    /** Returns whether an attempt that gives up early has nothing that another solver could start from. */
    boolean givesNoWarmStart() {
        return early && nearestMiss > LINEAR_RANGE;
    }

    boolean cameNear() {
        return leastError <= LINEAR_RANGE;
    }

    PrimalDual nearest() {
        return nearest;
    }

    /** Gives the iteration its patience back, and returns the nearest iterate. */
    PrimalDual restart() {
        patience.count(true);
        leastError = Double.POSITIVE_INFINITY;
        return nearest;
    }

    /** Among iterates that reach the target, the one that has settled best is the nearest. */
    private void keepIfNearest(PrimalDual iterate, double miss, double update) {
        double distance = Math.max(miss, task.settings.tolerance() / 2 * update);
        if (distance < nearestMiss) {
            nearestMiss = distance;
            nearest = iterate;
        }
    }
}
