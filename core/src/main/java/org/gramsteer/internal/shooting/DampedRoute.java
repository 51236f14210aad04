package org.gramsteer.internal.shooting;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gramsteer.api.Cause;
import org.gramsteer.api.ProgressListener;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Attempt;
import org.gramsteer.internal.verify.Failure;
import org.gramsteer.internal.verify.History;
import org.gramsteer.internal.verify.Verdict;
import org.gramsteer.internal.verify.Verifier;

/** The damped route: a {@link Descent} from a suitable start, whose control is then corrected in the open loop and judged. */
public final class DampedRoute {
    private DampedRoute() {}

    /**
     * Descends from a guess, then corrects the end point in the open loop and has the control judged. Unless the
     * integration itself fails, the only causes that it names are a stall, too much sensitivity, the inputs' limits and the user's.
     */
    public static Attempt run(Task task, OcpSolution guess, ProgressListener listener) {
        var history = new History("damped descent", listener);
        OptionalDouble rate = NodeRiccati.dominantRate(task, guess);
        if (rate.isEmpty()) {
            return run(task, guess, Optional.empty(), history);
        }
        return task.inputSet.isLimited()
                ? trackWithinLimits(task, guess, rate.getAsDouble(), history)
                : run(task, guess, SpeedGradientLaw.beside(task, guess, rate.getAsDouble()), history);
    }

    /** Feedback cannot precondition inputs that have limits, so the answer without those is found first. */
    private static Attempt trackWithinLimits(Task task, OcpSolution guess, double rate, History history) {
        Task unlimited = task.with(task.problem.withoutInputLimits());
        Attempt free = run(unlimited, guess, SpeedGradientLaw.beside(unlimited, guess, rate), history);
        if (free.endedBy(Cause.TIME_LIMIT) || free.endedBy(Cause.ITERATION_LIMIT)) {
            return giveUp(task, free.solution(), Objects.requireNonNull(free.failure()), history);
        }
        OcpSolution start = free.reached()
                ? new OcpSolution(
                        free.control().smooth(),
                        free.multiplier(),
                        free.verdict().sizes(),
                        0)
                : guess;
        if (free.converged() && isWithin(task, start.control())) {
            return Accelerated.polish(task, start, history);
        }
        if (task.terminal.targeted().length > 0) {
            return run(task, start, Optional.empty(), history);
        }
        List<OcpSolution> starts =
                List.of(start, SpeedGradientLaw.beside(task, guess, rate).orElse(guess));
        return ActiveSetDescent.run(task, starts, history)
                .map(end -> conclude(task, end, history))
                .orElseGet(() -> Attempt.of(task, guess));
    }

    private static Attempt conclude(Task task, ActiveSetDescent.ActiveSetResult end, History history) {
        Failure failure = end.failure();
        if (failure != null) {
            return giveUp(task, end.solution(), failure, history);
        }
        return end.converged()
                ? Accelerated.polish(task, end.solution(), history)
                : run(task, end.solution(), Optional.empty(), history);
    }

    private static boolean isWithin(Task task, Piecewise control) {
        double[] values = control.values();
        return IntStream.range(0, values.length).allMatch(at -> task.inputSet.isFree(at % task.inputs, values[at]));
    }

    private static Attempt run(Task task, OcpSolution guess, Optional<OcpSolution> other, History history) {
        Descent.DescentEnd outcome = Descent.run(task, guess, other, history);
        if (outcome == null) {
            return Attempt.of(task, guess);
        }
        OcpSolution end = outcome.solution();
        Failure failure = outcome.failure();
        if (failure != null) {
            return outcome.near() ? resume(task, end, failure, history) : giveUp(task, end, failure, history);
        }
        Attempt open = polish(task, end, outcome.cost(), history);
        Piecewise path = outcome.path();
        return path != null && open.endedBy(Cause.TOO_SENSITIVE) ? open.orHeldOn(task, end, path) : open;
    }

    /**
     * Near the target, the merit's changes may be lost in its errors, and the accelerated iteration compares no merits. But unless it
     * converges, it may for that reason end at a higher cost than it started from.
     */
    private static Attempt resume(Task task, OcpSolution end, Failure failure, History history) {
        Attempt resumed = Accelerated.resume(task, end, history);
        if (resumed.reached() && resumed.converged()) {
            return resumed;
        }
        Attempt own = giveUp(task, end, failure, history);
        return resumed.reached() && !(own.reached() && own.cost() < resumed.cost()) ? resumed : own;
    }

    /** Without a target to miss, an open loop that leaves the path shows only in a higher cost than the closed loop's. */
    private static Attempt polish(Task task, OcpSolution end, double closedLoopCost, History history) {
        Attempt polished = Accelerated.polish(task, end, history);
        Failure unstable = Failure.of(
                Cause.TOO_SENSITIVE,
                "The cheapest path that was found is so unstable that only feedback keeps the system on it.");
        if (!polished.reached()) {
            return polished.endedBy(Cause.STALLED) ? polished.explainedBy(unstable) : polished;
        }
        boolean dearer = polished.cost() > closedLoopCost && !Attempt.isSameCost(polished.cost(), closedLoopCost, 0);
        return dearer ? polished.unsettled(unstable) : polished;
    }

    private static Attempt giveUp(Task task, OcpSolution end, Failure failure, History history) {
        var control = new Control(task.inputSet, end.control());
        Verdict verdict = Verifier.judge(task, control, end.sizes());
        history.add(control, verdict.endpointError());
        boolean broken = failure.cause() == Cause.STALLED && verdict.failure() != null;
        return new Attempt(verdict, end.multiplier(), history.iterates(), false, broken ? verdict.failure() : failure);
    }
}
