package org.gramsteer.internal.verify;

import java.util.Objects;
import java.util.stream.Stream;
import org.gramsteer.api.Cause;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.network.NodeProblem;
import org.gramsteer.internal.network.NodeRelation;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.Feature;
import org.gramsteer.internal.ocp.Motion;
import org.gramsteer.internal.ocp.RelationTolerance;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Accuracy;
import org.gramsteer.internal.sweep.Budget;
import org.gramsteer.internal.sweep.Delays;
import org.gramsteer.internal.sweep.Regulator;
import org.gramsteer.internal.sweep.RiccatiEscape;
import org.gramsteer.internal.sweep.StepSizeHistory;
import org.gramsteer.internal.sweep.SweepSolution;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.sweep.Trajectory;
import org.gramsteer.spi.IntegrationException;
import org.jspecify.annotations.Nullable;

/**
 * Judges a control by a fresh integration. Nothing else decides whether a target was reached, or what a control costs.
 *
 * <p>The integration is far tighter than the tolerance, whatever the user has set for the sweeps. A control only counts as an answer
 * if two estimates with different steps are in {@link Agreement}, so closely that the tighter one's error cannot matter, and if an
 * {@link Inspection} of the tighter one finds every relation kept.
 */
public final class Verifier {

    /** What rounding errors add up to over some hundreds of steps, relative to a state's size. */
    static final double ROUNDING = 4e-15;

    /** The first integration's tolerance, as a share of the one to be met or of the default, whichever is tighter. */
    private static final double MARGIN = 1e-3;

    /** It is also this many times as tight as the integration that it checks, and so takes other steps. */
    private static final double TIGHTER = 20;

    /** The factor on the tolerance while the end point is in doubt. */
    private static final double TIGHTENING = 1e-2;

    /** The tightest tolerance that leaves room for a second, tighter integration. */
    private static final double SECOND_OPINION = 10 * Accuracy.TIGHTEST;

    /** The first step is this odd share of the horizon, so that no earlier integration's steps are repeated. */
    private static final double FIRST_STEP = 1 / 13.0;

    /**
     * A short piece of a control takes one step at any tolerance, so two integrations would share that step's error. The later
     * ones cut each piece at this odd share.
     */
    private static final double CUT = 0.382;

    /** The errors of some hundreds of steps add up to about this many times their tolerance. */
    private static final double ACCUMULATION = 20;

    /** Where only a cost is asked of equations with delays, two grids agree this well. The finer is then good to six digits. */
    private static final double DELAYED_COST_TOLERANCE = 3e-6;

    private final Task task;
    private final Control control;
    private final @Nullable Regulator regulator;

    /**
     * What is known before the first integration.
     *
     * @param end an earlier estimate of x(T), if there is one
     * @param tolerance that of the integration which gave it, or 1
     * @param growth by how much errors grow on the way, or NaN if that is not known
     * @param fitted whether the control was fitted to a first integration, whose steps would then tell nothing new
     */
    private record Prior(double @Nullable [] end, double tolerance, double growth, boolean fitted) {
        static final Prior NONE = new Prior(null, 1, Double.NaN, false);

        /** Leaves room for a second integration wherever the first may not settle the matter. */
        double firstTolerance(double goal) {
            double first = Math.min(MARGIN * Math.min(goal, RelationTolerance.DEFAULT_TOLERANCE), tolerance / TIGHTER);
            double roomy = TIGHTER * SECOND_OPINION;
            first = growth > 0 ? Math.min(first, Math.max(roomy, toleranceFor(goal, growth))) : first;
            return fitted ? TIGHTENING * Math.max(first, roomy) : end == null ? Math.max(first, roomy) : first;
        }
    }

    private Verifier(Task task, Control control, @Nullable Regulator regulator) {
        this.task = task.withGrace();
        this.control = control;
        this.regulator = regulator;
    }

    /** Judges a control of which nothing is known but about how large its states are. */
    public static Verdict judge(Task task, Control control, StateSizes expected) {
        return new Verifier(task, control, null).judge(expected, Prior.NONE);
    }

    /** Judges the control of a trajectory that an iteration integrated at the given tolerance. */
    public static Verdict judge(Trajectory trajectory, double tolerance) {
        // At the tightest tolerance a second integration would repeat the steps, whose rounding the iteration has
        // fitted.
        Prior prior = tolerance < SECOND_OPINION ? Prior.NONE : new Prior(trajectory.end, tolerance, Double.NaN, false);
        return new Verifier(trajectory.task, trajectory.control, null).judge(trajectory.sizes, prior);
    }

