package org.gramsteer.internal.collocation;

import java.util.Optional;
import org.gramsteer.api.ProgressListener;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Feature;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.ocp.RelationTolerance;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Attempt;
import org.gramsteer.internal.verify.Failure;
import org.gramsteer.internal.verify.History;
import org.gramsteer.internal.verify.Violation;
import org.jspecify.annotations.Nullable;

/** One start of collocation. {@link #relax} goes as far as it takes to compare starts, and {@link #finish} to a verified control. */
public final class Collocation {
    /** The most states and inputs together for which a control can be finished: a step's work grows as their cube. */
    public static final int MAX_VARIABLES = 200;

    /** The most for which a rough path can still be had, for shooting to finish. */
    public static final int MAX_VARIABLES_ROUGHLY = 450;

    /** The most variables for five, four and three points. A high order needs few intervals, but its cube is in the work too. */
    private static final int[] MAX_VARIABLES_BY_ORDER = {8, 40, MAX_VARIABLES};

    /** The violation at which a path counts as found: its minimum is then known well enough to compare with others. */
    static final double FOUND = 1e-4;

    /** That at which shooting can take over a rough path. */
    private static final double ROUGHLY_FOUND = 3e-2;

    /** The errors in the equations that a finished grid may have, at high order and at low. The correction mends the rest. */
    private static final double EQUATION_ERROR = 1e-5;

    private static final double EQUATION_ERROR_AT_LOW_ORDER = 3e-4;

    /** The violation between the points that it may have: a third of what verification allows. */
    private static final double CONSTRAINT_ERROR = RelationTolerance.SHARE / 3;

    /** A misplaced corner leaves a jump, whose cube is its loss. A continuous control is held to this share of the loss. */
    private static final double CONTINUOUS_CORNERS = 1e-3;

    /** A smooth control's error, in control tolerances: small enough that users' quadratures of its samples keep six digits. */
    private static final double SMOOTH_ERROR = 2;

    /** A finished path's violation and barrier are this share of their tolerances, within what rounding allows. */
    private static final double MARGIN = 1e-2;

    private static final double[] LAST_VIOLATIONS = {1e-12, 1e-10};

    /** After a failed verification, the violation is lowered as far as this. A state that must stay at zero may need that. */
    private static final double ROUNDING = 1e-13;

    /** Restarts from a path that proved no answer, and tightenings of the grid by a factor after a failed verification, before a start gives up. */
    private static final int MAX_RESTARTS = 8;

    private static final int MAX_TIGHTENINGS = 3;
    private static final double TIGHTENING = 0.1;

    /** A path with cheap virtual inputs may run away, and only has to take shape: it gets four rounds. */
    private static final int LOOSE_STEPS = 4 * InnerIteration.MAX_STEPS;

    /** A start from an earlier answer that takes more steps than a usual first start has lost its way. */
    private static final int RESUMED_STEPS = 10 * InnerIteration.MAX_STEPS;

    /** The share of a state's size by which loose slack variables may move it. The barrier of a path that is just found leaves far less. */
    private static final double MAX_RELAXATION_GAP = 0.02;

    private final Task task;
    private final VariableLayout lastLayout;
    private final History history;
    private final PenaltyRounds rounds;

    /**
     * What came of finishing a start.
     *
     * @param attempt the verified control, unless the path proved far from feasible
     * @param isMinimum whether the second-order conditions hold
     */
    public record Finished(Relaxation relaxation, @Nullable Attempt attempt, boolean isMinimum) {
        /** Returns a later result of the same start, unless only this one has reached the target, or that is unsettled and no cheaper. */
        private Finished or(Finished later) {
            if (attempt == null || !attempt.reached() || later.attempt == null || later.attempt.converged()) {
                return later;
            }
            double cost = later.attempt.cost();
            return later.attempt.reached() && cost < attempt.cost() && !Attempt.isSameCost(cost, attempt.cost(), 0)
                    ? later
                    : this;
        }
    }

    private Collocation(Task task, LastIterate last, double shift, ProgressListener listener) {
        this.task = task;
        history = new History(listener);
        rounds = new PenaltyRounds(last.movedTo(task, shift), history);
        lastLayout = rounds.iterate().path().layout();
    }

    private Collocation(StartingPoint start, String title, ProgressListener listener) {
        task = start.formulation().task();
        history = new History(listener);
        lastLayout = VariableLayout.of(stages(task), start.formulation().functions());
        rounds = new PenaltyRounds(start, title, history);
    }

    /** Returns whether a problem is small enough for collocation to finish its control. */
    public static boolean canFinish(Task task) {
        return task.states + task.inputs <= MAX_VARIABLES;
    }

    /** Starts from a {@linkplain StartingPoint#seeded seed}, with the sizes of an earlier answer if there is one. */
    public static Collocation seeded(Task task, int seed, @Nullable KnownAnswer known, ProgressListener listener) {
        return new Collocation(StartingPoint.seeded(task, seed, known), "collocation from seed " + seed, listener);
    }

    /** Starts as seed 0 does, but with virtual inputs so cheap that they can hold the system against its own motion. */
    public static Collocation loose(Task task, ProgressListener listener) {
        return new Collocation(
                StartingPoint.loose(task.with(
                        task.settings.withMaxIterations(Math.min(task.settings.maxIterations(), LOOSE_STEPS)))),
                "collocation with cheap virtual inputs",
                listener);
    }

    /** Starts from an earlier solution. */
    public static Collocation following(Task task, OcpSolution earlier, ProgressListener listener) {
        return new Collocation(StartingPoint.following(task, earlier), "collocation from an earlier control", listener);
    }

