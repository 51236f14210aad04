package org.gramsteer.internal.search;

import java.util.List;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Guess;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Route;
import org.gramsteer.internal.adjoint.GridIterate;
import org.gramsteer.internal.collocation.LastIterate;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.Sampler;
import org.gramsteer.internal.ocp.Ocp;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.ocp.Timeline;
import org.gramsteer.internal.sweep.Task;

/**
 * The last answer of a prepared problem that reached its target: in the terms of its model, and as the user's result.
 *
 * @param shift how much earlier it is to be moved
 */
record EarlierAnswer(Ocp model, Candidate answer, Result result, double shift) {
    /** A control that is not shifted is kept to this share of its size. One that is has a corner where it used to end. */
    private static final double FIT = 1e-7;
    /** Returns it with a further shift. Those of solves that have missed add up. */
    EarlierAnswer movedBy(double further) {
        return new EarlierAnswer(model, answer, result, shift + further);
    }

    /** Returns whether a model with other numbers can go on from it. If not, only the answer in the user's terms can serve, as a guess. */
    boolean suits(Task task) {
        if (task.problem.nodes() != null || model.nodes() != null) {
            return task.problem.nodes() != null && answer.onGrid() != null;
        }
        LastIterate last = answer.last();
        Timeline timeline = model.knots().timeline();
        boolean keepsTime =
                timeline.speedInput() < 0 && timeline.segments().stream().noneMatch(Timeline.Segment::isPause);
        return last != null ? (shift == 0 || keepsTime) && last.suits(task) : Solvers.canShoot(task.problem);
    }

    /** Makes one start from it, with the solver that has found it. */
    void resume(Task task, Solvers solvers, Multistart starts) {
        LastIterate last = answer.last();

        GridIterate onGrid = answer.onGrid();
        if (onGrid != null) {
            starts.add(Start.of(solvers.descendOnGrid(onGrid.moved(task, shift))));
        } else if (last != null) {
            starts.add(solvers.resume(last, shift));
        } else if (answer.route() == Route.DIRECT) {
            new DirectAttempt(task, solvers, starts).run(moved(task), true, null);
        } else {
            starts.add(solvers.descend(moved(task)));
        }
    }

    /** Returns it as a guess for another problem. Where it is moved past its end, it stays as it is there. */
    Guess asGuess(Problem changed) {
        double from = result.problem().startTime();
        double end = result.endTime();
        double earlier = Math.min(shift, Math.nextDown(end - from));
        double lag = from + earlier - changed.startTime();
        if (lag == 0 && earlier == 0) {
            return Guess.of(result);
        }
        boolean recedes = earlier > 0 && changed.earliestEndTime() == changed.endTime();
        List<Double> ends = Guess.of(result).endTimes().stream()
                .map(time -> Math.max(changed.startTime(), time - lag))
                .toList();
        return Guess.none()
                .withControl(t -> result.control().at(Math.max(from, Math.min(end, t + lag))))
                .withTrajectory(t -> result.trajectory().at(Math.max(from, Math.min(end, t + lag))))
                .withEndTimes(recedes || ends.get(ends.size() - 1) <= changed.startTime() ? List.of() : ends)
                .withUnknowns(result.unknowns());
    }

    /** The control is fitted anew, so that its mesh does not keep what former answers needed. */
    private OcpSolution moved(Task task) {
        OcpSolution solution = answer.attempt().solution();
        double span = model.horizon().span();
        double stretch = shift == 0 ? span / task.horizon.span() : 1;
        Curve moved = t -> solution.control().at(Math.min(span, shift + stretch * t));
        Piecewise control = task.controls.fit(
                Sampler.of(moved, task.inputs), Mesh.over(task.horizon.jumps()), shift == 0 ? FIT : OcpSolution.NEAR);
        return new OcpSolution(control, solution.multiplier(), solution.sizes(), OcpSolution.NEAR / 2);
    }
}
