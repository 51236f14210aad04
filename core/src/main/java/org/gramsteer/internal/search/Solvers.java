package org.gramsteer.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.gramsteer.api.Method;
import org.gramsteer.api.ProgressListener;
import org.gramsteer.api.Route;
import org.gramsteer.internal.adjoint.GridDescent;
import org.gramsteer.internal.adjoint.GridStart;
import org.gramsteer.internal.collocation.Collocation;
import org.gramsteer.internal.collocation.KnownAnswer;
import org.gramsteer.internal.collocation.LastIterate;
import org.gramsteer.internal.collocation.Relaxation;
import org.gramsteer.internal.gramian.FactorizedGramian;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Feature;
import org.gramsteer.internal.ocp.Ocp;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.ocp.SummedCost;
import org.gramsteer.internal.shooting.Accelerated;
import org.gramsteer.internal.shooting.Continuation;
import org.gramsteer.internal.shooting.DampedRoute;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Attempt;
import org.jspecify.annotations.Nullable;

/**
 * Makes one start with one of the solvers. Several threads may do so at once.
 *
 * <p>Collocation and the descent lead to the least cost. The general map is then continued from that, and counts only if it
 * converges: until then its control is not the general map's, even if it reaches the target.
 */
final class Solvers {
    /** Up to this many states, collocation takes milliseconds. Beyond it the descent, which needs only sweeps, goes first. */
    static final int SMALL = Accelerated.SMALL;

    /** Up to this many states, further starts are made by collocation. */
    static final int MEDIUM = 40;

    /** About how far a path of low order is from the answer. */
    private static final double ROUGH_PATH = 1e-2;

    private final Task task;
    private final Task leastCost;
    private final ProgressListener listener;
    private @Nullable Function<Relaxation, List<Runnable>> meanwhile;

    Solvers(Task task, ProgressListener listener) {
        this.task = task;
        this.listener = listener;
        leastCost = task.settings.method() == Method.GENERAL
                ? task.with(task.settings.withMethod(Method.MINIMUM_ENERGY))
                : task;
    }

    /** Returns the same solvers for a variant of the problem. */
    Solvers of(Ocp variant) {
        return new Solvers(task.with(variant), listener);
    }

    /** Returns whether shooting has a form for a problem. */
    static boolean canShoot(Ocp problem) {
        return problem.hasOnly(Accelerated.FEATURES);
    }

    /** Returns whether collocation can lead to a control, by itself or with the descent's help. */
    static boolean canCollocate(Task task) {
        return task.states + task.inputs
                <= (canShoot(task.problem) ? Collocation.MAX_VARIABLES_ROUGHLY : Collocation.MAX_VARIABLES);
    }

    /** Returns whether every stationary control is a minimum. */
    static boolean isConvex(Ocp problem) {
        return problem.hasOnly(Feature.CONVEX);
    }

    /** Runs the accelerated iteration from a guess, for the method that was asked for. */
    Optional<Candidate> iterate(OcpSolution guess, @Nullable FactorizedGramian shared) {
        return Accelerated.tryFirst(task, guess, shared, listener)
                .map(attempt -> ofShooting(task, attempt, Route.DIRECT));
    }

    /** Runs the descent from u = 0 for seed 0, and otherwise from a random control of this root mean square. */
    Start descend(int seed, double strength) {
        OcpSolution guess = OcpSolution.zero(task.problem);
        var random = new SplittableRandom(seed);
        double[] values = guess.control().values();
        for (int n = 0; n < values.length && seed > 0; n++) {
            values[n] = strength * random.nextGaussian() * task.controls.unit(n % task.inputs);
        }
        return descend(guess);
    }

    Start descend(OcpSolution guess) {
        return finish(null, ofShooting(leastCost, DampedRoute.run(leastCost, guess, listener), Route.DAMPED));
    }

    /**
     * Runs collocation from a seed.
     *
     * @param known an earlier answer, if there is one
     * @param toBeat the path is only finished if it promises a lower cost than this
     */
    Start collocate(int seed, @Nullable KnownAnswer known, double toBeat) {
        return finish(relax(seed, known, toBeat), toBeat);
    }

    /** Runs it only as far as it takes to compare starts. */
    RoughPath relax(int seed, @Nullable KnownAnswer known, double toBeat) {
        return RoughPath.of(Collocation.seeded(leastCost, seed, known, listener), toBeat, known);
    }

    /** Does the same with cheap virtual inputs, which let the path follow the cost. */
    RoughPath relaxLoosely(@Nullable KnownAnswer known, double toBeat) {
        return RoughPath.of(Collocation.loose(leastCost, listener), toBeat, known);
    }

    /** Has the next feasible path finished side by side with some other work, which depends on that path. No other start may be running. */
    void whileFinishing(Function<Relaxation, List<Runnable>> work) {
        meanwhile = work;
    }

    /** Runs the descent on a grid. */
    Candidate descendOnGrid(GridStart start) {
        GridDescent.GridAnswer answer = GridDescent.run(task, start, listener);
        return Candidate.of(task.with(answer.model()), answer.attempt(), Route.DAMPED, false)
                .choosing(answer.model(), answer.iterate());
    }

