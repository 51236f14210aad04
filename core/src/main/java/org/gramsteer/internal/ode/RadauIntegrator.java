package org.gramsteer.internal.ode;

import java.util.Optional;
import org.gramsteer.api.BadInputException;
import org.gramsteer.internal.Capabilities;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.IntegratorBackend;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.Solution;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;

/**
 * The implicit Radau IIA method with seven stages, which has order 13 and is L-stable (Hairer and Wanner, Solving Ordinary
 * Differential Equations II, 2nd edition, section IV.8, and "Stiff differential equations solved by Radau methods", 1999).
 * Its dense output is the collocation polynomial, of degree 7, and the steps hold that to the tolerance. A step costs 7
 * evaluations for each Newton iteration, and 2 more.
 *
 * <p>It fails where the solution escapes or the field loses its value, and refuses a {@link DifferenceJacobian} that does
 * not fit.
 */
public final class RadauIntegrator implements IntegratorBackend, LegwiseIntegrator {
    @Override
    public Solution integrate(
            LinearAlgebraBackend backend, VectorField field, Block start, double from, double to, StepControl control) {
        return begin(new StiffnessHistory(), to, () -> {}).integrate(backend, field, start, from, to, control);
    }

    @Override
    public <T> Optional<T> capability(Class<T> type) {
        LegwiseIntegrator.PerSolve source = named -> this;
        return Capabilities.among(type, source);
    }

    @Override
    public IntegratorBackend begin(StiffnessHistory history, double end, Runnable checkpoint) {
        var jacobian = new DifferenceJacobian(history, new ImplicitWork(checkpoint));
        var stages = new StageSolver(jacobian);
        return (backend, field, start, from, to, control) -> {
            var solution = DenseSolution.of(backend, field, start, from, control);
            try (var host = new HostField(backend, field, start, control)) {
                if (!jacobian.isKnown() && !jacobian.update(host, from, start.read())) {
                    throw new BadInputException("the integrator radau cannot run here: " + DifferenceJacobian.TOO_LARGE
                            + "; choose dop853");
                }
                StepLoop.run(new RadauStepper(host, stages, solution), solution, to, control, StepLoop.Monitor.NONE);
                return solution;
            } catch (RuntimeException e) {
                solution.close();
                throw e;
            }
        };
    }

    @Override
    public boolean wasImplicit() {
        return true;
    }
}
