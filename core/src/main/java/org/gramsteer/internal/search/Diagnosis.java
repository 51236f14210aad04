package org.gramsteer.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gramsteer.api.Cause;
import org.gramsteer.api.Method;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.collocation.Collocation;
import org.gramsteer.internal.collocation.Relaxation;
import org.gramsteer.internal.gramian.Controllability;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Attempt;
import org.gramsteer.internal.verify.Failure;
import org.gramsteer.internal.verify.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * The evidence of every start: whether another is worth making, and why they all missed. The words say what was seen, and
 * never that no control exists.
 */
final class Diagnosis {
    /** The search ends after this many starts, this many that came near enough to be verified, or this many far off. */
    static final int MAX_STARTS = 12;

    private static final int MAX_VERIFIED = 4;
    private static final int MAX_FAR_OFF = 5;

    /** The violation from which an infeasible path counts as far off. */
    private static final double LARGE_VIOLATION = 0.1;

    /** Each start has its own sizes, so violations within this share of each other are the same. */
    private static final double SAME_VIOLATION = 0.05;

    /** The {@linkplain Relaxation#effort() effort} of all starts together. */
    private static final double MAX_EFFORT = 3;

    /** A Gramian with a lower gain has lost more than ten digits. */
    private static final double ILL_CONDITIONED = 1e-5;

    /** A state is blamed if its costate, times its size, is at least this share of the largest. */
    private static final double MIN_COSTATE_SHARE = 0.2;

    /** A target that was missed by less than this share of a state's size may just have been rounded. */
    private static final double ROUNDED = 2e-3;

    private static final int MAX_NAMES = 8;

    private final Task task;
    private int starts;
    private int verified;
    private int reached;
    private int converged;
    private int farOff;
    private boolean cutShort;
    private boolean concluded;
    private double effort;
    private double leastEnergy = Double.POSITIVE_INFINITY;
    private @Nullable Relaxation nearest;
    private @Nullable Relaxation infeasible;
    private @Nullable Relaxation undefined;
    private @Nullable Relaxation runaway;
    private boolean runawayIsExplained;
    private @Nullable Attempt descended;

    /** Why the control of a feasible path failed. */
    private @Nullable Failure unverified;

    Diagnosis(Task task) {
        this.task = task;
    }

    void add(Start start) {
        Candidate minimum = start.minimum();
        Relaxation relaxation = start.relaxation();
        starts += minimum != null || relaxation != null ? 1 : 0;
        converged += start.answer() != null && start.answer().attempt().converged() ? 1 : 0;
        cutShort |= task.settings.maxIterations() < Settings.defaults().maxIterations()
                && ((minimum != null && minimum.attempt().endedBy(Cause.ITERATION_LIMIT))
                        || (relaxation != null && relaxation.ending() == Relaxation.Ending.ITERATION_LIMIT));
        if (minimum != null) {
            Attempt attempt = minimum.attempt();
            verified++;
            concluded |= relaxation == null && !attempt.converged() && isConclusive(attempt);
            if (attempt.reached()) {
                reached++;
                leastEnergy = Math.min(leastEnergy, attempt.control().energy());
            } else if (relaxation == null && descended == null) {
                descended = attempt;
            } else if (relaxation != null && relaxation.ending() == Relaxation.Ending.FEASIBLE && unverified == null) {
                unverified = attempt.failure();
            }
        }
        if (relaxation != null) {
            add(relaxation);
        }
    }

    private void add(Relaxation relaxation) {
        effort += relaxation.effort();
        switch (relaxation.ending()) {
            case RUNAWAY -> runaway = relaxation;
            case UNDEFINED -> undefined = undefined == null ? relaxation : undefined;
            case INFEASIBLE -> {
                // A free T may have shrunk to where no path is feasible, which says nothing of later ones.
                farOff += relaxation.violation() > LARGE_VIOLATION && !task.horizon.isFree() ? 1 : 0;
                infeasible = nearer(infeasible, relaxation);
                nearest = nearer(nearest, relaxation);
            }
            default -> nearest = nearer(nearest, relaxation);
        }
    }

    /** Returns whether a start has met a limit of iterations that the user has lowered, who then wants no more than those. */
    boolean isCutShort() {
        return cutShort;
    }

    /** Returns how many starts have converged. */
    int converged() {
        return converged;
    }

