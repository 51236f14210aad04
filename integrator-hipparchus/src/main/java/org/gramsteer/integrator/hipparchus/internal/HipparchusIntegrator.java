package org.gramsteer.integrator.hipparchus.internal;

import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Pid;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.IntegratorBackend;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.Solution;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;

/**
 * Integrates y' = f(t, y) as dy/ds = (to − from) f(t(s), y) on the {@link Clock}, with the block's columns laid end to
 * end in one array. The block crosses to the host and back at every stage.
 */
final class HipparchusIntegrator implements IntegratorBackend {
    @Override
    public Solution integrate(
            LinearAlgebraBackend backend, VectorField field, Block start, double from, double to, StepControl control) {
        Pid pid = control.pid();
        if (pid.proportional() != 0 || pid.integral() != 1 || pid.derivative() != 0) {
            throw new BadInputException("the integrator 'hipparchus' has only the PID gains 0,1,0;"
                    + " leave the gains out, or choose 'dop853'");
        }
        var clock = new Clock(from, to);
        var steps = new Steps(clock, control);
        double[] values = start.read();
        if (from != to && values.length > 0) {
            try (Block y = backend.allocate(start.rows(), start.columns());
                    Block rate = backend.allocate(start.rows(), start.columns())) {
                var stepper = new ColumnStepper(clock, control);
                stepper.addStepHandler(steps);
                values = stepper.integrate(new Equation(field, clock, y, rate), new ODEState(0, values), 1)
                        .getPrimaryState();
            }
        }
        return steps.endingAt(backend.upload(start.rows(), start.columns(), values));
    }

    private record Equation(VectorField field, Clock clock, Block y, Block rate)
            implements OrdinaryDifferentialEquation {
        @Override
        public int getDimension() {
            return y.rows() * y.columns();
        }

        @Override
        public double[] computeDerivatives(double s, double[] values) {
            y.write(values);
            field.evaluate(clock.time(s), y, rate);
            double[] slopes = rate.read();
            for (int i = 0; i < slopes.length; i++) {
                slopes[i] *= clock.span();
            }
            return slopes;
        }
    }
}
