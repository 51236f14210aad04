package org.gramsteer.internal.search;

import java.util.function.Function;
import java.util.function.Supplier;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.Problem;
import org.gramsteer.api.ProgressListener;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.consistency.SystemCheck;
import org.gramsteer.internal.discovery.Providers;
import org.gramsteer.internal.formula.Memo;
import org.gramsteer.internal.gramian.FactorizedGramian;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Ocp;
import org.gramsteer.internal.ode.LegwiseIntegrator;
import org.gramsteer.internal.rewrite.PhaseSimulation;
import org.gramsteer.internal.rewrite.StandardForm;
import org.gramsteer.internal.shooting.Accelerated;
import org.gramsteer.internal.sweep.Budget;
import org.gramsteer.internal.sweep.Context;
import org.gramsteer.internal.sweep.Simulation;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.spi.BackendProvider;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.Dynamics;
import org.gramsteer.spi.IntegratorBackend;
import org.gramsteer.spi.IntegratorProvider;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.jspecify.annotations.Nullable;

/** One system bound to a backend and an integrator, which solves problems of that system on any number of threads. */
public final class Engine implements AutoCloseable {

    private final ControlAffineSystem system;
    private final Settings settings;
    private final LinearAlgebraBackend backend;
    private final Supplier<LegwiseIntegrator> integrator;
    private final Dynamics dynamics;

    private Engine(
            ControlAffineSystem system,
            Settings settings,
            LinearAlgebraBackend backend,
            Supplier<LegwiseIntegrator> integrator,
            Dynamics dynamics) {
        this.system = system;
        this.settings = settings;
        this.backend = backend;
        this.integrator = integrator;
        this.dynamics = dynamics;
    }

    /** Chooses the backend and the integrator, and binds the system. */
    public static Engine open(ControlAffineSystem system, Settings settings) {
        BackendProvider backends = Providers.backends().choose(settings.backend());
        IntegratorProvider integrators = Providers.integrators().choose(settings.integrator());
        Settings named = settings.withBackend(backends.name()).withIntegrator(integrators.name());
        IntegratorBackend integrator = integrators.create();
        LinearAlgebraBackend backend = backends.create();
        try {
            return new Engine(
                    system,
                    named,
                    backend,
                    () -> LegwiseIntegrator.of(integrator, settings.integrator().isPresent()),
                    system.bind(backend));
        } catch (RuntimeException e) {
            backend.close();
            throw e;
        }
    }

    /** Returns the settings, with the names of the backend and the integrator. */
    public Settings settings() {
        return settings;
    }

    /** Refuses a problem that {@link #solve} would refuse, without solving it. */
    public void admit(Problem problem) {
        Admission.check(task(StandardForm.of(problem)));
        systemCheck().require(problem);
    }

    /** Returns the check of this engine's system. */
    public SystemCheck systemCheck() {
        return new SystemCheck(system, dynamics, backend);
    }

    /** Solves a problem of this engine's system. */
    public Result solve(Problem problem, ProgressListener listener) {
        return solve(problem, null, listener);
    }

    /**
     * Returns a solver for problems that differ from {@code reference} in their target alone. All of them start along
     * the same uncontrolled trajectory, so its Gramian is computed once, here.
     */
    public SharedStart sharingStart(Problem reference) {
        FactorizedGramian shared = settings.iteration() == Iteration.ACCELERATED
                ? firstPreconditioner(task(StandardForm.of(reference)))
                : null;
        return new SharedStart(this, shared);
    }

    /** Returns the trajectory that one of {@link Simulation}'s integrations finds for a problem. */
    public Curve simulate(Problem problem, Function<Task, Piecewise> simulation) {
        return PhaseSimulation.run(problem, model -> simulation.apply(simulationTask(model)));
    }

    /** Binds a model that is only to be integrated, and so has no time limit. */
    public Task simulationTask(Ocp model) {
        Task task = task(model, settings).withoutTimeLimit();
        Admission.requireValuesAtStart(task);
        return task;
    }

    Result solve(Problem problem, @Nullable FactorizedGramian shared, ProgressListener listener) {
        StandardForm form = Memo.of(problem, StandardForm.class, StandardForm::of);
        Task task = task(form);
        Admission.check(task);
        systemCheck().require(problem);
        return SolveResult.of(
                form,
                systemCheck(),
                task.with(settings),
                Search.run(task.with(task.problem.withoutConstantCost()), shared, null, listener));
    }

    /** Returns nothing if the uncontrolled trajectory has no Gramian; each solve then finds that out, and recovers, by itself. */
    private static @Nullable FactorizedGramian firstPreconditioner(Task task) {
        Admission.check(task);
        return Solvers.canShoot(task.problem) ? Accelerated.toShare(task) : null;
    }

    private Task task(StandardForm form) {
        return task(form.model(), form.settings(settings));
    }

    /** A rewritten problem has a system of its own, which is made of formulas, and so holds nothing of the backend. */
    @SuppressWarnings("ReferenceEquality")
    Task task(Ocp model, Settings own) {
        Dynamics bound = model.system() == system ? dynamics : model.system().bind(backend);
        return new Task(model, new Context(own, backend, integrator.get(), bound, Budget.start(settings.timeLimit())));
    }

    @Override
    public void close() {
        backend.close();
    }
}
