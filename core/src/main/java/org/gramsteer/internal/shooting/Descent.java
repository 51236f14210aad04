package org.gramsteer.internal.shooting;

import java.util.Optional;
import org.gramsteer.api.Cause;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.gramian.GramianSolver;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.MethodOfMultipliers;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.ocp.PrimalDual;
import org.gramsteer.internal.sweep.Budget;
import org.gramsteer.internal.sweep.EvaluationBudget;
import org.gramsteer.internal.sweep.Regulator;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.sweep.Trajectory;
import org.gramsteer.internal.verify.Failure;
import org.gramsteer.internal.verify.History;
import org.gramsteer.spi.IntegrationException;
import org.jspecify.annotations.Nullable;

/**
 * Minimises the cost from anywhere, by steps that each lower an augmented Lagrangian, the cost plus
 * a {@link TerminalPenalty} (Nocedal and Wright 2006, chapter 17).
 *
 * <p>The direction is the accelerated iteration's own step with M + ε for M, which is the Gauss–Newton step.
 * {@link LimitedMemoryBfgs} corrects it, a {@link LineSearch} damps it, the {@link MethodOfMultipliers} drives the miss
 * to zero, and the feedback of a {@link ClosedLoop} is raised whenever the trajectory proves unstable. Where the states
 * dominate the cost, that feedback is the nodes' own optimal one, from a {@link NodeRiccati}, and preconditions the steps.
 */
final class Descent {
    /** The line search compares costs, so even its first sweeps need several good digits. */
    private static final double LOOSEST = 1e-7;

    /** Below this, rounding errors decide the comparisons. */
    private static final double TIGHTEST = 1e-13;

    /** Feedback does not reach the states that no input acts on, so it is raised only this often. */
    private static final int MAX_RAISES = 4;

    /** A Gramian whose chord steps leave more than this share of their error is computed again. */
    private static final double MAX_CHORD_ERROR = 0.2;

    /** The most iterations under one penalty and multiplier. */
    private static final int LONGEST_STAGE = 50;

    /** A stage ends once the control is about as near its minimum as the end point is to the target, and roughly there. */
    private static final double ERROR_PER_MISS = 3;

    private static final double STAGE_ERROR = 0.1;

    /** The merit falls by the square of the error, and the sweeps must show three digits of that. */
    private static final double MERIT_SHARE = 1e-3;

    /**
     * Preconditioned steps soon need no damping, and so no merit. Their sweeps are then this share of the error, which the gradient
     * needs. Following its square would triple the steps in the stiff closed loop.
     */
    private static final double GRADIENT_SHARE = 1e-4;

    /** The nodes' Riccati equations are solved again once the control has moved by this share of its size. */
    private static final double MAX_PRECONDITIONER_DISTANCE = 0.5;

    /** The iterations within which the miss must halve, until it is so small that only the cost is left to settle. */
    private static final int PATIENCE = 100;

    private static final double HANDOVER_MISS = 1e-5;

    /**
     * A guess with a multiplier starts at the inverse of its error for a penalty parameter, but at no more than this. So does a linear
     * problem, whose steps need no damping.
     */
    private static final double HIGHEST_FIRST_PARAMETER = 1e4;

    /** How finely the open-loop control is resolved once it has settled, and otherwise. */
    private static final double FINE = 1e-10;

    private static final double COARSE = 1e-6;

    private final Task task;
    private final History history;
    private final Patience patience;
    private final LimitedMemoryBfgs curvature = new LimitedMemoryBfgs();
    private final LocalInfeasibility infeasibility = new LocalInfeasibility();
    private final Settling settling = new Settling();
    private final MethodOfMultipliers stages;
    private final GramianSolver gramian;
    private ClosedLoop loop;
    private LineSearch search;
    private Trajectory trajectory;
    private double integratedAt = LOOSEST;
    private TerminalPenalty penalty;
    private double[] multiplier;
    private boolean stale = true;
    private Piecewise preconditionedAt;
    private int raises;
    private int stageLength;
    private double leastMiss = Double.POSITIVE_INFINITY;

    /** How small the terms of w are that still matter. It sets the tolerances. */
    private double level = 1;

    private Descent(Task task, OcpSolution guess, StabilizedTrajectory start, Patience patience, History history) {
        this.task = task;
        this.patience = patience;
        this.history = history;
        loop = start.loop();
        trajectory = start.trajectory();
        preconditionedAt = trajectory.control.smooth();
        search = new LineSearch(loop);
        gramian = new GramianSolver(task, null, () -> patience.affordsGramian(leastMiss));
        multiplier = guess.multiplier();
        double error = Vectors.largest(multiplier) > 0 ? Math.min(1, guess.error()) : 1;
        double parameter = GramianSolver.isLinear(task) ? Double.POSITIVE_INFINITY : 1 / error;
        stages = new MethodOfMultipliers(1, Math.min(HIGHEST_FIRST_PARAMETER, parameter));
        stages.update(new double[] {error}, Double.NaN, 0);
        penalty = firstPenalty();
    }

