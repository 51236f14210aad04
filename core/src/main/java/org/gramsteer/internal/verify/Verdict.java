package org.gramsteer.internal.verify;

import java.util.function.Function;
import java.util.function.Supplier;
import org.gramsteer.api.Cause;
import org.gramsteer.api.FeedbackLaw;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Accuracy;
import org.gramsteer.internal.sweep.Regulator;
import org.gramsteer.internal.sweep.RiccatiEscape;
import org.gramsteer.internal.sweep.StepSizeHistory;
import org.gramsteer.internal.sweep.SweepSolution;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.sweep.Trajectory;
import org.gramsteer.spi.IntegrationException;
import org.jspecify.annotations.Nullable;

/**
 * What a fresh integration says of a control. Nothing else decides whether a target was reached.
 *
 * <p>The integration is far tighter than the tolerance, whatever the user has set for the sweeps. A target only counts
 * as reached if two integrations with different steps agree on the end point, so closely that the tighter one's error
 * cannot matter, and if the tighter one keeps every constraint.
 *
 * @param trajectory the state, as far as it could be integrated
 * @param miss x¹ − x(T) in the enforced components; infinite if there is no x(T)
 * @param sizes the sizes along the trajectory
 * @param feedback the law under which it was integrated, if the loop was closed
 * @param failure why the integration itself did not settle the matter
 */
