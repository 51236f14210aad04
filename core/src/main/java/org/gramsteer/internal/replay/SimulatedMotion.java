package org.gramsteer.internal.replay;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramsteer.api.Curve;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Settings;
import org.gramsteer.api.SimulationResult;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.Motion;
import org.gramsteer.internal.rewrite.FormulaCurves;
import org.gramsteer.internal.rewrite.StatedAnswer;
import org.gramsteer.internal.search.Engine;
import org.gramsteer.internal.verify.Assessment;
import org.gramsteer.internal.verify.Violation;
import org.gramsteer.spi.IntegrationException;
import org.jspecify.annotations.Nullable;

/** A simulation, as users see it. */
public final class SimulatedMotion implements SimulationResult {
    /** A motion that fails is integrated again, over this share of the way that it came. */
    private static final double SHORT_OF_FAILURE = 0.999;

    private final Problem problem;
    private final Settings settings;
    private final StatedAnswer answer;
    private final FormulaCurves formulas;
    private final Assessment assessment;
    private final Optional<WorstViolation> worstViolation;
    private final Optional<String> failure;
    private final List<String> warnings;

    private SimulatedMotion(
            FixedProblem fixed, DrivenModel model, StatedAnswer answer, Assessment found, Optional<String> failure) {
        problem = fixed.problem();
        settings = model.task.settings;
        this.answer = answer;
        this.failure = failure;
        assessment = found;
        formulas = model.form.curves(answer);
        Violation worst = found.worst();
        double time = Math.min(problem.endTime(), model.statedTime(worst.time()));
        worstViolation = worst.reading().holds()
                ? Optional.empty()
                : Optional.of(
                        new WorstViolation(worst.text(), time, worst.reading().violation(), found.relative()));
        List<String> undecided = worst.undecided()
                ? List.of("The constraint " + worst.text() + " varies too fast near t = " + (float) time
                        + " for it to be confirmed.")
                : List.of();
        warnings = Stream.of(fixed.warnings(), model.warnings(), formulas.tableWarnings(), undecided)
                .flatMap(List::stream)
                .toList();
    }

    /** Integrates a problem of the engine's system under some inputs, as far as that goes. */
    public static SimulationResult of(Engine engine, Problem problem, GivenInputs inputs) {
        FixedProblem fixed = FixedProblem.of(problem, inputs);
        var model = new DrivenModel(engine, fixed.problem(), inputs);
        double span = model.task.horizon.span();
        Piecewise states;
        try {
            states = model.integrate(span);
        } catch (IntegrationException e) {
            return stopped(fixed, model, e);
        }
        Control control = model.applied(states, states.mesh());
        var motion = new Motion(model.task.horizon, control, states, states.at(span));
        return new SimulatedMotion(
                fixed,
                model,
                model.form.unclipped(control, states),
                Assessment.of(model.task, motion),
                Optional.empty());
    }

    /** After the failure, a feedback law is read at the last state that is known. */
    private static SimulationResult stopped(FixedProblem fixed, DrivenModel model, IntegrationException failure) {
        double until = SHORT_OF_FAILURE * failure.time();
        Piecewise part = partUntil(model, until);
        Control control = part == null
                ? model.applied(t -> model.task.start, Mesh.over(model.breaks))
                : model.applied(
                        t -> part.at(Math.min(t, until)),
                        Mesh.over(Breaks.with(model.breaks, part.mesh().breaks())));
        String why = "The motion cannot be followed past t = " + (float) model.statedTime(failure.time()) + ": "
                + failure.getMessage() + ".";
        return new SimulatedMotion(
                fixed, model, model.form.unclipped(control, part), Assessment.NONE, Optional.of(why));
    }

    private static @Nullable Piecewise partUntil(DrivenModel model, double until) {
        try {
            return until > 0 ? model.integrate(until) : null;
        } catch (IntegrationException again) {
            // The first failure is reported; only the part of the trajectory before it is lost.
            return null;
        }
    }

    @Override
    public Problem problem() {
        return problem;
    }

    @Override
    public Optional<String> message() {
        return failure;
    }

    @Override
    public Curve trajectory() {
        return answer.states();
    }

    @Override
    public PiecewisePolynomial control() {
        return answer.control().pieces(problem.startTime(), problem.endTime());
    }

    @Override
    public double cost() {
        return assessment.cost();
    }

    @Override
    public Map<String, Double> inputEnergy() {
        Map<String, Double> byInput = new LinkedHashMap<>();
        List<String> inputs = problem.system().inputs();
        for (double energy : answer.control().inputEnergy()) {
            byInput.put(inputs.get(byInput.size()), energy);
        }
        return Collections.unmodifiableMap(byInput);
    }

    @Override
    public double endpointError() {
        return assessment.endpointError();
    }

    @Override
    public Optional<WorstViolation> worstViolation() {
        return worstViolation;
    }

    @Override
    public List<Double> phaseTimes() {
        return answer.phaseTimes();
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

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public Settings settings() {
        return settings;
    }
}
