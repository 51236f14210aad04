package org.gramsteer.internal.ode;

import org.gramsteer.spi.Block;
import org.gramsteer.spi.IntegrationException;
import org.gramsteer.spi.IntegratorBackend;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.Solution;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;

/**
 * Dormand and Prince's explicit Runge–Kutta method of order 8, with dense output of order 7. A step costs 12
 * evaluations, and 3 more with dense output.
 *
 * <p>It fails where the solution escapes or the field loses its value, as its steps shrink to nothing, and on stiff
 * problems, as they become too many.
 */
public final class Dop853 implements IntegratorBackend {
    private static final int DEFAULT_FIRST_STEPS = 32;

    @Override
    public Solution integrate(
            LinearAlgebraBackend backend, VectorField field, Block start, double from, double to, StepControl control) {
        var solution = new DenseSolution(backend, start, from, control.dense());
        if (from == to) {
            return solution;
        }
        try (var stepper = new Stepper(backend, field, solution, control)) {
            var controller = new StepController(control.pid());
            double length = control.firstStep() > 0 ? control.firstStep() : Math.abs(to - from) / DEFAULT_FIRST_STEPS;
            double t = from;
            for (int trials = 0; t != to; trials++) {
                if (trials >= control.maxSteps()) {
                    throw new IntegrationException("the integrator needs more than " + trials + " steps", t);
                }
                double shortest = 8 * Math.ulp(Math.max(Math.abs(t), 1e-9 * Math.abs(to - from)));
                double end = nextTime(t, to, Math.max(length, shortest));
                double error = stepper.attempt(t, end);
                length = Math.abs(end - t) * controller.factor(error);
                if (error <= 1) {
                    stepper.accept(t, end, end == to);
                    t = end;
                } else if (length < shortest) {
                    throw new IntegrationException("the integrator's steps shrink to nothing", t);
                }
            }
            return solution;
        } catch (RuntimeException e) {
            solution.close();
            throw e;
        }
    }

    /** Divides what is left into equal steps, so that the last is not a sliver. */
    private static double nextTime(double t, double to, double length) {
        double steps = Math.ceil(Math.abs(to - t) / length - 0.02);
        return steps <= 1 ? to : t + (to - t) / steps;
    }
}
