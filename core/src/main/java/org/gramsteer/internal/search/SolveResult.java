package org.gramsteer.internal.search;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gramsteer.api.Cause;
import org.gramsteer.api.Curve;
import org.gramsteer.api.FeedbackLaw;
import org.gramsteer.api.Iterate;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.LocalMinimum;
import org.gramsteer.api.Method;
import org.gramsteer.api.Optimality;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Route;
import org.gramsteer.api.Sensitivities;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.consistency.SystemCheck;
import org.gramsteer.internal.paper.SynthesisMap;
import org.gramsteer.internal.rewrite.FormulaCurves;
import org.gramsteer.internal.rewrite.StandardForm;
import org.gramsteer.internal.rewrite.StatedAnswer;
import org.gramsteer.internal.sensitivity.SensitivityAnalysis;
import org.gramsteer.internal.sweep.Accuracy;
import org.gramsteer.internal.sweep.Budget;
import org.gramsteer.internal.sweep.DriftFlows;
import org.gramsteer.internal.sweep.LoopGrowth;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Attempt;
import org.gramsteer.internal.verify.Failure;
import org.gramsteer.spi.IntegrationException;

/** The outcome of a search, as users see it. */
record SolveResult(
        boolean reached,
        Optional<Cause> cause,
        Optional<String> message,
        boolean converged,
        StatedAnswer answer,
        FormulaCurves formulas,
        Optional<FeedbackLaw> feedback,
        double endpointError,
        double constraintViolation,

        double energy,
        Map<String, Double> inputEnergy,
        double cost,
        Optimality optimality,
        Optional<Sensitivities> sensitivities,
        List<String> warnings,
        OptionalDouble certificate,
        List<Iterate> history,
        Route route,
        List<LocalMinimum> localMinima,
        Problem problem,
        Settings settings,
        double seconds)
        implements Result {

    /** The most nodes that {@link Settings} can hold. */
    private static final int MAX_NODES = 1_000_001;

    /** The certificate is to be as good as the energy that it is compared with. */
    private static final double CERTIFICATE_TOLERANCE = 1e-12;

    static Result of(StandardForm form, SystemCheck check, Task task, Search.Findings findings) {
        Attempt best = findings.best().attempt();

        double constant = task.problem.constantCost();
        Problem problem = form.problem();
        StatedAnswer answer = form.answer(
                findings.best().chosen().orElse(task.problem),
                best.control(),
                best.verdict().trajectory());
        var formulas = form.curves(answer);
        double[] energies = answer.control().inputEnergy();
        List<String> inputs = problem.system().inputs();
        Map<String, Double> byInput = new LinkedHashMap<>();
        double energy = 0;
        for (int i = 0; i < energies.length; i++) {
            byInput.put(inputs.get(i), energies[i]);
            energy += energies[i];
        }
        Optional<Failure> failure = Optional.ofNullable(best.failure());
        Optional<String> message = failure.map(f -> message(best, f));
        Optional<String> fault = best.reached() ? check.faultAlong(answer) : Optional.empty();
        Cause cause = failure.map(Failure::cause).orElse(Cause.STALLED);
        Optional<WrongSystem> blamed = best.reached()
                ? Optional.empty()
                : check.faultBehindMiss(answer).map(text -> new WrongSystem(text, cause));
        Optimality optimality =
                fault.isPresent() ? Optimality.FEASIBLE : findings.best().optimality();
        var analysed = SensitivityAnalysis.of(
                form,
                task,
                best,
                optimality,
                findings.best().last(),
                findings.best().onGrid(),
                answer.endTime());
        List<String> warnings = SearchWarnings.of(task, findings, message, fault);
        warnings.addAll(form.warnings());
        warnings.addAll(LoopGrowth.warnings(task, best.verdict().feedback()));
        warnings.addAll(formulas.tableWarnings());
        warnings.addAll(analysed.warnings());
        return new SolveResult(
                best.reached(),
                best.reached()
                        ? Optional.empty()
                        : Optional.of(blamed.map(WrongSystem::cause).orElse(cause)),
                blamed.map(wrong -> wrong.message(message.orElse(""))).or(() -> message),
                best.converged(),
                answer,
                formulas,
                Optional.ofNullable(best.verdict().feedback()),
                best.verdict().endpointError(),
                best.verdict().violation().relative(),
                energy,
                Collections.unmodifiableMap(byInput),
                findings.best().cost() + constant,
                optimality,
                analysed.sensitivities(),
                List.copyOf(warnings),
                certificate(task, best),
                best.history(),
                findings.best().route(),
                findings.minima().stream()
                        .<LocalMinimum>map(minimum -> minimum.plus(constant))
                        .toList(),
                problem,
                task.settings.iteration() == Iteration.PICARD
                        ? task.settings.withNodes(
                                Math.min(SynthesisMap.rule(task).size(), MAX_NODES))
                        : task.settings,
                task.budget.seconds());
    }

    @Override
    public PiecewisePolynomial controlPieces() {
        return answer.control().pieces(problem.startTime(), endTime());
    }

    @Override
    public Curve control() {
        return answer.inputs();
    }

    @Override
    public Curve trajectory() {
        return answer.states();
    }

    @Override
    public double endTime() {
        return answer.endTime();
    }

    @Override
    public Map<String, Double> unknowns() {
        return answer.unknowns();
    }

    @Override
    public List<Double> phaseTimes() {
        return answer.phaseTimes();
    }

    @Override
    public List<Double> waypointTimes() {
        return answer.waypointTimes();
    }

    @Override
    public List<String> definitionNames() {
        return formulas.definitionNames();
    }

    @Override
    public Curve definitions() {
        return formulas.definitions();
    }

    @Override
    public Map<String, Curve> constraintSides() {
        return formulas.constraintSides();
    }

    private static String message(Attempt best, Failure failure) {
        if (best.reached()) {
            return "The control reaches the target, but had not settled, so it may not be the cheapest. "
                    + failure.detail();
        }
        double miss = best.verdict().relativeMiss();
        String distance = Double.isFinite(miss) && miss > 0 && failure.cause() != Cause.UNBOUNDED_COST
                ? String.format(Locale.ROOT, " The best attempt misses by %.2g of a state's size. ", miss)
                : " ";
        return failure.detail() + distance + failure.cause().remedy();
    }

    /** Returns ½yᵀλ for the general map, unless the uncontrolled trajectory that y needs cannot be integrated. */
    private static OptionalDouble certificate(Task task, Attempt best) {
        if (task.settings.method() != Method.GENERAL) {
            return OptionalDouble.empty();
        }
        try {
            var accuracy =
                    Accuracy.of(CERTIFICATE_TOLERANCE, best.verdict().sizes().scales());
            return OptionalDouble.of(
                    Vectors.dot(DriftFlows.residual(task.withGrace(), accuracy), best.multiplier()) / 2);
        } catch (IntegrationException | Budget.Exhausted e) {
            return OptionalDouble.empty();
        }
    }

    @Override
    public String toString() {
        return String.format(
                        Locale.ROOT,
                        "%s, energy %.10g, end-point error %.2g",
                        reached ? "reached" : "not reached",
                        energy,
                        endpointError)
                + message.map(text -> ". " + text).orElse("");
    }
}
