package org.gramsteer.internal.collocation;

import java.util.Optional;
import org.gramsteer.api.Cause;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.collocation.InnerIteration.RoundEnding;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.nlp.InteriorPoint;
import org.gramsteer.internal.ocp.MethodOfMultipliers;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Budget;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Failure;
import org.gramsteer.internal.verify.History;
import org.jspecify.annotations.Nullable;

/**
 * The outer iteration of one start. Each round minimises the augmented Lagrangian by an {@link InnerIteration}, updates the
 * multipliers and penalties, lowers the barrier, and refines the grid until its errors are small beside what is left of those.
 */
final class PenaltyRounds {
    /** The penalty at which seed 0 starts. It lets the path move freely. */
    static final double FIRST_PENALTY = 30;

    /** The penalty near a solution: high enough for two or three rounds to finish, and low enough to keep its digits. */
    static final double LAST_PENALTY = 1e6;

    /** Below this violation a path is near feasible: Newton's model holds, its multipliers are good, and its arcs can be told. */
    static final double NEARLY_FEASIBLE = 1e-2;

    /** Slack variables that move a state by this share of its size under a low barrier are loose because that pays, and will stay so. */
    private static final double HOPELESS_GAP = 0.25;

    /** A path this many times as large as expected, or at this many times the cost below zero, has run away. */
    static final double RUNAWAY = 1e7;

    /** Rollouts are blocked, as by a pole or a fold of the motion, once their damping is this many times the penalty. */
    private static final double MAX_ROLLOUT_DAMPING = 1e4;

    private final Task task;
    private final Scales scales;
    private final GridControl grids;
    private final BarrierParameter barrier;
    private final WorkAllowance allowance;
    private final InnerIteration inner;
    private final Leaps leaps = new Leaps();
    private MethodOfMultipliers multipliers;
    private ProximalWeight proximal = ProximalWeight.NONE;
    private Subproblem at;

    private @Nullable DiscretePath cheapestMotion;
    private double leastCost = Double.POSITIVE_INFINITY;

    /** What earlier solves have learnt, if this start goes on from them. */
    private @Nullable ResumeHistory resumed;

    /** Whether this round repeats one that met the goal, with less damping. */
    private boolean confirming;

    /**
     * How far to go.
     *
     * @param barrier the last barrier parameter, as a share of the objective
     * @param grid the errors that the grid may have, with its losses as shares of the objective
     * @param ceiling the start is given up once a minimum costs more than this, as higher penalties only raise the cost
     * @param known it is also given up near this answer
     */
    record Goal(
            double violation,
            double barrier,
            Refinement.Tolerance grid,
            double ceiling,
            @Nullable Neighbourhood known) {}

    PenaltyRounds(StartingPoint start, String title, History history) {
        task = start.formulation().task();
        scales = start.formulation().scales();

        grids = new GridControl(start.formulation());

        multipliers = new MethodOfMultipliers(start.formulation().functions().groups(), start.penalty());
        barrier = new BarrierParameter(scales, start.penalty());
        allowance = new WorkAllowance(task.settings);
        inner = new InnerIteration(task, title, history, barrier, allowance);
        // The cost's scale is that of one input, and many inputs together would take the first step too far.
        double damping = InteriorPoint.FIRST_DAMPING * Math.max(1, task.inputs * task.inputs / 10.0);
        if (start.formulation().keepsSides()) {
            multipliers.raiseTo(task.states, start.penalty() * StartingPoint.PENALTY_RANGE);
        }
        at = new Subproblem(
                start.formulation(), start.path(), new double[0], multipliers.penalties(), barrier.value(), damping);
    }

    /** Goes on from an earlier answer. */
    PenaltyRounds(LastIterate from, History history) {
        at = from.at;
        task = at.task;
        scales = at.scales;

        grids = new GridControl(at.formulation);

        multipliers = new MethodOfMultipliers(at.functions.groups(), from.history.penalty());
        barrier = new BarrierParameter(from);
        allowance = new WorkAllowance(task.settings);
        inner = new InnerIteration(task, "collocation from the last answer", history, barrier, allowance);
        resumed = from.history;
    }

    /** Returns the present iterate. */
    Subproblem iterate() {
        return at;
    }

    /** Returns the present iterate with its parameters. */
    LastIterate last() {
        int intervals = at.path().grid().intervals();
        return new LastIterate(
                at,
                barrier.value(),
                resumed == null
                        ? new ResumeHistory(intervals, ResumeHistory.FIRST_BARRIER)
                        : resumed.after(intervals, inner.shortSteps()));
    }

