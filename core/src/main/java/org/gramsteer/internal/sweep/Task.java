package org.gramsteer.internal.sweep;

import java.util.Arrays;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.formula.RateStructure;
import org.gramsteer.internal.formula.SwitchedDynamics;
import org.gramsteer.internal.ocp.Cost;
import org.gramsteer.internal.ocp.Horizon;
import org.gramsteer.internal.ocp.InputSet;
import org.gramsteer.internal.ocp.Ocp;
import org.gramsteer.internal.ocp.TerminalConstraint;
import org.gramsteer.internal.ode.LegwiseIntegrator;
import org.gramsteer.spi.Dynamics;
import org.gramsteer.spi.IntegratorBackend;
import org.gramsteer.spi.LinearAlgebraBackend;

/** A problem in a {@link Context}, with the parts of both at hand. Threads may share it. */
public final class Task {
    public final Ocp problem;
    public final double[] start;
    public final Horizon horizon;
    public final Cost cost;
    public final InputSet inputSet;
    public final TerminalConstraint terminal;

    /** The number of states, d. */
    public final int states;

    /** The number of inputs, k. */
    public final int inputs;

    public final Settings settings;
    public final LinearAlgebraBackend backend;
    public final IntegratorBackend integrator;
    public final Dynamics dynamics;
    public final Budget budget;

    /** Binds a problem. */
    public Task(Ocp problem, Context context) {
        this.problem = problem;
        start = problem.start();
        horizon = problem.horizon();
        cost = problem.cost();
        inputSet = problem.inputSet();
        terminal = problem.terminal();
        states = start.length;
        inputs = inputSet.size();
        settings = context.settings();
        backend = context.backend();
        integrator = context.integrator();
        dynamics = context.dynamics();
        budget = context.budget();
    }

    /** Returns another problem of the same system in the same context. */
    public Task with(Ocp other) {
        return new Task(other, new Context(settings, backend, integrator, dynamics, budget));
    }

    /** Returns the same task with other settings. */
    public Task with(Settings other) {
        return new Task(problem, new Context(other, backend, integrator, dynamics, budget));
    }

    /** Returns the same task with other dynamics of the same dimensions. */
    public Task with(Dynamics other) {
        return new Task(problem, new Context(settings, backend, integrator, other, budget));
    }

    /** Returns the same task, whose sweeps fail once these evaluations are spent. */
    public Task with(EvaluationBudget evaluations) {
        return new Task(problem, new Context(settings, backend, integrator, dynamics, budget.with(evaluations)));
    }

    /** Returns whether any sweep of this solve has taken implicit steps, because it was stiff or the user chose so. */
    public boolean wasImplicit() {
        return integrator instanceof LegwiseIntegrator legwise && legwise.wasImplicit();
    }

    /**
     * Returns whether the equations jump with the state in a way that sweeps do not locate, as node equations may. Error control
     * then follows each crossing, but the derivatives do not see it, and a motion that slides fails.
     */
    public boolean hasUnlocatedJumps() {
        return problem.system() instanceof RateStructure structure
                && structure.jumpsWithState()
                && !(dynamics instanceof SwitchedDynamics);
    }

    /**
     * Returns whether B is known to depend on neither t nor x, so that the Jacobian A does not depend on u. Sliding along a
     * jump changes B too.
     */
    boolean hasConstantInputMatrix() {
        return problem.system() instanceof RateStructure structure
                && structure.hasConstantInputMatrix()
                && !structure.jumpsWithState();
    }

    /** Returns the same task, which only an interrupt ends. */
    public Task withoutTimeLimit() {
        return new Task(problem, new Context(settings, backend, integrator, dynamics, budget.withoutLimit()));
    }

    /**
     * Returns the tolerances of a sweep whose rows have these scales, unless the user has set their own.
     *
     * @param tolerance relative to each row's scale
     */
    public Accuracy accuracy(double tolerance, double[] scales) {
        Accuracy own = Accuracy.of(settings.relativeTolerance().orElse(tolerance), scales);
        settings.absoluteTolerance().ifPresent(given -> Arrays.fill(own.absolute(), given));
        return own;
    }
}
