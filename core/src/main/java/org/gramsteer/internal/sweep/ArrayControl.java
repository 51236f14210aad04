package org.gramsteer.internal.sweep;

import org.gramsteer.internal.formula.FormulaDynamics;
import org.gramsteer.internal.mesh.ChebyshevSeries;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.InputSet;
import org.gramsteer.internal.ode.ArrayField;
import org.gramsteer.spi.Block;

/** The control of a small system, whose sweeps run on the host as {@link ArrayField}s. It serves one thread. */
record ArrayControl(ChebyshevSeries series, InputSet limits) implements ControlReader {
    /** With more states or inputs than these, a backend's work on whole vectors makes up for its calls. */
    private static final int MAX_STATES = 16;

    private static final int MAX_INPUTS = 8;

    /** Returns whether a task has a small system of formulas. */
    static boolean suits(Task task) {
        return task.states <= MAX_STATES && task.inputs <= MAX_INPUTS && task.dynamics instanceof FormulaDynamics;
    }

    ArrayControl(Task task, Control control) {
        this(new ChebyshevSeries(control.applied()), task.inputSet);
    }

    /** Sets {@code out} to u(t). */
    void at(double t, double[] out) {
        series.read(t, out);
        for (int j = 0; limits.isLimited() && j < out.length; j++) {
            double value = out[j];
            out[j] = value < limits.low()[j] ? limits.low()[j] : value > limits.high()[j] ? limits.high()[j] : value;
        }
    }

    @Override
    public void at(double t, Block out) {
        double[] value = new double[limits.size()];
        at(t, value);
        out.write(value);
    }
}