    /** Returns the cheapest path so far that was rolled out and about feasible. */
    Optional<DiscretePath> cheapestMotion() {
        return Optional.ofNullable(cheapestMotion);
    }

    /** Returns why an iterate that has met its goal is still not known to be a minimum, if that is so. */
    Optional<Failure> shortfall() {
        return grids.shortfall()
                .or(() -> isHeldBack()
                        ? Optional.of(
                                Failure.of(Cause.STALLED, "The cost was still falling, but too slowly to follow."))
                        : Optional.empty());
    }

    /** Returns whether the proximal term keeps the cost from falling by more than its tolerance. */
    private boolean isHeldBack() {
        return at.solver.proximalSlope() > task.settings.controlTolerance() * scales.objective();
    }

    /** Goes on until a goal is met, or there is no use in going on. */
    Relaxation run(Goal goal) {
        Relaxation.Ending ending = null;
        try {
            while (ending == null) {
                ending = !at.solver.isDefined()
                        ? Relaxation.Ending.UNDEFINED
                        : allowance.isOutOfSteps()
                                ? Relaxation.Ending.ITERATION_LIMIT
                                : allowance.isSpent(at) ? Relaxation.Ending.UNFINISHED : round(goal);
            }
        } catch (Budget.Exhausted e) {
            ending = Relaxation.Ending.TIME_LIMIT;
        }
        return Relaxation.of(ending, at, allowance.endRun(at));
    }

    /** Goes on with the same path in another order, unless it has that. */
    void changeOrder(VariableLayout layout) {
        if (layout.stages() != at.path().layout().stages()) {
            moveTo(layout, at.path().grid(), true);
            multipliers.restart();
        }
    }

    /** Steps downhill from a saddle, and returns whether there is such a step. */
    boolean leaveSaddle() {
        boolean left = proximal.value() == 0 && at.solver.escape();
        if (left) {
            inner.log.note("leaving a saddle");
            loosen();
        }
        return left;
    }

    /** Refines the grid at a time at which the path breaks a relation between its points, and returns whether it does. */
    boolean resolveViolationAt(double time, StateSizes sizes) {
        double[] cuts = HiddenViolation.cuts(task, at.path(), time, sizes);
        if (cuts.length > 0) {
            inner.log.note("refining where the verdict found a relation broken");
            loosen();
            if (!at.isConstrained(Breaks.intervalAt(at.path().grid().breaks(), time))) {
                // In the middle of an obstacle, no derivative shows the way out.
                at.solver.perturb(FirstPath.LOWEST_WAVES);
            }
            moveTo(at.path().layout(), at.path().grid().with(cuts), true);
        }
        return cuts.length > 0;
    }

    /** Lets the path move far again. A high penalty leaves only a narrow, curved valley to follow. */
    private void loosen() {
        multipliers =
                new MethodOfMultipliers(multipliers.penalties().length, FIRST_PENALTY * StartingPoint.PENALTY_RANGE);
        proximal = ProximalWeight.NONE;
        barrier.raiseTo(Collocation.FOUND);
        at.update(true, multipliers.penalties(), barrier.value());
    }

    /** Makes one round, and returns why there is to be no other, if so. */
    private Relaxation.@Nullable Ending round(Goal goal) {
        DiscretePath from = at.path();
        double gainBefore = at.dualGain();
        double costBefore = at.costEstimate();
        at.solver.refresh(proximal.value());
        RoundEnding ending = inner.minimize(at, Vectors.largest(multipliers.penalties()), goal.known);
        if (ending == RoundEnding.KNOWN) {
            return Relaxation.Ending.KNOWN;
        }
        boolean settled = ending != RoundEnding.UNSETTLED;
        if (at.isWrapped()) {
            moveTo(at.path().layout(), at.path().grid(), false);
            at.solver.estimateMultipliers();
        }
        double violation = at.violation();
        double excess = scales.excess(at.path().magnitudes());
        double gain = at.dualGain();
        if (at.rollsOut && violation < Collocation.FOUND && at.solver.objective() < leastCost) {
            cheapestMotion = at.path();
            leastCost = at.solver.objective();
        }
        if (hasRunAway(excess)) {
            return retreat(from, violation / excess);
        }
        if (task.rates.isRelaxed() && barrier.share(at) < NEARLY_FEASIBLE && at.relaxationGap() > HOPELESS_GAP) {
            return Relaxation.Ending.UNFINISHED;
        }
        if (at.solver.objective() + gain / 2 - barrier.gap(at) > goal.ceiling
                && (ending == RoundEnding.SETTLED || allowance.steps() > 4 * InnerIteration.MAX_STEPS)) {
            return Relaxation.Ending.UNFINISHED;
        }
        boolean slid = violation < 10 * NEARLY_FEASIBLE && gain > gainBefore && at.costEstimate() > costBefore - gain;
        if (!settled && !inner.rough && (slid || allowance.isHurried(at))) {
            proximal = proximal.raised();
        } else if (isHeldBack() && !allowance.isHurried(at)) {
            proximal = proximal.lowered();
        }
        return conclude(goal, ending, gain);
    }