    /** Starts where another start has ended, on a problem with other numbers, and that much earlier. It only has to {@link #finish}. */
    public static Collocation resumed(Task task, LastIterate last, double shift, ProgressListener listener) {
        Task alike = last.relaxedAlike(task);
        return new Collocation(
                alike.with(task.settings.withMaxIterations(Math.min(task.settings.maxIterations(), RESUMED_STEPS))),
                last,
                shift,
                listener);
    }

    /** Starts from the system's own motion, and keeps to such motions by {@link Rollout}s, unless errors grow too fast for that. */
    public static Optional<Collocation> rolledOut(Task task, @Nullable Piecewise control, ProgressListener listener) {
        return StartingPoint.rolledOut(task, control)
                .map(start -> new Collocation(start, "collocation by rollouts", listener))
                .filter(collocation -> collocation.rounds.iterate().rollsOut
                        && ErrorGrowth.along(collocation.rounds.iterate(), true) < Rollout.MAX_ERROR_GROWTH);
    }

    /** Returns a first control for rollouts that ends early, if the final time is free and may be very late. */
    public static Optional<Piecewise> briefControl(Task task) {
        return StartingPoint.brief(task);
    }

    /** Returns the number of points in each interval of a finished path. */
    static int stages(Task task) {
        int stages = Radau.MAX_STAGES;
        for (int most : MAX_VARIABLES_BY_ORDER) {
            stages -= task.states + task.inputs > most ? 1 : 0;
        }
        return stages;
    }

    /**
     * Raises the penalties until the path is feasible, roughly, or there is no use in going on.
     *
     * @param ceiling the cost above which the start is given up
     * @param known an earlier answer. If it is a minimum, and is no cheaper than the ceiling, the start is also given up near it
     */
    public Relaxation relax(double ceiling, @Nullable KnownAnswer known) {
        double found = canFinish(task) ? FOUND : ROUGHLY_FOUND;
        // An error in the equations shows in the cost only as its square.
        var grid = new Refinement.Tolerance(found / MARGIN, found / MARGIN, 10 * found, found);
        Piecewise states = known != null && known.cost() >= ceiling ? known.minimum() : null;
        Neighbourhood minimum = known == null || states == null
                ? null
                : new Neighbourhood(known.control(), states, known.cost(), rounds.iterate().scales);
        return rounds.run(new PenaltyRounds.Goal(found, found, grid, ceiling, minimum));
    }

    /** Returns whether the path is about a motion under the true rates too, as it is unless those were relaxed and the slacks are loose. */
    public boolean isTight() {
        return !task.rates.isRelaxed() || rounds.iterate().relaxationGap() < MAX_RELAXATION_GAP;
    }

    /** Returns where the start stands. After {@link #finish} has converged, that is its answer. */
    public LastIterate last() {
        return rounds.last();
    }

    /** Returns the cheapest motion that rollouts have found. It may be an answer even if the start has then failed. */
    public Optional<OcpSolution> cheapestMotion() {
        return rounds.cheapestMotion().map(path -> Subproblem.guess(task, path, new double[task.states], FOUND));
    }

    /** Goes on to the user's tolerances, leaves any saddle, and has the control verified. */
    public Finished finish() {
        rounds.changeOrder(lastLayout);
        Finished best = null;
        for (int restarts = 0, tightenings = 0; ; ) {
            Relaxation relaxation = rounds.run(goal(Math.pow(TIGHTENING, tightenings)));
            boolean feasible = relaxation.ending() == Relaxation.Ending.FEASIBLE;
            boolean minimum = feasible && rounds.iterate().solver.hasPositiveCurvature();
            if (feasible && !minimum && restarts++ < MAX_RESTARTS && rounds.leaveSaddle()) {
                continue;
            }
            if (!(relaxation.violation() <= FOUND) || relaxation.ending() == Relaxation.Ending.RUNAWAY) {
                return best == null ? new Finished(relaxation, null, false) : best;
            }
            Failure shortfall = feasible ? rounds.shortfall().orElse(null) : relaxation.shortfall();
            Attempt attempt = EndPointCorrection.run(rounds.iterate(), history, shortfall);
            var latest = new Finished(relaxation, attempt, minimum && attempt.converged());
            best = best == null ? latest : best.or(latest);
            Violation violation = attempt.verdict().violation();
            if (attempt.converged() || !feasible || attempt.verdict().isBeyondHelp()) {
                return best;
            }
            boolean resolved = !violation.holds()
                    && restarts++ < MAX_RESTARTS
                    && rounds.resolveViolationAt(
                            violation.time(), attempt.verdict().sizes());
            if (!resolved && (shortfall != null || tightenings++ == MAX_TIGHTENINGS)) {
                return best;
            }
        }
    }

    /** The control tolerance bounds the loss of cost, and at high order also the error of a smooth control. */
    private PenaltyRounds.Goal goal(double tightening) {
        double loss = Math.max(InnerIteration.STATIONARY, Math.min(FOUND, task.settings.controlTolerance()));
        boolean highOrder = stages(task) > 3;
        double violation =
                Math.max(LAST_VIOLATIONS[0], Math.min(LAST_VIOLATIONS[1], MARGIN * task.settings.tolerance()))
                        * tightening
                        * tightening;
        var grid = new Refinement.Tolerance(
                tightening * (highOrder ? EQUATION_ERROR : EQUATION_ERROR_AT_LOW_ORDER),
                Math.sqrt(tightening) * CONSTRAINT_ERROR,
                task.problem.hasOnly(Feature.OF_CONTINUOUS_CONTROL) ? CONTINUOUS_CORNERS * loss : loss,
                Math.min(loss / 10, highOrder ? Math.pow(SMOOTH_ERROR * loss, 2) : 1));
        return new PenaltyRounds.Goal(
                Math.max(ROUNDING, violation), MARGIN * loss, grid, Double.POSITIVE_INFINITY, null);
    }
}