    /** Runs collocation from an earlier solution. */
    Start collocate(OcpSolution earlier) {
        return collocate(Collocation.following(leastCost, earlier, listener), Double.POSITIVE_INFINITY);
    }

    /** Runs collocation from where it ended on a problem with other numbers. */
    Start resume(LastIterate last, double shift) {
        return finished(Collocation.resumed(leastCost, last, shift, listener));
    }

    /** Runs collocation by rollouts, if the system is small and stable enough for them. */
    Optional<Start> rollOut(@Nullable Piecewise control, double toBeat) {
        return !canRollOut(task)
                ? Optional.empty()
                : Collocation.rolledOut(leastCost, control, listener)
                        .map(start -> orMotion(collocate(start, toBeat), start));
    }

    /** A start that has failed may have passed a feasible motion, which is an answer unless it was on the way to no bound. */
    private Start orMotion(Start start, Collocation rollouts) {
        Relaxation relaxation = Objects.requireNonNull(start.relaxation());
        if ((start.minimum() != null && start.minimum().attempt().reached())
                || relaxation.ending() == Relaxation.Ending.RUNAWAY
                || task.settings.method() == Method.GENERAL) {
            return start;
        }
        return rollouts.cheapestMotion()
                .map(motion -> Attempt.of(task, motion).unsettled(relaxation.shortfall()))
                .filter(Attempt::reached)
                .map(attempt ->
                        new Start(relaxation, start.minimum(), Candidate.of(task, attempt, Route.RELAXED, false)))
                .orElse(start);
    }

    /** Runs it from the control of a loose path, if that promises to be cheaper. */
    Optional<Start> rollOutFrom(RoughPath loose, double toBeat) {
        return loose.promises(toBeat)
                ? rollOut(loose.relaxation().solution().get().control(), toBeat)
                : Optional.empty();
    }

    static boolean canRollOut(Task task) {
        return task.states <= MEDIUM && Collocation.canFinish(task);
    }

    private Start collocate(Collocation collocation, double toBeat) {
        return finish(RoughPath.of(collocation, toBeat, null), toBeat);
    }

    /** Finishes a path if it is about feasible, and promises a lower cost. */
    Start finish(RoughPath path, double toBeat) {
        Relaxation relaxation = path.relaxation();
        if (!path.isAboutFeasible() || !path.promises(toBeat)) {
            return new Start(relaxation, null, null);
        }
        if (!Collocation.canFinish(task)) {
            Attempt attempt =
                    DampedRoute.run(leastCost, relaxation.solution().get().withError(ROUGH_PATH), listener);
            return finish(relaxation, ofShooting(leastCost, attempt, Route.RELAXED));
        }
        if (meanwhile == null) {
            return finished(path.collocation());
        }
        var start = new AtomicReference<Start>();
        List<Runnable> jobs = new ArrayList<>(meanwhile.apply(relaxation));
        meanwhile = null;
        jobs.add(0, () -> start.set(finished(path.collocation())));
        task.backend.forEach(jobs.size(), job -> jobs.get(job).run());
        return Objects.requireNonNull(start.get());
    }

    private Start finished(Collocation collocation) {
        Collocation.Finished finished = collocation.finish();
        Attempt attempt = finished.attempt();
        return attempt == null
                ? new Start(finished.relaxation(), null, null)
                : finish(
                        finished.relaxation(),
                        Candidate.of(leastCost, attempt, Route.RELAXED, finished.isMinimum())
                                .endingAt(collocation.last()));
    }

    /** Shooting is verified in the open loop, so with feedback it is judged again, along the trajectory that this gave. */
    static Candidate ofShooting(Task task, Attempt attempt, Route route) {
        return Candidate.of(
                task, unlessCostIsUnresolved(task, attempt).underFeedback(task), route, isConvex(task.problem));
    }

    /** Sweeps see a cost over nodes only at their steps. If the verdict has found more between those, they minimised another. */
    private static Attempt unlessCostIsUnresolved(Task task, Attempt attempt) {
        SummedCost sum = task.cost.summed();
        Piecewise states = attempt.verdict().trajectory();
        if (sum == null || sum.formula().isPolynomial() || states == null || !attempt.converged()) {
            return attempt;
        }
        double seen = task.cost.quadratic(attempt.control().inputEnergy(), states::halfSquares)
                + task.terminal.penalty(states.at(task.horizon.span()))
                + sum.integral(task.backend, task.horizon, states.mesh().breaks(), states, attempt.control()::sample);
        return Attempt.isSameCost(attempt.cost(), seen, 0)
                ? attempt
                : attempt.unsettled(attempt.verdict().costDiffersFrom(seen));
    }

    private Start finish(@Nullable Relaxation relaxation, Candidate minimum) {
        if (task.settings.method() == Method.MINIMUM_ENERGY) {
            return new Start(relaxation, minimum, minimum);
        }
        if (!minimum.attempt().reached()) {
            return new Start(relaxation, minimum, null);
        }
        Attempt general = Continuation.run(task, minimum.attempt(), listener);
        return new Start(relaxation, minimum, general.converged() ? ofShooting(task, general, minimum.route()) : null);
    }
}
