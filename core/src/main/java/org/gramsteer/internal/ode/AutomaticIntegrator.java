package org.gramsteer.internal.ode;

import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.IntegratorBackend;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.Solution;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;
import org.jspecify.annotations.Nullable;

/**
 * {@link Dop853}, which hands a sweep over to {@link RadauIntegrator} once its steps are held down by stability and those
 * still to come would cost more, by their {@link StepCosts}. It takes the sweep back if the implicit steps prove dearer after all. The test compares the step with the Jacobian's dominant eigenvalue, found by the nonlinear power
 * method (Shampine, "Diagnosing stiffness for Runge–Kutta methods", 1991). Short sweeps are never tested.
 *
 * <p>An instance serves one solve, and logs its first hand-over.
 */
public final class AutomaticIntegrator implements LegwiseIntegrator {
    /** The first test follows this many steps. The gaps then double, up to a length at which testing costs under 1%. */
    private static final int FIRST_GAP = 32;

    private static final int LONGEST_GAP = 256;

    /** No hand-over pays with fewer explicit steps to come than this, and this many for each row, so none is looked into. */
    private static final int MIN_SAVED = 300;

    private static final int SAVED_PER_ROW = 3;

    /** Few stiff sweeps take fewer implicit steps than this. With a Jacobian, they are the stake of a hand-over. */
    private static final int MIN_IMPLICIT_STEPS = 30;

    /** A leg may start with a fast transient, which takes this many implicit steps. */
    private static final int IMPLICIT_STEPS_PER_LEG = 3;

    /** Explicit steps that would fill this share of a leg's limit may not reach its end, as some are rejected. */
    private static final double MAX_SHARE_OF_LIMIT = 0.75;

    /** After a hand-over that did not pay, the explicit steps do this many times the work that it lost, before the next. */
    private static final double BACKOFF = 4;

    /** DOP853 is stable for |hλ| up to about this, and resolves a mode to a tolerance ε up to about this times ε^⅛. */
    private static final double STABILITY_BOUND = 6;

    /** A step near the bound is stiff at any tolerance. The mean step stays below the bound itself. */
    private static final double NEAR_THE_BOUND = 4;

    /** A step this many times too long to resolve the fastest mode shows that the solution does not hold that mode. */
    private static final double UNRESOLVED = 3;

    /** A sweep starts implicitly if the steps of the last one would be this many times the explicit bound. */
    private static final double STILL_STIFF = 10;

    private final AtomicBoolean implicit = new AtomicBoolean();

    @Override
    public IntegratorBackend begin(StiffnessHistory history, double end, Runnable checkpoint) {
        return new Legs(history, end, checkpoint);
    }

    @Override
    public boolean wasImplicit() {
        return implicit.get();
    }

    /**
     * The implicit steps since a hand-over, with their account against the explicit steps that they replace.
     *
     * @param explicitStep the length of those
     */
    private record ImplicitPhase(
            StageSolver stages, ImplicitWork work, StepCosts costs, double start, double explicitStep) {
        /** Returns by how many explicit steps the work until t exceeds that of the explicit method. */
        double loss(double t) {
            return work.operations() / costs.explicitStep() - Math.abs(t - start) / explicitStep;
        }
    }

    /** Returns the least that a hand-over costs, in explicit steps. */
    private static double stake(StepCosts costs) {
        return (costs.differences() + costs.reduction() + MIN_IMPLICIT_STEPS * costs.implicitStep())
                / costs.explicitStep();
    }

    /** Returns whether a hand-over may pay, with this many explicit steps still to come, and this many in a leg. It must stand to win its stake. */
    private static boolean mayPay(StepCosts costs, double steps, double stepsPerLeg) {
        return steps > 2 * stake(costs)
                && stepsPerLeg * costs.explicitStep() > IMPLICIT_STEPS_PER_LEG * costs.implicitStep();
    }

    private final class Legs implements IntegratorBackend {
        private final StiffnessHistory history;
        private final double end;
        private final Runnable checkpoint;
        private @Nullable ImplicitPhase phase;
        private double rememberedStep;
        private int gap = FIRST_GAP;
        private int steps;
        private double covered;

        Legs(StiffnessHistory history, double end, Runnable checkpoint) {
            this.history = history;
            this.end = end;
            this.checkpoint = checkpoint;
            rememberedStep = history.implicitStep;
            history.implicitStep = 0;
        }

        @Override
        public Solution integrate(
                LinearAlgebraBackend backend,
                VectorField field,
                Block start,
                double from,
                double to,
                StepControl control) {
            var leg =
                    new Leg(backend, field, DenseSolution.of(backend, field, start, from, control), from, to, control);
            try {
                if (rememberedStep > 0) {
                    leg.resumeIfStillStiff(rememberedStep);
                    rememberedStep = 0;
                }
                while (leg.solution.endTime() != to) {
                    if (phase == null) {
                        leg.stepExplicitly();
                    } else {
                        leg.stepImplicitly(phase);
                    }
                }
                return leg.solution;
            } catch (RuntimeException e) {
                leg.solution.close();
                throw e;
            }
        }

