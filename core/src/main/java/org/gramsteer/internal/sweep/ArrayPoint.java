package org.gramsteer.internal.sweep;

import org.gramsteer.internal.formula.FormulaDynamics;
import org.gramsteer.internal.formula.Program;
import org.gramsteer.internal.ocp.Horizon;

/** What a {@link Trajectory.Point} is, on the host, for a trajectory under an {@link ArrayControl}. It serves one thread. */
final class ArrayPoint {
    private static final int INPUT = 2;
    private static final int VECTOR = 3;

    final double[] state;

    private final Trajectory trajectory;
    private final ArrayControl control;
    private final Horizon horizon;
    private final boolean inputsAreAdded;
    private final boolean inputsAreAffine;
    private final double[] time = new double[1];
    private final double[] input;
    private final double[][] operands;
    private final double[][] operandsOfB;
    private final double[] column;
    private final double[] product;
    private FormulaDynamics dynamics;

    ArrayPoint(Trajectory trajectory) {
        this.trajectory = trajectory;
        Task task = trajectory.task;
        control = new ArrayControl(task, trajectory.control);
        horizon = task.horizon;
        inputsAreAdded = task.rates.hasConstantInputMatrix();
        inputsAreAffine = task.rates.hasAffineInputs();
        state = new double[task.states];
        input = new double[task.inputs];
        column = new double[task.states];
        product = new double[Math.max(task.states, task.inputs)];
        operands = new double[][] {time, state, input, column};
        operandsOfB = operands.clone();
        dynamics = (FormulaDynamics) task.dynamics;
    }

    /** Reads the trajectory at t, as far as A and B depend on it. */
    void moveTo(double t) {
        moveForB(t);
        if (inputsAreAffine && !inputsAreAdded) {
            control.at(t, input);
        }
    }

    /** Reads as much of it as B alone depends on. */
    void moveForB(double t) {
        time[0] = horizon.clock(t);
        trajectory.path.at(t, state, 0);
        dynamics = (FormulaDynamics) trajectory.dynamicsAt(t);
        if (!inputsAreAffine) {
            control.at(t, input);
        }
    }

    /** Sets {@code out} to B w. */
    void inputProduct(double[] w, double[] out) {
        operandsOfB[inputsAreAffine ? INPUT : VECTOR] = w;
        dynamics.input().run(operandsOfB, out, out.length);
    }

    /** Puts Bᵀp into {@code out} from an index on, for any number of columns. */
    void inputAdjoint(double[] p, double[] out, int first) {
        operandsOfB[inputsAreAffine ? INPUT : VECTOR] = column;
        forEachColumn(dynamics.inputAdjoint(), operandsOfB, p, input.length, out, first);
    }

    /** Sets {@code out} to A v. */
    void jacobian(double[] v, double[] out) {
        operands[VECTOR] = v;
        dynamics.jacobian().run(operands, out, out.length);
    }

    /** Sets {@code out} to Aᵀp, for any number of columns. */
    void jacobianAdjoint(double[] p, double[] out) {
        if (p.length == column.length) {
            operands[VECTOR] = p;
            dynamics.jacobianAdjoint().run(operands, out, out.length);
        } else {
            operands[VECTOR] = column;
            forEachColumn(dynamics.jacobianAdjoint(), operands, p, column.length, out, 0);
        }
    }

    private void forEachColumn(Program program, double[][] arguments, double[] p, int rows, double[] out, int first) {
        for (int from = 0, to = first; from < p.length; from += column.length, to += rows) {
            System.arraycopy(p, from, column, 0, column.length);
            program.run(arguments, product, rows);
            System.arraycopy(product, 0, out, to, rows);
        }
    }
}