public record Verdict(
        boolean reached,
        @Nullable Piecewise trajectory,
        double[] miss,
        StateSizes sizes,
        ConstraintCheck constraints,
        @Nullable FeedbackLaw feedback,
        @Nullable Failure failure) {
    /** The first integration's tolerance, as a share of the one to be met or of the default, whichever is tighter. */
    private static final double MARGIN = 1e-3;

    private static final double DEFAULT_GOAL = 1e-8;

    /** It is also this many times as tight as the integration that it checks, and so takes other steps. */
    private static final double TIGHTER = 20;

    /** The factor on the tolerance while the end point is in doubt. */
    private static final double TIGHTENING = 1e-2;

    /** The tightest tolerance that leaves room for a second, tighter integration. */
    private static final double SECOND_OPINION = 10 * Accuracy.TIGHTEST;

    /** The tighter of two integrations is off by no more than this share of their distance. */
    private static final double REMAINING_ERROR = 0.25;

    /** What rounding errors add up to over some hundreds of steps, relative to a state's size. */
    private static final double ROUNDING = 4e-15;

    /** The first step is this odd share of the horizon, so that no earlier integration's steps are repeated. */
    private static final double FIRST_STEP = 1 / 13.0;

    /**
     * A short piece of a control takes one step at any tolerance, so two integrations would share that step's error. The later
     * ones cut each piece at this odd share.
     */
    private static final double CUT = 0.382;

    /** The errors of some hundreds of steps add up to about this many times their tolerance. */
    private static final double ACCUMULATION = 20;

    private record Integration(Piecewise trajectory, double[] end) {}

    /**
     * What is known before the first integration.
     *
     * @param end an earlier estimate of x(T), if there is one
     * @param tolerance that of the integration which gave it, or 1
     * @param growth by how much errors grow until the end, or NaN if that is not known
     */
    private record Prior(double @Nullable [] end, double tolerance, double growth) {
        static final Prior NONE = new Prior(null, 1, Double.NaN);

        /** Leaves room for a second integration wherever the first may not settle the matter. */
        double firstTolerance(double goal) {
            double first = Math.min(MARGIN * Math.min(goal, DEFAULT_GOAL), tolerance / TIGHTER);
            double roomy = TIGHTER * SECOND_OPINION;
            first = growth > 0 ? Math.min(first, Math.max(roomy, goal / growth / ACCUMULATION / 2)) : first;
            return end == null ? Math.max(first, roomy) : first;
        }
    }

    /** Judges a control of which nothing is known but about how large its states are. */
    public static Verdict of(Task task, Control control, StateSizes expected) {
        return openLoop(task, control, expected, Prior.NONE);
    }

    /** Judges the control of a trajectory that an iteration integrated at the given tolerance. */
    public static Verdict of(Trajectory trajectory, double tolerance) {
        // At the tightest tolerance a second integration would repeat the steps, whose rounding the iteration has
        // fitted.
        boolean fitted = tolerance < SECOND_OPINION;
        return openLoop(
                trajectory.task,
                trajectory.control,
                trajectory.sizes,
                fitted ? Prior.NONE : new Prior(trajectory.end, tolerance, Double.NaN));
    }

    /**
     * Judges the control of a path that was never integrated, in the closed loop along it if the problem asks for that.
     *
     * @param end the path's end, unless the control was fitted to an earlier integration
     * @param growth by how much errors grow along the path
     */
    public static Verdict ofPath(
            Task task,
            Control control,
            Supplier<Piecewise> path,
            StateSizes expected,
            double @Nullable [] end,
            double growth) {
        return task.problem.stated().feedback().isPresent()
                ? closedLoop(task, control, path.get(), expected)
                : openLoop(task, control, expected, new Prior(end, 1, growth));
    }

    /** Judges the regulator along a control and its nominal states. */
    static Verdict closedLoop(Task timed, Control control, Piecewise nominal, StateSizes expected) {
        Task task = timed.withoutTimeLimit();
        Regulator regulator;
        try {
            regulator = Regulator.along(task, control, nominal);
        } catch (RiccatiEscape e) {
            return of(task, control, expected).rejected(new Failure(Cause.RICCATI_ESCAPED, e.getMessage()));
        }
        Verdict verdict = judge(task, control, expected, Prior.NONE, accuracy -> {
            try (SweepSolution path = regulator.closedLoop(accuracy, firstStep(task, accuracy))) {
                return new Integration(path.tabulate(), path.end().read());
            }
        });
        return new Verdict(
                verdict.reached,
                verdict.trajectory,
                verdict.miss,
                verdict.sizes,
                verdict.constraints,
                regulator.law(),
                verdict.failure);
    }

    private static StepSizeHistory firstStep(Task task, Accuracy accuracy) {
        return StepSizeHistory.startingWith(FIRST_STEP * task.horizon.span(), accuracy.relative());
    }

    private static Verdict openLoop(Task timed, Control control, StateSizes expected, Prior prior) {
        Task task = timed.withoutTimeLimit();
        double first = prior.firstTolerance(task.settings.tolerance());
        return judge(task, control, expected, prior, accuracy -> {
            Control cut = accuracy.relative() < first ? control.cutAt(CUT) : control;
            try (var trajectory = new Trajectory(task, cut, accuracy, firstStep(task, accuracy))) {
                return new Integration(trajectory.path.tabulate(), trajectory.end);
            }
        });
    }

    private static Verdict judge(
            Task task, Control control, StateSizes expected, Prior prior, Function<Accuracy, Integration> integrator) {
        double goal = task.settings.tolerance();
        double tolerance = prior.firstTolerance(goal);
        double[] claimed = prior.end;
        // If the first integration may be off by more than the goal, it can agree with a path's end by chance.
        double expectedError = claimed == null ? Double.NaN : ACCUMULATION * prior.growth * tolerance;
        while (true) {
            var accuracy = Accuracy.of(tolerance, expected.scales());
            Integration run;
            try {
                run = integrator.apply(accuracy);
            } catch (IntegrationException e) {
                return broken(task, control, accuracy, e);
            }
            StateSizes sizes = StateSizes.of(task.problem, run.trajectory.values());
            double[] miss = task.terminal.miss(run.end);
            double doubt = claimed == null ? 1 : sizes.relative(Vectors.plus(miss, -1, task.terminal.miss(claimed)));
            double distance = sizes.relative(miss);
            boolean clear = distance > goal + doubt
                    || distance > goal + expectedError
                    || (distance > goal && doubt < goal)
                    || (distance + REMAINING_ERROR * doubt <= goal && !(expectedError > goal));
            if (clear || tolerance <= Accuracy.TIGHTEST) {
                ConstraintCheck constraints = ConstraintCheck.of(task, control, run.trajectory);
                Failure failure = clear ? null : tooSensitive(Math.max(doubt, distance));
                return new Verdict(
                        clear && distance <= goal && constraints.holds(),
                        run.trajectory,
                        miss,
                        sizes,
                        constraints,
                        null,
                        failure);
            }
            claimed = run.end;
            expectedError = Double.NaN;
            expected = sizes;
            tolerance *= TIGHTENING;
        }
    }

    /**
     * Returns this verdict, unless errors grow so much on the way that rounding alone could undo it. Two integrations may
     * then agree by chance.
     */
    public Verdict unlessMagnified(double amplification, double goal) {
        return reached && magnifies(amplification, goal) ? rejected(tooSensitive(amplification * ROUNDING)) : this;
    }

    /** Returns whether errors that grow by a factor could leave rounding alone beyond a tolerance. */
    public static boolean magnifies(double amplification, double goal) {
        return amplification * ROUNDING > goal;
    }

    /** Returns this verdict as one that does not count. */
    public Verdict rejected(Failure why) {
        return new Verdict(false, trajectory, miss, sizes, constraints, feedback, why);
    }

    /** Returns whether a more accurate control would fare no better. */
    public boolean isBeyondHelp() {
        return failure != null
                && failure.cause() != Cause.INTEGRATION_FAILED
                && failure.cause() != Cause.UNDEFINED_VALUE;
    }

    private static Failure tooSensitive(double doubt) {
        return Failure.of(
                Cause.TOO_SENSITIVE,
                "Even the tightest integrations leave the end point in doubt by %.1e of a state's size.",
                doubt);
    }

    private static Verdict broken(Task task, Control control, Accuracy accuracy, IntegrationException e) {
        return new Verdict(
                false,
                IntegrationFailure.partBefore(task, control, accuracy, e),
                Vectors.filled(task.states, Double.POSITIVE_INFINITY),
                StateSizes.of(task.problem),
                ConstraintCheck.NONE,
                null,
                IntegrationFailure.explain(task, control, accuracy, e));
    }

    /** Returns |x(T) − x¹| over the enforced components. */
    public double endpointError() {
        return Vectors.norm(miss);
    }

    /** Returns the largest miss of an enforced component, relative to its size. */
    public double relativeMiss() {
        return sizes.relative(miss);
    }
}
