package org.gramsteer.internal.solve;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gramsteer.api.Cause;
import org.gramsteer.api.Method;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.recovery.Relaxation;
import org.gramsteer.internal.recovery.Relaxed;
import org.gramsteer.internal.recovery.Relaxed.Ending;
import org.gramsteer.internal.sweep.Task;
import org.jspecify.annotations.Nullable;

/** What the starts of a search have shown: whether another is worth making, and why they all missed. */
final class Evidence {
    private static final int MOST_STARTS = 12;
    private static final int MOST_HANDOVERS = 4;

    /** The effort of all relaxations together, where that of one is at most 1. */
    private static final double MOST_EFFORT = 3;

    /** A state is blamed if its virtual input is at least this share of the largest. */
    private static final double BLAME = 0.2;

    private static final int MOST_NAMES = 8;

    private final Task task;
    private int starts;
    private int handovers;
    private double effort;
    private double leastGap = Double.POSITIVE_INFINITY;
    private double leastEnergy = Double.POSITIVE_INFINITY;
    private @Nullable Relaxed nearest;
    private @Nullable Relaxed infeasible;
    private @Nullable Failure undefined;
    private @Nullable Failure damped;

    Evidence(Task task) {
        this.task = task;
    }

    void add(Starts.Start start) {
        starts++;
        Attempt minimum = start.minimum();
        if (minimum != null) {
            handovers++;
            damped = start.relaxed() == null && damped == null ? minimum.failure() : damped;
            leastEnergy =
                    minimum.reached() ? Math.min(leastEnergy, minimum.control().energy()) : leastEnergy;
        }
        Relaxed relaxed = start.relaxed();
        if (relaxed != null) {
            effort += relaxed.effort();
            if (relaxed.gap() < leastGap) {
                leastGap = relaxed.gap();
                nearest = relaxed;
            }
            if (relaxed.ending() == Ending.INFEASIBLE && (infeasible == null || relaxed.gap() < infeasible.gap())) {
                infeasible = relaxed;
            }
            if (relaxed.hole() != null && undefined == null) {
                undefined = undefined(relaxed.hole());
            }
        }
    }

    /** Returns whether another start is worth making. */
    boolean isOpen() {
        return starts < (Starts.relaxes(task) ? MOST_STARTS : 1) && handovers < MOST_HANDOVERS && effort < MOST_EFFORT;
    }

    /** Returns the relaxation that came nearest to the target, if none was near enough to be handed over. */
    @Nullable
    Relaxed nearestUntried() {
        return handovers == 0 && task.settings.method() == Method.MINIMUM_ENERGY ? nearest : null;
    }

    /** Explains a miss, given the failure of the best attempt. */
    Failure explain(Attempt best, Failure own) {
        if (Double.isFinite(leastEnergy)) {
            return Failure.of(
                    Cause.STALLED,
                    "No fixed point of the general map was found, though the minimum-energy method reaches the target,"
                            + " at energy %.7g.",
                    leastEnergy);
        }
        if (damped != null) {
            return damped;
        }
        if (best.verdict().failure() != null) {
            return own;
        }
        if (infeasible != null && infeasible.gap() < 2 * leastGap) {
            return outOfReach(infeasible);
        }
        return nearest == null && undefined != null ? undefined : own;
    }

    /** Blames the limits if the relaxation succeeds without them, and otherwise the virtual inputs that stay in use. */
    private Failure outOfReach(Relaxed relaxed) {
        if (IntStream.range(0, task.inputs).anyMatch(j -> relaxed.saturated()[j])) {
            var unlimited = task.problem.withLimits(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
            Relaxed freed = Relaxation.run(task.with(unlimited, task.settings), 0);
            if (freed.ending() == Ending.INFEASIBLE) {
                return unmovable(freed);
            }
            return Failure.of(
                    Cause.LIMITS_TOO_TIGHT,
                    "The limits of %s seem too tight: %d attempts fell short within them%s.",
                    names(task.problem.system().inputs(), j -> relaxed.saturated()[j]),
                    starts,
                    freed.ending() == Ending.FEASIBLE ? ", while one without them found a path to the target" : "");
        }
        return unmovable(relaxed);
    }

    private Failure unmovable(Relaxed relaxed) {
        double[] uses = relaxed.virtualInputs();
        return Failure.of(
                Cause.UNMOVABLE_STATES,
                "In %d attempts, the inputs could not move %s as the target requires.",
                starts,
                names(task.problem.system().states(), i -> uses[i] >= BLAME * Vectors.largest(uses)));
    }

    private Failure undefined(Relaxed.Hole hole) {
        return Failure.of(
                Cause.UNDEFINED_VALUE,
                "The equation %s has no value at t = %.6g on a straight path to the target, and no way round was found.",
                task.problem.system().equation(hole.state()),
                task.clock(hole.time()));
    }

    static String names(List<String> all, IntPredicate chosen) {
        List<String> names =
                IntStream.range(0, all.size()).filter(chosen).mapToObj(all::get).toList();
        int listed = names.size() > MOST_NAMES ? MOST_NAMES - 1 : names.size() - 1;
        String last = names.size() > MOST_NAMES ? (names.size() - listed) + " more" : names.get(listed);
        return listed == 0 ? last : String.join(", ", names.subList(0, listed)) + " and " + last;
    }
}
