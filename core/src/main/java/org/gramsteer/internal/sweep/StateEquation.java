package org.gramsteer.internal.sweep;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.formula.FormulaDynamics;
import org.gramsteer.internal.formula.Relation;
import org.gramsteer.internal.formula.StateEvents;
import org.gramsteer.internal.ocp.Knot;
import org.gramsteer.internal.ode.ArrayField;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Dynamics;
import org.gramsteer.spi.IntegrationException;
import org.gramsteer.spi.VectorField;

/** The field of x' = N(t, x) + B(t, x) u, for one thread. */
public final class StateEquation implements VectorField, AutoCloseable {
    private final Task task;
    private final InputLaw law;
    private final Block time;
    private final Block input;
    private final List<Knot> resets;

    /** The inputs that the latest resets have set, in place of the law's. */
    private final Map<Integer, Double> assigned = new HashMap<>();

    /** The system as written, or one of its modes while an {@link EventSweep} runs. */
    private Dynamics dynamics;

    private VectorField field = this;

    /** Drives a task's system with a control. */
    public StateEquation(Task task, ControlReader control) {
        this(task, (t, x, out) -> control.at(t, out));
        if (control instanceof ArrayControl onHost) {
            field = new OnArrays(onHost);
        }
    }

    StateEquation(Task task, InputLaw law) {
        this.task = task;
        this.law = law;
        resets = task.problem.knots().resets();
        time = task.backend.allocate(1, 1);
        input = task.backend.allocate(task.inputs, 1);
        dynamics = task.dynamics;
    }

    @Override
    public void evaluate(double t, Block x, Block out) {
        time.fill(task.horizon.clock(t));
        readInput(t, x);
        dynamics.rate(time, x, input, out);
    }

    /**
     * Integrates from the task's start, and locates the jumps and pulses that depend on the state.
     *
     * @throws IntegrationException if there is no trajectory; its cause may be a {@link SlidingMotion}
     */
    public SweepSolution integrate(Sweep sweep) {
        try (Block start = task.backend.upload(task.states, 1, task.start)) {
            StateEvents events = task.rates.events();
            return events != null ? EventSweep.run(sweep, this, events, start) : sweep.forward(this, start);
        } catch (IntegrationException e) {
            if (!task.rates.hasUnlocatedJumps()) {
                throw e;
            }
            throw new IntegrationException(
                    e.getMessage()
                            + "; it may slide along a step or sign of the states, which cannot be followed in node equations or where it reads an input, so smooth that, as in tanh(x/0.01) for sign(x)",
                    e.time());
        } finally {
            dynamics = task.dynamics;
        }
    }

    void use(Dynamics frozen) {
        dynamics = frozen;
    }

    /** Returns u on the host. */
    double[] input(double t, Block x) {
        readInput(t, x);
        return input.read();
    }

    /** Returns the field for a leg that starts at a state. If a reset begins there, that state sets its held inputs. */
    VectorField beginLeg(double t, Block x) {
        for (Knot knot : resets) {
            if (knot.time() == t) {
                var before = Arguments.of(task.horizon.origin() + t, x.read(), input(Math.nextDown(t), x));
                for (int i = 0; i < knot.assigned().length; i++) {
                    assigned.put(
                            knot.assigned()[i],
                            knot.formulas().relations().get(i).functions().at(before)[Relation.RIGHT]);
                }
            }
        }
        return field;
    }

    private void readInput(double t, Block x) {
        law.at(t, x, input);
        if (!assigned.isEmpty()) {
            double[] values = input.read();
            assigned.forEach((index, value) -> values[index] = value);
            input.write(values);
        }
    }

    @Override
    public void close() {
        time.close();
        input.close();
    }

    private final class OnArrays implements ArrayField {
        private final ArrayControl control;
        private final double[] clock = new double[1];
        private final double[] u = new double[task.inputs];
        private final double[][] operands = {clock, new double[0], u};

        OnArrays(ArrayControl control) {
            this.control = control;
        }

        @Override
        public void evaluate(double t, double[] x, double[] out) {
            clock[0] = task.horizon.clock(t);
            operands[1] = x;
            control.at(t, u);
            if (!assigned.isEmpty()) {
                assigned.forEach((index, value) -> u[index] = value);
            }
            ((FormulaDynamics) dynamics).rate().run(operands, out, out.length);
        }
    }
}
