package org.gramsteer.integrator.hipparchus.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.IntegrationException;
import org.gramsteer.spi.Solution;
import org.gramsteer.spi.StepControl;
import org.hipparchus.ode.sampling.ODEStateInterpolator;
import org.hipparchus.ode.sampling.ODEStepHandler;

/**
 * Collects the accepted steps. Hipparchus' own {@code DenseOutputModel} changes when it is read, but the interpolator
 * of a single step does not, so threads can share these.
 */
final class Steps implements ODEStepHandler {
    private final Clock clock;
    private final StepControl control;
    private final List<Double> ends = new ArrayList<>();
    private final List<ODEStateInterpolator> pieces = new ArrayList<>();

    Steps(Clock clock, StepControl control) {
        this.clock = clock;
        this.control = control;
    }

    @Override
    public void handleStep(ODEStateInterpolator step) {
        if (ends.size() >= control.maxSteps()) {
            double time = clock.time(step.getPreviousState().getTime());
            throw new IntegrationException(control.maxSteps() + " steps led only to t = " + time, time);
        }
        ends.add(step.getCurrentState().getTime());
        if (control.dense()) {
            pieces.add(step);
        }
    }

    Solution endingAt(Block end) {
        double[] fractions = ends.stream().mapToDouble(Double::doubleValue).toArray();
        return new Outcome(end, clock, control.dense(), fractions, List.copyOf(pieces));
    }

    private record Outcome(Block end, Clock clock, boolean dense, double[] ends, List<ODEStateInterpolator> pieces)
            implements Solution {
        /** Steps that are shorter than t can tell count as one. */
        @Override
        public double[] times() {
            DoubleStream.Builder times = DoubleStream.builder().add(clock.from());
            double last = clock.from();
            for (int i = 0; i < Math.max(1, ends.length); i++) {
                double time = i >= ends.length - 1 ? clock.to() : clock.time(ends[i]);
                if (time != last) {
                    times.add(time);
                }
                last = time;
            }
            return times.build().toArray();
        }

        @Override
        public void at(double t, Block out) {
            if (!dense) {
                throw new IllegalStateException("dense output was not asked for");
            }
            if (pieces.isEmpty()) {
                out.write(end.read());
                return;
            }
            double s = clock.fraction(t);
            int found = Arrays.binarySearch(ends, s);
            int step = Math.min(found < 0 ? -found - 1 : found, ends.length - 1);
            out.write(pieces.get(step).getInterpolatedState(s).getPrimaryState());
        }

        @Override
        public void close() {
            end.close();
        }
    }
}