    /**
     * Where a descent ended.
     *
     * @param failure why that is no minimum on the target, unless it is
     * @param near whether it is so near one that the accelerated iteration may finish
     * @param cost the whole cost under the nodes' optimal feedback, or NaN if that was not in use
     * @param path the states of a minimum, if a decentralized law may have to hold them
     */
    record DescentEnd(
            OcpSolution solution,
            @Nullable Failure failure,
            boolean near,
            double cost,
            @Nullable Piecewise path) {}

    /** Descends from the guess, or from another start if there is one and it costs less. Returns null if it cannot begin. */
    static @Nullable DescentEnd run(Task unbounded, OcpSolution guess, Optional<OcpSolution> other, History history) {
        var evaluations = new EvaluationBudget(unbounded);
        Task task = unbounded.with(evaluations);
        Optional<StabilizedTrajectory> start = StabilizedTrajectory.of(task, guess, LOOSEST);
        if (start.isEmpty()) {
            return null;
        }
        if (other.isPresent()) {
            start = Optional.of(start.get().orCheaper(task, other.get(), LOOSEST));
        }
        Descent descent;
        try {
            descent = new Descent(task, guess, start.get(), new Patience(task, evaluations, PATIENCE), history);
        } catch (IntegrationException e) {
            start.get().close();
            return null;
        }
        Failure failure = descent.descend();
        boolean near = failure == null || (failure.cause() == Cause.STALLED && descent.miss() <= HANDOVER_MISS);
        double cost = descent.preconditionedCost();
        Piecewise path =
                failure == null && Regulator.isDecentralized(task.problem) ? descent.trajectory.path.tabulate() : null;
        return new DescentEnd(descent.end(near ? FINE : COARSE), failure, near, cost, path);
    }

    /** Returns why it ended short of a minimum that reaches the target, if it did. */
    private @Nullable Failure descend() {
        try {
            return iterate();
        } catch (IntegrationException e) {
            return stalled();
        } catch (Budget.Exhausted e) {
            return Failure.timeLimit();
        }
    }

    private @Nullable Failure iterate() {
        double goal = task.settings.tolerance() / 2;
        for (int iteration = 0; iteration < task.settings.maxIterations(); iteration++) {
            record();
            if (stages.isInfeasible() || (patience.isSpent() && leastMiss > HANDOVER_MISS)) {
                return stalled();
            }
            if (task.inputSet.isLimited() && iteration > 0 && isOffTarget() && infeasibility.holds(trajectory)) {
                return Failure.of(
                        Cause.LIMITS_TOO_TIGHT,
                        "The inputs' limits seem too tight: no change within them comes much closer.");
            }
            precondition(iteration == 0);
            boolean fresh = stale;
            if (stale) {
                refresh(iteration == 0);
            }
            PrimalDual step = gaussNewtonStep();
            double error = error(step);
            if (miss() <= goal && error <= task.settings.controlTolerance() / 2) {
                return null;
            }
            if (hasSettled(error)) {
                return stalled();
            }
            boolean stuck = !advance(step) && !curvature.clear() && fresh;
            if (stuck && miss() <= goal) {
                return stalled();
            }

            if (stuck || ++stageLength > LONGEST_STAGE || error < Math.min(STAGE_ERROR, ERROR_PER_MISS * miss())) {
                nextStage(goal);
            }
        }
        return Failure.iterationLimit(task.settings.maxIterations());
    }

    private void record() {
        var control = new Control(task.inputSet, loop.openLoop(trajectory, 1));
        history.add(control, Vectors.norm(task.terminal.miss(trajectory.end)));
        boolean halved = miss() <= Math.max(HANDOVER_MISS, leastMiss / 2);
        leastMiss = halved ? Math.min(leastMiss, miss()) : leastMiss;
        patience.count(halved);
    }

    /** Returns whether the descent has been on target for long, with neither its error halving nor its cost falling. */
    private boolean hasSettled(double error) {
        if (miss() > HANDOVER_MISS) {
            settling.restart();
        }
        return settling.isOver(Math.max(error, miss()), loop.cost(trajectory), loop.quadraticCost(trajectory));
    }

    /** Updates λ by (M + ε)⁻¹(ε μ − ε λ − DF r), for the control law's residual r, and returns (r + DF*δλ, λ − μ). */
    private PrimalDual gaussNewtonStep() {
        double[] estimate = penalty.estimate(trajectory);
        Piecewise residual = loop.residual(trajectory, multiplier, level, gramian.leastGain());
        double[] defect = penalty.timesRidge(Vectors.plus(estimate, -1, multiplier));
        double[] moved = loop.differential(trajectory, residual, gramian.tolerance());
        double[] change = gramian.solve(trajectory, Vectors.plus(defect, -1, moved));
        multiplier = Vectors.plus(multiplier, 1, change);
        Piecewise control = residual.plus(1, loop.adjoint(trajectory, change, residual, gramian.tolerance()));
        return new PrimalDual(control, Vectors.plus(multiplier, -1, estimate));
    }

