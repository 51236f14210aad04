package org.gramsteer.internal.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gramsteer.internal.ode.ArrayField;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.IntegrationException;
import org.gramsteer.spi.IntegratorBackend;
import org.gramsteer.spi.Solution;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;

/**
 * The legs of a {@link Sweep} in the making, for one thread. It hands the step size and the integrator's state from each leg
 * to the next. Closing it releases the legs, unless they have become a solution.
 */
final class SweepRun implements AutoCloseable {
    /** A smooth interval that needs more steps than this is not worth the wait. */
    private static final int MAX_STEPS = 20_000;

    /** Reading the clock costs about as much as a small system's rate. */
    private static final int EVALUATIONS_PER_CHECK = 32;

    /** A window of this many steps makes the cost of starting one small, and wastes little if it is discarded. */
    private static final int STEPS_PER_WINDOW = 16;

    private final Sweep sweep;
    private final Task task;
    private final boolean backward;
    private final double sign;
    private final IntegratorBackend integrator;
    private final Block absolute;
    private final StepControl control;
    private final List<Solution> legs = new ArrayList<>();

    /** The start, and then the end of each leg that is kept. */
    private double[] ends;

    private double step;
    private boolean begun;
    private long steps;
    private int evaluations;
    private int columns;

    SweepRun(Sweep sweep, boolean backward) {
        this.sweep = sweep;
        this.backward = backward;
        task = sweep.task();
        sign = backward ? -1 : 1;
        double first = sweep.breaks()[0];
        double last = sweep.breaks()[sweep.breaks().length - 1];
        ends = new double[sweep.breaks().length];
        ends[0] = backward ? last : first;
        integrator = task.integrator.begin(sweep.stepSizes().stiffness, backward ? -first : last, task.budget::check);
        Accuracy accuracy = sweep.accuracy();
        absolute = task.backend.upload(accuracy.absolute().length, 1, accuracy.absolute());
        control = StepControl.of(accuracy.relative(), absolute)
                .withPid(task.settings.pid())
                .withMaxSteps(MAX_STEPS)
                .withDense(sweep.dense());
        step = sweep.stepSizes().first(last - first, accuracy.relative());
    }

    /** Sets the absolute tolerances of the legs to come. */
    void setAbsolute(double[] tolerances) {
        absolute.write(tolerances);
    }

    /** Returns where a leg of a few steps from one time toward another should end. */
    double windowEnd(double from, double to) {
        double length = STEPS_PER_WINDOW * Math.max(step, Math.ulp(from));
        return Math.abs(to - from) < 2 * length ? to : from + sign * length;
    }

    /** Integrates a leg, which the caller keeps or closes. A backward leg runs in the time −t. */
    Solution integrate(VectorField given, Block value, double from, double to) {
        if (steps > (long) MAX_STEPS * (sweep.breaks().length - 1)) {
            throw new IntegrationException("the integrator needs more than " + steps + " steps", from);
        }
        columns = value.columns();
        VectorField field = given instanceof StateEquation equation ? equation.beginLeg(from, value) : given;
        try {
            Inside inside = field instanceof ArrayField onArrays
                    ? new InsideOnArrays(onArrays, from, to)
                    : new Inside(field, from, to);
            return integrator.integrate(
                    task.backend, inside, value, sign * from, sign * to, control.withFirstStep(step));
        } catch (IntegrationException e) {
            throw backward ? new IntegrationException(e.getMessage(), -e.time()) : e;
        }
    }

    /** Goes on from the end of a leg, which stays the caller's, and returns the ends of its steps. */
    double[] pass(Solution leg) {
        double[] times = leg.times();
        int count = times.length - 1;
        if (leg.proposedStep() > 0) {
            // A lone step was only cut short by its leg, and says nothing against the length that was tried.
            step = Math.max(leg.proposedStep(), count < 2 ? step : 0);
        } else if (count >= 2) {
            step = longerOfTwo(times, count - 2);
        }
        if (!begun) {
            sweep.stepSizes().remember(count <= 2 ? step : longerOfTwo(times, 0), control.relative());
            begun = true;
        }
        steps += count;
        return times;
    }

    /** Takes over a leg and goes on from its end, whose value it returns. */
    Block keep(Solution leg) {
        double[] times = pass(leg);
        if (legs.size() + 1 == ends.length) {
            ends = Arrays.copyOf(ends, 2 * ends.length);
        }
        legs.add(leg);
        ends[legs.size()] = sign * times[times.length - 1];
        return leg.end();
    }

    /** Returns the legs that were kept, which the caller then closes. */
    SweepSolution finish(Events events) {
        int count = legs.size();
        double[] breaks = new double[count + 1];
        for (int i = 0; i <= count; i++) {
            breaks[i] = ends[backward ? count - i : i];
        }
        var solution = new SweepSolution(task.backend, breaks, legs.toArray(new Solution[0]), backward, events);
        legs.clear();
        return solution;
    }

    @Override
    public void close() {
        legs.forEach(Solution::close);
        absolute.close();
    }

    private static double longerOfTwo(double[] times, int first) {
        return Math.max(times[first + 1] - times[first], times[first + 2] - times[first + 1]);
    }

    /** A field as the integrator sees it: in the direction of the sweep, strictly within its leg, and under the budget. */
    private class Inside implements VectorField {
        private final VectorField field;
        private final double earliest;
        private final double latest;

        Inside(VectorField field, double from, double to) {
            this.field = field;
            earliest = Math.min(from, to) == 0 ? 0 : Math.nextUp(Math.min(from, to));
            latest = Math.nextDown(Math.max(from, to));
        }

        @Override
        public void evaluate(double t, Block y, Block out) {
            field.evaluate(enter(t), y, out);
        }

        /** Counts an evaluation, and returns the field's time. */
        final double enter(double t) {
            if (evaluations++ % EVALUATIONS_PER_CHECK == 0) {
                task.budget.spend((long) EVALUATIONS_PER_CHECK * columns, t);
            } else if (columns >= EVALUATIONS_PER_CHECK) {
                task.budget.check();
            }
            double time = sign * t;
            return time < earliest ? earliest : time > latest ? latest : time;
        }
    }

    private final class InsideOnArrays extends Inside implements ArrayField {
        private final ArrayField onArrays;

        InsideOnArrays(ArrayField field, double from, double to) {
            super(field, from, to);
            onArrays = field;
        }

        @Override
        public void evaluate(double t, double[] y, double[] out) {
            onArrays.evaluate(enter(t), y, out);
        }
    }
}