    /**
     * Judges the control of a path that was never integrated.
     *
     * @param end the path's end, unless it has relations at knots too
     * @param growth by how much errors grow along the path
     */
    public static Verdict judgePath(
            Task task, Control control, StateSizes expected, double @Nullable [] end, double growth) {
        return new Verifier(task, control, null).judge(expected, new Prior(end, 1, growth, false));
    }

    /**
     * Judges such a control after it was corrected by the miss of an earlier verdict. That integration, with the correction, expects it
     * to end where the path does. So this one is its second opinion at once.
     */
    public static Verdict judgeCorrected(
            Task task, Control control, StateSizes expected, double @Nullable [] end, double growth) {
        return new Verifier(task, control, null).judge(expected, new Prior(end, 1, growth, end != null));
    }

    /**
     * Judges the regulator along a control and its nominal states. If it has to correct the control, the two do not belong together,
     * and nobody could rebuild that loop from an answer's tables. The loop's own motion then takes their place, and is judged anew.
     */
    public static Verdict judgeClosedLoop(Task timed, Control control, Piecewise nominal, StateSizes expected) {
        Task task = timed.withGrace();
        try {
            Regulator regulator = Regulator.along(task, control, nominal);
            Verdict verdict = new Verifier(task, control, regulator).judge(expected, Prior.NONE);
            Piecewise states = verdict.trajectory();
            if (states == null || !Double.isFinite(verdict.endpointError())) {
                return verdict;
            }
            Piecewise applied = regulator.inputsAlong(states);
            Piecewise correction = applied.plus(
                    -1,
                    new Piecewise(applied.mesh(), control.sample(applied.mesh().insideNodes())));
            if (task.controls.norm(correction) <= RelationTolerance.SHARE * task.controls.norm(applied)) {
                return verdict;
            }
            var corrected = new Control(task.inputSet, applied);
            return new Verifier(task, corrected, Regulator.along(task, corrected, states))
                    .judge(verdict.sizes(), Prior.NONE);
        } catch (RiccatiEscape e) {
            return judge(task, control, expected).rejected(new Failure(Cause.RICCATI_ESCAPED, e.getMessage()));
        } catch (Budget.Exhausted e) {
            return new Verifier(task, control, null).outOfTime();
        }
    }

    /** Returns the tolerance at which an integration's errors, once they have grown by a factor, leave room within a goal. */
    public static double toleranceFor(double goal, double growth) {
        return goal / growth / ACCUMULATION / 2;
    }

    /** Returns how far an integration at a tolerance may be off, once its errors have grown by a factor. */
    public static double expectedError(double tolerance, double growth) {
        return ACCUMULATION * growth * tolerance;
    }

    /** Returns whether errors that grow by a factor could leave rounding alone beyond a tolerance. */
    public static boolean magnifies(double amplification, double goal) {
        return amplification * ROUNDING > goal;
    }

    static Failure tooSensitive(double doubt) {
        return Failure.of(
                Cause.TOO_SENSITIVE,
                "Even the tightest integrations leave the end point in doubt by %.1e of a state's size.",
                doubt);
    }

    private Verdict judge(StateSizes expected, Prior prior) {
        try {
            return Feature.DELAYS.occursIn(task.problem) ? integrateDelayed() : integrateUntilClear(expected, prior);
        } catch (Budget.Exhausted e) {
            return outOfTime();
        }
    }

    private Verdict outOfTime() {
        return withoutEnd(
                null, Failure.of(Cause.TIME_LIMIT, "The time limit was reached before the control could be verified."));
    }

    /** The grids are refined until two agree, so that one integration has its own second opinion. */
    private Verdict integrateDelayed() {
        double tolerance = delayTolerance(task);
        try {
            var found = Delays.integrate(task, control.breaks(), (t, x) -> control.at(t), tolerance);
            var motion = new Motion(task.horizon, control, found.states(), found.end());
            var seen = new Inspection(
                    task, motion, StateSizes.of(task.problem, found.states().values()), false);
            return verdict(
                    seen,
                    found.doubt() <= tolerance
                            ? null
                            : Failure.of(
                                    Cause.INTEGRATION_FAILED,
                                    "Even the finest grids for the delays leave the states in doubt by %.1e of their size.",
                                    found.doubt()));
        } catch (IntegrationException e) {
            return withoutEnd(
                    null,
                    Failure.of(
                            Cause.INTEGRATION_FAILED,
                            "The motion cannot be followed past t = %.6g: %s.",
                            task.horizon.clock(e.time()),
                            e.getMessage()));
        }
    }

