package org.gramsteer.integrator.hipparchus.internal;

import java.util.Arrays;
import org.gramsteer.spi.IntegrationException;
import org.gramsteer.spi.StepControl;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/**
 * Hipparchus' Dormand–Prince 8(5,3) with the error max_j err(column j), where err is Hipparchus' own estimate. Its mean
 * over the whole block would let one hard column hide among many easy ones.
 */
final class ColumnStepper extends DormandPrince853Integrator {
    /** Bounds the step near s = 0, where doubles are dense. */
    private static final double SHORTEST_STEP = 1e-30;

    /** The first step when the rate is too large or too odd to suggest one. */
    private static final double CAUTIOUS_STEP = 1e-6;

    private final Clock clock;
    private final int rows;
    private final double firstStep;

    ColumnStepper(Clock clock, StepControl control) {
        super(
                0,
                1,
                control.absolute().read(),
                repeat(control.relative(), control.absolute().rows()));
        this.clock = clock;
        rows = control.absolute().rows();
        firstStep = control.firstStep() / Math.abs(clock.span());
    }

    private static double[] repeat(double value, int count) {
        double[] values = new double[count];
        Arrays.fill(values, value);
        return values;
    }

    /** Tells Hipparchus that its tolerances and its estimate are for one column. */
    @Override
    protected void sanityChecks(ODEState start, double end) {
        super.sanityChecks(new ODEState(start.getTime(), new double[rows]), end);
    }

    @Override
    public double initializeStep(boolean forward, int order, double[] firstColumn, ODEStateAndDerivative start) {
        if (firstStep > SHORTEST_STEP) {
            return Math.min(firstStep, 1);
        }
        double[] scale = start.getPrimaryState();
        for (int i = 0; i < scale.length; i++) {
            scale[i] = getStepSizeHelper().getTolerance(i % rows, Math.abs(scale[i]));
        }
        boolean finite = allFinite(scale) && allFinite(start.getPrimaryDerivative());
        double step = finite ? super.initializeStep(forward, order, scale, start) : 0;
        return step > SHORTEST_STEP ? step : CAUTIOUS_STEP;
    }

    /** Returns infinity for a trial that met NaN, at which Hipparchus would give up instead of trying a shorter one. */
    @Override
    protected double estimateError(double[][] stages, double[] before, double[] after, double step) {
        boolean finite = allFinite(after);
        double s = getStepStart().getTime();
        if (s + step < 1 && step < Math.max(4 * Math.ulp(s), SHORTEST_STEP)) {
            String cause = finite ? "the steps became too short" : "the rate has no finite value";
            throw new IntegrationException(cause + " at t = " + clock.time(s), clock.time(s));
        }
        double worst = finite ? 0 : Double.POSITIVE_INFINITY;
        double[][] column = new double[stages.length][rows];
        for (int first = 0; finite && first < before.length; first += rows) {
            for (int k = 0; k < stages.length; k++) {
                System.arraycopy(stages[k], first, column[k], 0, rows);
            }
            double[] y0 = Arrays.copyOfRange(before, first, first + rows);
            double[] y1 = Arrays.copyOfRange(after, first, first + rows);
            worst = Math.max(worst, super.estimateError(column, y0, y1, step));
        }
        return Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst;
    }

    private static boolean allFinite(double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }
}
