package org.gramsteer.internal.collocation;

import static org.gramsteer.internal.collocation.PenaltyRounds.NEARLY_FEASIBLE;

import org.gramsteer.internal.IterationLog;
import org.gramsteer.internal.nlp.InteriorPoint;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.History;
import org.jspecify.annotations.Nullable;

/** The {@link InteriorPoint} steps of each of the {@link PenaltyRounds}, which minimise the augmented Lagrangian at fixed parameters. */
final class InnerIteration {
    /** A round ends after this many steps, so that a coarse grid is not exploited for long. */
    static final int MAX_STEPS = 15;

    /** Gauss–Newton steps never quite settle. Once a rough path has taken shape, this many make a round. */
    private static final int MAX_ROUGH_STEPS = 6;

    /** A round has settled once the merit can fall by less than this share of what the next update will change it by. */
    static final double TOLERANCE = 0.08;

    /** Once the steps are Newton's, this multiple is enough, as in a path-following method (Wächter and Biegler 2006). */
    private static final double CONVERGING_TOLERANCE = 3;

    /** So is a step that has cut the violation to this share. */
    private static final double SUPERLINEAR = 0.01;

    /** The merit's decrease that counts as none, as a share of the objective. The control is then good to its root. */
    static final double STATIONARY = 1e-12;

    /** A round of rollouts ends once the cost has fallen by this many times its scale, so that the sizes can follow. */
    private static final double MAX_FALL = 30;

    /** How a round's steps have ended. */
    enum RoundEnding {
        /** They were used up. */
        UNSETTLED,
        /** Newton's method has taken hold, so the parameters can move on, and the next round make up the rest. */
        CONVERGING,
        /** They have come to a minimum. */
        SETTLED,
        /** They have come near a known answer. */
        KNOWN
    }

    final IterationLog log;
    private final History history;
    private final BarrierParameter barrier;
    private final WorkAllowance allowance;

    /** Whether the problem is too large for more than a rough path, by Gauss–Newton steps. */
    final boolean rough;

    private int shortSteps;

    InnerIteration(Task task, String title, History history, BarrierParameter barrier, WorkAllowance allowance) {
        this.history = history;
        this.barrier = barrier;
        this.allowance = allowance;
        rough = !Collocation.canFinish(task);
        log = new IterationLog(title, "intervals", "objective", "violation", "penalty", "barrier", "damping", "step");
    }

    /** Returns how many of the first round's steps were less than half of Newton's. */
    int shortSteps() {
        return shortSteps;
    }

    /** Takes one round's steps. The penalty is only for the log. */
    RoundEnding minimize(Subproblem at, double penalty, @Nullable Neighbourhood known) {
        InteriorPoint solver = at.solver;
        for (int count = 0; count < (rough ? MAX_ROUGH_STEPS : MAX_STEPS) && !allowance.isSpent(at); count++) {
            at.task.budget.check();
            DiscretePath from = at.path();
            int factorizations = solver.factorizations();
            double before = at.violation();
            double remaining = solver.step(curvature(before));
            double ahead = solver.stepLength() * (at.dualGain() + barrier.gap(at));
            boolean settled = remaining <= TOLERANCE * ahead + STATIONARY * at.scales.objective();
            // Where the inputs act only at second order, Gauss–Newton steps settle on a saddle of the violation.
            settled = settled && (rough || solver.wasExact() || !solver.escape());
            shortSteps += count == allowance.steps() && solver.stepLength() < 0.5 ? 1 : 0;
            allowance.countStep(at, solver.factorizations() - factorizations);
            record(at, from, penalty);
            if (known != null && known.contains(at.path(), at.violation(), at.costEstimate() - barrier.gap(at))) {
                return RoundEnding.KNOWN;
            }
            if (settled || solver.objective() < -(at.rollsOut ? MAX_FALL : PenaltyRounds.RUNAWAY) * at.scales.cost()) {
                return settled || !at.rollsOut ? RoundEnding.SETTLED : RoundEnding.UNSETTLED;
            }
            boolean superlinear = before < NEARLY_FEASIBLE && at.violation() < SUPERLINEAR * before;
            if (solver.wasNewtonStep()
                    && at.violation() < NEARLY_FEASIBLE
                    && (superlinear || remaining <= CONVERGING_TOLERANCE * ahead)) {
                return RoundEnding.CONVERGING;
            }
        }
        return rough && allowance.steps() > MAX_STEPS ? RoundEnding.SETTLED : RoundEnding.UNSETTLED;
    }

    private InteriorPoint.Curvature curvature(double violation) {
        if (rough) {
            return InteriorPoint.Curvature.CONVEX;
        }
        return violation < NEARLY_FEASIBLE ? InteriorPoint.Curvature.EXACT : InteriorPoint.Curvature.EXACT_IF_DEFINITE;
    }

    /** The log shows the damping of a step with only the convex terms as negative. */
    private void record(Subproblem at, DiscretePath from, double penalty) {
        if (log.enabled()) {
            log.row(
                    allowance.steps(),
                    at.path().grid().intervals(),
                    at.solver.objective(),
                    at.violation(),
                    penalty,
                    barrier.gap(at),
                    at.solver.damping() * (at.solver.wasExact() ? 1 : -1),
                    at.solver.stepLength());
        }
        history.add(
                at.violation(),
                at.path().inputDistance(from, at.task.inputs),
                at.path().energy(at.task.inputs));
    }
}