    /** Returns a step's length relative to the root of twice the merit, and tightens the sweeps to suit. */
    private double error(PrimalDual step) {
        PrimalDual point = penalty.at(trajectory);
        double length = penalty.norm(step);
        if (!Double.isFinite(length)) {
            throw new IntegrationException("the step has no finite value", 0);
        }
        double size =
                Math.max(length, Math.sqrt(2 * loop.quadraticCost(trajectory) + penalty.square(point.multiplier())));
        double error = length == 0 ? 0 : length / size;
        double share = size >= penalty.norm(point) ? 1 : size / penalty.norm(point);
        level = Math.min(level, Math.max(error, miss()) * share);
        return error;
    }

    private boolean advance(PrimalDual step) {
        PrimalDual point = penalty.at(trajectory);
        curvature.visit(point, step);
        PrimalDual direction = curvature.apply(step, (a, b) -> penalty.dot(a, b, point.control()));

        double share = Math.max(MERIT_SHARE * level, loop.isPreconditioned() ? GRADIENT_SHARE : 0);
        double tolerance = Math.max(TIGHTEST, Math.min(LOOSEST, share * level));
        var base = new LineSearch.Base(trajectory, penalty, gramian, tolerance, integratedAt);
        Trajectory next = search.search(base, direction, penalty.dot(direction, step, point.control()));
        stale = next == null || search.nonlinearity() > MAX_CHORD_ERROR;
        if (next != null) {
            moveTo(next, tolerance);
        }
        return next != null;
    }

    private void nextStage(double goal) {
        boolean raised = stages.update(new double[] {miss()}, loop.quadraticCost(trajectory), goal);
        penalty = penalty.next(stages.penalties()[0], multiplier);
        stageLength = 0;
        curvature.interrupt();
        if (raised) {
            curvature.clear();
            search = new LineSearch(loop);
            stale = true;
        }
    }

    private TerminalPenalty firstPenalty() {
        return TerminalPenalty.first(loop, trajectory).next(stages.penalties()[0], multiplier);
    }

    /** Computes the Gramian, after changing the variable w for as long as that makes the trajectory more stable. */
    private void refresh(boolean atStart) {
        while (raises < MAX_RAISES && !loop.isPreconditioned()) {
            Optional<StabilizedTrajectory> steadier =
                    new StabilizedTrajectory(loop, trajectory).steadier(task, LOOSEST);
            if (steadier.isEmpty()) {
                break;
            }
            raises++;
            changeVariable(steadier.get());
            penalty = atStart ? firstPenalty() : penalty;
        }
        gramian.refresh(trajectory, penalty.ridge());
    }

    /** Solves the nodes' Riccati equations at the start, and again whenever the control has moved far from where they were solved. */
    private void precondition(boolean atStart) {
        if (atStart || (!GramianSolver.isLinear(task) && hasMovedFar())) {
            new StabilizedTrajectory(loop, trajectory)
                    .preconditioned(task, LOOSEST)
                    .ifPresent(next -> {
                        changeVariable(next);
                        penalty = atStart ? firstPenalty() : penalty;
                    });
            preconditionedAt = trajectory.control.smooth();
        }
    }

    private boolean hasMovedFar() {
        double distance = task.controls.norm(trajectory.control.smooth().plus(-1, preconditionedAt));
        return distance > MAX_PRECONDITIONER_DISTANCE * Math.sqrt(2 * loop.quadraticCost(trajectory));
    }

    private void changeVariable(StabilizedTrajectory next) {
        moveTo(next.trajectory(), LOOSEST);
        loop.close();
        loop = next.loop();
        search = new LineSearch(loop);
        curvature.clear();
        gramian.close();
        stale = true;
    }

    private void moveTo(Trajectory next, double tolerance) {
        trajectory.close();
        trajectory = next;
        integratedAt = tolerance;
    }

    private boolean isOffTarget() {
        return trajectory.sizes.relative(task.terminal.miss(trajectory.end))
                > Math.max(HANDOVER_MISS, task.settings.tolerance());
    }

    private double miss() {
        return trajectory.sizes.relative(task.terminal.residual(trajectory.end, penalty.estimate(trajectory)));
    }

    /** Returns the whole cost under the nodes' optimal feedback, or NaN if that is not in use. */
    private double preconditionedCost() {
        return loop.isPreconditioned() ? loop.cost(trajectory) + task.terminal.penalty(trajectory.end) : Double.NaN;
    }

    private Failure stalled() {
        return Failure.of(
                Cause.STALLED,
                "Damped steps stopped coming closer after %d iterations.%s",
                history.iterations(),
                task.inputs < task.states ? " Driving more states may help." : "");
    }

    /** Returns the last iterate in the open loop, and releases the rest. */
    private OcpSolution end(double resolution) {
        try (ClosedLoop last = loop;
                Trajectory reached = trajectory;
                gramian) {
            return new OcpSolution(last.openLoop(reached, resolution), multiplier, reached.sizes, 0);
        }
    }
}
