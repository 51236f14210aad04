package org.gramsteer.internal.ode;

import java.util.Optional;
import org.gramsteer.internal.Capabilities;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.IntegratorBackend;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.Solution;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;

/**
 * Dormand and Prince's explicit Runge–Kutta method of order 8, with dense output of order 7 (Hairer, Nørsett and Wanner,
 * Solving Ordinary Differential Equations I, 2nd edition, section II.10). A step costs 12 evaluations, and 3 more with
 * dense output.
 *
 * <p>It fails where the solution escapes or the field loses its value, as its steps shrink to nothing, and on stiff
 * problems, as they become too many.
 */
public final class Dop853 implements IntegratorBackend {
    @Override
    public Solution integrate(
            LinearAlgebraBackend backend, VectorField field, Block start, double from, double to, StepControl control) {
        var solution = DenseSolution.of(backend, field, start, from, control);
        try (var stepper = solution.explicitMethod(control)) {
            StepLoop.run(stepper, solution, to, control, StepLoop.Monitor.NONE);
            return solution;
        } catch (RuntimeException e) {
            solution.close();
            throw e;
        }
    }

    @Override
    public <T> Optional<T> capability(Class<T> type) {
        LegwiseIntegrator.PerSolve source =
                named -> named ? (history, end, checkpoint) -> this : new AutomaticIntegrator();
        return Capabilities.among(type, source);
    }
}