    /** Returns a path that has run away, the first time that this is asked after one has. Until then no start is worth making. */
    Optional<Relaxation> takeRunaway() {
        Optional<Relaxation> found = Optional.ofNullable(runawayIsExplained ? null : runaway);
        runawayIsExplained |= found.isPresent();
        return found;
    }

    /** Returns whether another start is worth making. Once the target is reached, one more try to settle is enough. */
    boolean isOpen(int mostStarts) {
        boolean settled = (infeasible != null && Solvers.isConvex(task.problem)) || concluded;
        return starts < mostStarts
                && verified < MAX_VERIFIED
                && (farOff < MAX_FAR_OFF || cameNear())
                && reached < 2
                && effort < MAX_EFFORT
                && (runaway == null || runawayIsExplained)
                && !settled
                && !cutShort;
    }

    /** One path that came near shows that those far off, or without a value, have only gone the wrong way. */
    private boolean cameNear() {
        return nearest != null && nearest.violation() < LARGE_VIOLATION;
    }

    /**
     * Collocation would take a large system many times as long, to find the same limits too tight or the same path too unstable. Where it
     * cannot finish a path, it would only hand that to another descent.
     */
    private boolean isConclusive(Attempt descent) {
        boolean large = task.states > Solvers.MEDIUM;
        if (descent.endedBy(Cause.LIMITS_TOO_TIGHT)) {
            return large || Solvers.isConvex(task.problem);
        }
        boolean unstable = descent.endedBy(Cause.TOO_SENSITIVE) && task.problem.feedback() == null;
        return large
                && descent.reached()
                && task.settings.method() == Method.MINIMUM_ENERGY
                && (unstable || !Collocation.canFinish(task));
    }

    /** Returns the path that came nearest to the target, if no start came near enough to be verified. */
    @Nullable
    Relaxation nearestUnfinished() {
        return verified == 0 && task.settings.method() == Method.MINIMUM_ENERGY ? nearest : null;
    }

    /** Explains a miss by the most telling of what was seen, or else by the best attempt's own failure. */
    Failure explain(Attempt best) {

        if (reached > 0) {
            return Failure.of(
                    Cause.STALLED,
                    "No fixed point of the general map was found, though the minimum-energy method reaches the target, at energy %.7g.",
                    leastEnergy);
        }
        if (unverified != null) {
            return unverified;
        }
        Failure own = Objects.requireNonNull(best.failure());
        if (best.verdict().failure() != null && (infeasible == null || own.cause() == Cause.UNDEFINED_VALUE)) {
            return own;
        }
        if (infeasible != null && nearest != null && infeasible.violation() < 2 * nearest.violation()) {
            return ofContradiction(infeasible, best);
        }
        if (descended != null && descended.endedBy(Cause.LIMITS_TOO_TIGHT)) {
            return blame(saturated(descended.control()), Optional.empty(), Objects.requireNonNull(descended.failure()));
        }
        if (descended != null) {
            return descended.endedBy(Cause.STALLED) ? ofStall(descended) : Objects.requireNonNull(descended.failure());
        }
        Relaxation.Obstacle hole = undefined == null ? null : undefined.obstacle();
        if (!cameNear() && hole != null) {
            return Failure.of(
                    Cause.UNDEFINED_VALUE,
                    "%s has no value at t = %.6g on the way to the target, and no way round was found.",
                    hole.text(),
                    hole.time());
        }

        return cutShort ? Failure.iterationLimit(task.settings.maxIterations()) : own;
    }

    /** Blames what the multipliers of an infeasible path blame. */
    private Failure ofContradiction(Relaxation relaxation, Attempt best) {
        Relaxation.Obstacle obstacle = relaxation.obstacle();
        if (obstacle != null) {
            return Failure.of(
                    Cause.CONSTRAINT_VIOLATED,
                    "No attempt could keep the constraint %s, which is broken at about t = %.4g.",
                    obstacle.text(),
                    obstacle.time());
        }
        OcpSolution guess = relaxation.solution().get();
        double[] uses = relaxation.costates();
        Optional<Controllability> seen = examine(new Control(task.inputSet, guess.control()), guess.sizes());
        return blame(
                relaxation.tightInputs(
                        seen.filter(gramian -> !gramian.singular()).isPresent()),
                seen,
                best.verdict()
                        .failure(task)
                        .orElse(Failure.of(
                                Cause.UNMOVABLE_STATES,
                                "No attempt could move %s as the target requires.%s",
                                names(
                                        task.problem.system().states(),
                                        i -> uses[i] >= MIN_COSTATE_SHARE * Vectors.largest(uses)),
                                rounding(best))));
    }