    /** Returns how the rounds end after a minimisation, or else sets the sizes, the grid and the parameters for the next. */
    private Relaxation.@Nullable Ending conclude(Goal goal, RoundEnding ending, double gain) {
        boolean settled = ending != RoundEnding.UNSETTLED;
        double[] violations = at.violations();
        double violation = Vectors.norm(violations);
        double costScale = scales.cost();
        boolean rescaled = scales.follow(at.path().magnitudes(), at.solver.objective(), at.sensitivity(), at.rollsOut)
                || at.rollsOut;
        if (at.program.scaling.hasShrunk()) {
            rescaled = true;
            multipliers.restart();
        }
        double level = Math.max(violation, barrier.share(at));
        TimeGrid grid = grids.next(at, goal.grid, level, gain);
        boolean sameGrid = grid == at.path().grid();
        boolean centred = barrier.isDownTo(goal.barrier, at);
        boolean done = sameGrid
                && ending == RoundEnding.SETTLED
                && centred
                && (allowance.isHurried(at) || !isHeldBack())
                && violation <= goal.violation;
        confirming = done
                && !confirming
                && goal.violation < Collocation.FOUND
                && !allowance.isHurried(at)
                && at.solver.lowerDamping();
        if (done) {
            return confirming ? null : Relaxation.Ending.FEASIBLE;
        }
        if (ending == RoundEnding.SETTLED) {
            multipliers.update(
                    violations,
                    at.solver.objective(),
                    centred ? goal.violation : InnerIteration.TOLERANCE * barrier.share(at));
        }
        if (at.rollsOut && at.solver.damping() > MAX_ROLLOUT_DAMPING * Vectors.largest(multipliers.penalties())) {
            return Relaxation.Ending.UNFINISHED;
        }
        if (multipliers.isInfeasible()) {
            return violation < task.settings.tolerance() ? Relaxation.Ending.FEASIBLE : Relaxation.Ending.INFEASIBLE;
        }
        multipliers.rescale(scales.cost() / costScale, leastPenalty());
        // Rollouts have no defects left to lower, and their penalty on those is so high that more would cost digits.
        if (settled && !at.rollsOut && at.solver.wasExact() && level < NEARLY_FEASIBLE) {
            multipliers.raiseTo(Math.min(LAST_PENALTY, 1 / level));
        }
        barrier.update(settled, sameGrid, goal.barrier, gain);
        boolean newMultipliers = settled || violation < NEARLY_FEASIBLE;
        if (sameGrid && !rescaled) {
            at.update(newMultipliers, multipliers.penalties(), barrier.value());
        } else {
            moveTo(at.path().layout(), grid, newMultipliers);
        }
        if (!sameGrid && violation < NEARLY_FEASIBLE) {
            multipliers.restart();
        }
        return !sameGrid && leaps.diverge(at) ? Relaxation.Ending.UNFINISHED : null;
    }

    private boolean hasRunAway(double excess) {
        double objective = at.solver.objective() / scales.cost();
        if (at.rollsOut) {
            // A true motion may grow by any factor, until its start is lost in rounding.
            return excess * Math.ulp(1.0) > 1;
        }
        return (excess > RUNAWAY && objective < -1) || (objective < -RUNAWAY && excess > Math.cbrt(RUNAWAY));
    }

    /** Repeats the round with a higher penalty, unless the path runs away without its virtual inputs, or at any penalty. */
    private Relaxation.@Nullable Ending retreat(DiscretePath from, double relativeViolation) {
        double penalty = Vectors.largest(multipliers.penalties());
        if (relativeViolation < Collocation.FOUND || penalty > LAST_PENALTY) {
            return Relaxation.Ending.RUNAWAY;
        }
        multipliers.raiseTo(StartingPoint.PENALTY_RANGE * penalty);
        at = at.restartedAt(from, multipliers.penalties(), barrier.value());
        return null;
    }

    private void moveTo(VariableLayout layout, TimeGrid grid, boolean newMultipliers) {
        at = at.on(layout, grid, newMultipliers, multipliers.penalties(), barrier.value());
    }

    /** The cost's scale grows to that of all inputs together, while a virtual input still acts on one state. */
    private double leastPenalty() {
        return FIRST_PENALTY / task.inputs / task.inputs;
    }
}