    /** Returns how well two grids must agree: to the tolerance if there is a target, and otherwise as well as relations or a cost need. */
    static double delayTolerance(Task task) {
        NodeProblem formulas = Objects.requireNonNull(task.problem.nodes()).formulas();
        boolean hasTarget =
                task.terminal.hasTarget() || formulas.conditions().stream().anyMatch(NodeRelation::isEquality);
        boolean hasRelations =
                !formulas.path().isEmpty() || !formulas.conditions().isEmpty();
        return hasTarget
                ? task.settings.tolerance()
                : Math.max(
                        task.settings.tolerance(),
                        hasRelations ? Agreement.REMAINING_ERROR * RelationTolerance.SHARE : DELAYED_COST_TOLERANCE);
    }

    private Verdict integrateUntilClear(StateSizes expected, Prior prior) {
        double goal = task.settings.tolerance();
        var cancellation = new Cancellation(task, control, t -> task.start, expected);
        Inspection earlier = null;
        for (double tolerance = prior.firstTolerance(goal); ; tolerance *= TIGHTENING) {
            Accuracy accuracy = cancellation.attainable(
                    Accuracy.of(tolerance, (earlier == null ? expected : earlier.sizes).scales()));
            Motion motion;
            try {
                motion = integrate(accuracy, earlier != null || prior.fitted);
            } catch (IntegrationException e) {
                return withoutEnd(
                        IntegrationFailure.partBefore(task, control, accuracy, e),
                        IntegrationFailure.explain(task, control, accuracy, e));
            }
            cancellation = new Cancellation(
                    task,
                    control,
                    motion.states(),
                    StateSizes.of(task.problem, motion.states().values()));
            var seen = new Inspection(task, motion, cancellation.sizes(motion.states()), regulator != null);
            Agreement agreement = earlier != null
                    ? new Agreement(seen.distance(), seen.doubt(earlier), Double.NaN)
                    : prior.end != null
                            ? new Agreement(
                                    seen.distance(), seen.doubt(prior.end), expectedError(tolerance, prior.growth))
                            : new Agreement(seen.distance(), Math.max(1, seen.distance()), Double.NaN);
            boolean clear = agreement.confirms(goal) || agreement.refutes(goal);
            if (clear || tolerance <= Accuracy.TIGHTEST) {
                return verdict(seen, clear ? null : tooSensitive(Math.max(agreement.doubt(), agreement.distance())));
            }
            earlier = seen;
        }
    }

    private Motion integrate(Accuracy accuracy, boolean cut) {
        var stepSizes = StepSizeHistory.startingWith(FIRST_STEP * task.horizon.span(), accuracy.relative());
        if (regulator == null) {
            try (var trajectory = new Trajectory(task, cut ? control.cutAt(CUT) : control, accuracy, stepSizes)) {
                return new Motion(task.horizon, control, trajectory.path.tabulate(), trajectory.end);
            }
        }
        double[] breaks = cut ? Breaks.cutAt(regulator.breaks(), CUT) : regulator.breaks();
        try (SweepSolution path = regulator.closedLoop(breaks, accuracy, stepSizes)) {
            Piecewise states = path.tabulate();
            var applied = new Control(task.inputSet.unlimited(), regulator.inputsAlong(states));
            return new Motion(task.horizon, applied, states, path.end().read());
        }
    }

    private Verdict verdict(Inspection seen, @Nullable Failure doubt) {
        Violation violation = seen.violation();
        double cost = seen.cost();
        boolean kept = doubt == null && seen.distance() <= task.settings.tolerance() && violation.holds();
        Failure failure = kept && !Double.isFinite(cost)
                ? Failure.of(
                        Cause.UNDEFINED_VALUE,
                        "The cost has no finite value along the trajectory that reaches the target.")
                : doubt;
        return new Verdict(
                control,
                kept && failure == null,
                seen.motion.states(),
                seen.miss,
                seen.sizes,
                seen.distance(),
                violation,
                cost,
                regulator == null ? null : regulator.law(),
                failure);
    }

    /** A cost that needs no trajectory is still known. */
    private Verdict withoutEnd(@Nullable Piecewise part, Failure why) {
        boolean energyOnly = Stream.of(
                        Feature.STATE_COST,
                        Feature.MISS_COST,
                        Feature.NODE_COST,
                        Feature.NODE_TERMS,
                        Feature.RUNNING_COST,
                        Feature.FINAL_COST)
                .noneMatch(feature -> feature.occursIn(task.problem));
        return new Verdict(
                control,
                false,
                part,
                Vectors.filled(task.states, Double.POSITIVE_INFINITY),
                StateSizes.of(task.problem),
                Double.POSITIVE_INFINITY,
                Violation.NONE,
                energyOnly ? task.cost.quadratic(control.inputEnergy(), centre -> centre) : Double.NaN,
                regulator == null ? null : regulator.law(),
                why);
    }
}