    /** A descent has no multipliers for the limits, so inputs are blamed that stay at them for most of the time. */
    private Failure ofStall(Attempt attempt) {
        Verdict verdict = attempt.verdict();
        Optional<Controllability> seen = examine(attempt.control(), verdict.sizes());
        int[] cutOff = IntStream.of(seen.map(Controllability::unmoved).orElse(new int[0]))
                .filter(i -> verdict.sizes().relative(verdict.miss(), i) > task.settings.tolerance())
                .toArray();
        if (cutOff.length > 0) {
            return Failure.of(
                    Cause.UNMOVABLE_STATES,
                    "No input has any effect on %s along the best attempt.",
                    names(task.problem.system().states(), i -> Arrays.binarySearch(cutOff, i) >= 0));
        }
        return blame(saturated(attempt.control()), seen, Objects.requireNonNull(attempt.failure()));
    }

    private Failure blame(boolean[] tight, Optional<Controllability> seen, Failure otherwise) {
        if (IntStream.range(0, task.inputs).anyMatch(j -> tight[j])) {
            return Failure.of(
                    Cause.LIMITS_TOO_TIGHT,
                    "The limits of %s seem too tight: every attempt within them fell short.",
                    names(task.problem.system().inputs(), j -> tight[j]));
        }
        return seen.filter(this::isIllConditioned).isEmpty()
                ? otherwise
                : Failure.of(
                        Cause.ILL_CONDITIONED,
                        "The Gramian is too ill-conditioned for double precision: %s some directions of the %d states.",
                        task.inputs == 1 ? "one input barely moves" : task.inputs + " inputs barely move",
                        task.states);
    }

    private Optional<Controllability> examine(Control control, StateSizes sizes) {
        return task.terminal.enforced().length == 0
                ? Optional.empty()
                : Controllability.along(
                        task.with(task.problem.endingAt(control.span())).withGrace(), control, sizes);
    }

    /**
     * A state that is cut off, or an invariant, gives the Gramian a zero that stands apart, and the rest of it is sound.
     * Where inputs are merely too few, its gains fade away all the way down to the rounding errors. In a network
     * they can fade too fast for that to show, so there it is enough that the inputs reach every node.
     */
    private boolean isIllConditioned(Controllability seen) {
        boolean network = task.rates.isNetwork();
        return seen.leastGain() < ILL_CONDITIONED || (seen.singular() && network && seen.unmoved().length == 0);
    }

    private static String rounding(Attempt best) {
        double miss = best.verdict().relativeMiss();
        return miss > 0 && miss < ROUNDED
                ? String.format(
                        Locale.ROOT,
                        " It came within %.2g, as happens when a rounded target lies just off what the system conserves: give more digits, or accept that with --tolerance %.0e.",
                        miss,
                        Math.pow(10, Math.ceil(Math.log10(2 * miss))))
                : "";
    }

    private boolean[] saturated(Control control) {
        double[] breaks = control.breaks();
        double[] within = new double[task.inputs];
        for (int i = 1; i < breaks.length; i++) {
            within = Vectors.plus(
                    within, breaks[i] - breaks[i - 1], control.unsaturated((breaks[i - 1] + breaks[i]) / 2));
        }
        boolean[] saturated = new boolean[task.inputs];
        for (int j = 0; j < saturated.length; j++) {
            saturated[j] = within[j] < control.span() / 2;
        }
        return saturated;
    }

    /** Of two that come equally near, the cheaper counts: what the other spends has no effect, and would only mislead the blame. */
    private static Relaxation nearer(@Nullable Relaxation known, Relaxation other) {
        if (known == null) {
            return other;
        }
        boolean tie = Math.abs(other.violation() - known.violation()) <= SAME_VIOLATION * known.violation();
        return (tie ? other.cost() < known.cost() : other.violation() < known.violation()) ? other : known;
    }

    /** Lists the chosen names, of which there is at least one. */
    private static String names(List<String> all, IntPredicate chosen) {
        List<String> names =
                IntStream.range(0, all.size()).filter(chosen).mapToObj(all::get).toList();
        int listed = names.size() > MAX_NAMES ? MAX_NAMES - 1 : names.size() - 1;
        String last = names.size() > MAX_NAMES ? (names.size() - listed) + " more" : names.get(listed);
        return listed == 0 ? last : String.join(", ", names.subList(0, listed)) + " and " + last;
    }
}