        private final class Leg {
            private final LinearAlgebraBackend backend;
            private final VectorField field;
            private final DenseSolution solution;
            private final double from;
            private final double to;
            private final StepControl control;

            Leg(
                    LinearAlgebraBackend backend,
                    VectorField field,
                    DenseSolution solution,
                    double from,
                    double to,
                    StepControl control) {
                this.backend = backend;
                this.field = field;
                this.solution = solution;
                this.from = from;
                this.to = to;
                this.control = control;
            }

            void stepExplicitly() {
                try (var stepper = solution.explicitMethod(control)) {
                    StepLoop.run(stepper, solution, to, control, (t, length) -> {
                        covered += length;
                        history.backoff--;
                        return ++steps == gap && test(t);
                    });
                }
            }

            void stepImplicitly(ImplicitPhase current) {
                try (var host = new HostField(backend, field, solution.end(), control)) {
                    StepLoop.run(
                            new RadauStepper(host, current.stages, solution),
                            solution,
                            to,
                            control,
                            (t, length) -> hasLost(current, t));
                }
                if (hasLost(current, solution.endTime())) {
                    history.backoff = BACKOFF * current.loss(solution.endTime());
                    history.implicitStep = 0;
                    phase = null;
                } else {
                    history.implicitStep = Math.max(history.implicitStep, solution.longestStep());
                }
            }

            private boolean hasLost(ImplicitPhase current, double t) {
                return current.loss(t) > stake(current.costs) && fits(current.explicitStep);
            }

            /** Returns whether explicit steps of this length cover the leg within its limit. */
            private boolean fits(double step) {
                return Math.abs(to - from) < MAX_SHARE_OF_LIMIT * control.maxSteps() * step;
            }

            private boolean test(double t) {
                double mean = covered / steps;
                covered = 0;
                steps = 0;
                gap = Math.min(2 * gap, LONGEST_GAP);
                double worthSaving =
                        MIN_SAVED + (double) SAVED_PER_ROW * solution.end().rows();
                if (history.tooLarge
                        || (fits(mean) && (history.backoff > 0 || Math.abs(end - t) < worthSaving * mean))) {
                    return false;
                }
                double resolving = STABILITY_BOUND * Math.pow(control.relative(), 1.0 / StepController.ORDER);
                try (var host = new HostField(backend, field, solution.end(), control)) {
                    double rate = host.dominantRate(t, solution.end().read());
                    return mean * rate > Math.min(NEAR_THE_BOUND, UNRESOLVED * resolving)
                            && handOver(host, rate, mean, Math.abs(to - from));
                }
            }

            void resumeIfStillStiff(double implicitStep) {
                try (var host = new HostField(backend, field, solution.end(), control)) {
                    double rate = host.dominantRate(from, solution.end().read());
                    if (implicitStep * rate > STILL_STIFF * STABILITY_BOUND) {
                        handOver(host, rate, STABILITY_BOUND / rate, Math.abs(end - from));
                    }
                }
            }

            /** Hands over, unless explicit steps of this length cost less or the Jacobian is too large, and returns whether it did. */
            private boolean handOver(HostField host, double rate, double explicitStep, double legLength) {
                double t = solution.endTime();
                double[] y = solution.end().read();
                var work = new ImplicitWork(checkpoint);
                var jacobian = new DifferenceJacobian(history, work);
                BandOrdering band = jacobian.pattern(host, t, y);
                StepCosts costs = band == null ? null : new StepCosts(band, host.columns);
                if (costs != null
                        && fits(explicitStep)
                        && !mayPay(costs, Math.abs(end - t) / explicitStep, legLength / explicitStep)) {
                    return false;
                }
                if (costs == null || !jacobian.update(host, t, y)) {
                    history.tooLarge = true;
                    log(rate, "it goes on explicitly, as " + DifferenceJacobian.TOO_LARGE);
                    return false;
                }
                phase = new ImplicitPhase(new StageSolver(jacobian), work, costs, t, explicitStep);
                if (!implicit.getAndSet(true)) {
                    log(rate, "it goes on with the implicit integrator radau");
                }
                return true;
            }
        }
    }

    private static void log(double rate, String consequence) {
        System.getLogger("org.gramsteer")
                .log(
                        System.Logger.Level.DEBUG,
                        String.format(
                                Locale.ROOT, "a sweep is stiff, with a fastest rate of %.2g: %s", rate, consequence));
    }
}
