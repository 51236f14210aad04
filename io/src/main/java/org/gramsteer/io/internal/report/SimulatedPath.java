package org.gramsteer.io.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Curve;
import org.gramsteer.api.FeedbackLaw;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.ScalarFunction;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.formula.ResultFormulas;
import org.gramsteer.internal.formula.Scope;
import org.gramsteer.internal.network.NodeSystem;
import org.gramsteer.io.internal.output.Digits;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.IntegrationException;

/**
 * A motion to compare an answer with, as far as it can be followed. It is NaN from there on.
 *
 * @param failure the time past which it could not be integrated, if there is one
 */
record SimulatedPath(Curve known, double until, OptionalDouble failure) implements Curve {
    /** A motion that fails is integrated again, over this share of the way that it came. */
    private static final double SHORT_OF_FAILURE = 0.99;

    /** With delays each digit is dear, and a picture shows no more than these. */
    private static final double DRAWN_WITH_DELAYS = 1e-3;

    static SimulatedPath ofControl(Result result, double[] start, Curve control) {
        return of(result, start, problem -> Gramsteer.simulate(problem, control, settings(result)));
    }

    static SimulatedPath ofLaw(Result result, double[] start, FeedbackLaw law) {
        return of(result, start, problem -> Gramsteer.simulate(problem, law, settings(result)));
    }

    /** Returns a motion that is NaN throughout, where there is nothing to compare. */
    static SimulatedPath absent(Result result) {
        int states = result.problem().system().states().size();
        return new SimulatedPath(t -> new double[states], Double.NEGATIVE_INFINITY, OptionalDouble.empty());
    }

    /** Names no integrator, so that a stiff motion turns implicit, as it did in the solve. */
    private static Settings settings(Result result) {
        Settings settings =
                Settings.defaults().withBackend(result.settings().backend().orElseThrow());
        boolean delayed = result.problem()
                .system()
                .capability(NodeSystem.class)
                .filter(NodeSystem::hasDelays)
                .isPresent();
        return delayed ? settings.withRelativeTolerance(DRAWN_WITH_DELAYS) : settings;
    }

    private static SimulatedPath of(Result result, double[] start, Function<Problem, Curve> simulation) {
        Problem motion = motionOf(result.fixedProblem()).from(start);
        double begin = result.problem().startTime();
        double failed;
        try {
            return new SimulatedPath(simulation.apply(motion), result.endTime(), OptionalDouble.empty());
        } catch (IntegrationException e) {
            failed = e.time();
        } catch (BadInputException noValueAtTheStart) {
            failed = begin;
        }
        double end = begin + SHORT_OF_FAILURE * (failed - begin);
        try {
            return new SimulatedPath(simulation.apply(stoppedAt(motion, end)), end, OptionalDouble.of(failed));
        } catch (IntegrationException | BadInputException again) {
            return new SimulatedPath(t -> start.clone(), begin, OptionalDouble.of(failed));
        }
    }

    /** Returns what decides the motion, without the cost and the relations, which may not fit a shorter horizon. */
    private static Problem motionOf(Problem fixed) {
        // A network has no phases to stand still in, so it keeps its final time as a number.
        ControlAffineSystem system = fixed.system()
                .capability(NodeSystem.class)
                .filter(NodeSystem::mentionsFinalTime)
                .<ControlAffineSystem>map(network -> network.fixing(Map.of(Scope.FINAL_TIME, fixed.endTime())))
                .orElse(fixed.system());
        Problem motion =
                Problem.of(system).between(fixed.startTime(), fixed.endTime()).withPhases(fixed.phases());
        for (Map.Entry<String, double[]> unknown : fixed.unknowns().entrySet()) {
            motion = motion.withUnknown(unknown.getKey(), unknown.getValue()[0], unknown.getValue()[1]);
        }
        for (Map.Entry<String, ScalarFunction> function : fixed.functions().entrySet()) {
            motion = motion.withFunction(function.getKey(), function.getValue());
        }
        return motion;
    }

    /** Where the rates may read {@code tf}, the horizon stays, and the rest of it becomes a phase in which nothing moves. */
    private static Problem stoppedAt(Problem motion, double end) {
        if (motion.phases().isEmpty() && !ResultFormulas.mentionsFinalTime(motion.system())) {
            return motion.between(motion.startTime(), end);
        }
        List<Phase> phases = new ArrayList<>();
        double remaining = end - motion.startTime();
        for (Phase phase : motion.phases().isEmpty() ? List.of(Phase.named("")) : motion.phases()) {
            if (remaining > 0) {
                double duration = Math.min(remaining, phase.maxDuration());
                phases.add(phase.withDuration(duration, duration));
                remaining -= duration;
            }
        }
        Phase still = Phase.named("").withDuration(motion.endTime() - end, motion.endTime() - end);
        for (String state : motion.system().states()) {
            still = still.withEquation(state, "0");
        }
        phases.add(still);
        return motion.withPhases(phases);
    }

    @Override
    public double[] at(double t) {
        double[] state = known.at(Math.min(t, until));
        if (t > until) {
            Arrays.fill(state, Double.NaN);
        }
        return state;
    }

    /** Returns a sentence for a caption if the motion ends early, and otherwise nothing. */
    String remark(String subject) {
        return failure.isEmpty()
                ? ""
                : " " + subject + " cannot be followed past t = " + Digits.of(failure.getAsDouble(), 4) + ".";
    }
}
