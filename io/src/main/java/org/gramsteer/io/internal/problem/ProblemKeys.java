package org.gramsteer.io.internal.problem;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gramsteer.api.FeedbackWeights;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Reference;
import org.gramsteer.io.internal.problem.YamlNode.Mapping;
import org.gramsteer.io.internal.problem.YamlNode.Sequence;
import org.gramsteer.spi.ControlAffineSystem;

/** Reads the keys that state a problem for a given system: its time, its cost, its feedback and all the others. */
final class ProblemKeys {
    private static final List<String> COST_TERMS = List.of("input", "state", "reference", "miss", "running", "final");

    /** Each is read and differentiated on its own, so one formula for every node of a large network would take hours. */
    private static final int MAX_COMPONENT_FORMULAS = 1000;

    private ProblemKeys() {}

    /** Reads all that a transfer and a batch have in common. */
    static Problem shared(ControlAffineSystem system, YamlOption document) {
        Problem problem = withTime(Problem.of(system), document.entry("time"));
        YamlOption root = withKnownEndTime(document, problem);
        problem = UnknownKeys.withUnknowns(problem, root).withPhases(PhaseKeys.read(system, root));
        for (Map.Entry<String, YamlOption> entry : root.entries().entrySet()) {
            YamlOption value = entry.getValue();
            problem = switch (entry.getKey()) {
                case "cost" -> withCost(problem, value);
                case "limits" -> LimitKeys.withLimits(problem, value);
                case "constraints" -> Relations.added(problem, value, Problem::withConstraint);
                case "end" -> Relations.added(problem, value, Problem::withEndCondition);
                case "feedback" -> withFeedback(problem, value);
                case "steps" -> withSteps(problem, value);
                default -> problem;
            };
        }
        return problem;
    }

    /** Reads a problem with its start, and its target if it has one. */
    static Problem withEnds(ControlAffineSystem system, YamlOption root) {
        Problem shared = shared(system, root);
        Problem problem = BoundaryKeys.withEnds(shared, withKnownEndTime(root, shared));
        if (!problem.hasTarget() && anyPositive(problem.missCost())) {
            throw root.entry("cost").entry("miss").refuse("a terminal penalty needs a target, but 'to' is missing");
        }
        return problem;
    }

    /** Reads one transfer. */
    static Problem transfer(ControlAffineSystem system, YamlOption root) {
        Problem problem = withEnds(system, root);
        if (!problem.hasTarget() && !asksForAControl(problem)) {
            throw root.refuse("'to' is missing, and there is nothing else to minimise or reach;"
                    + " add 'to', a cost such as 'cost.final', or conditions under 'end'");
        }
        return problem;
    }

    /** Where the final time is fixed, {@code tf} is a constant like any other. */
    private static YamlOption withKnownEndTime(YamlOption root, Problem problem) {
        return problem.earliestEndTime() == problem.endTime()
                ? root.against(root.constants().withEndTime(problem.endTime()))
                : root;
    }

    private static boolean asksForAControl(Problem problem) {
        return anyPositive(problem.stateCost())
                || problem.runningCost().isPresent()
                || problem.finalCost().isPresent()
                || !problem.endConditions().isEmpty()
                || !problem.constraints().isEmpty()
                || !problem.phases().isEmpty()
                || !problem.unknowns().isEmpty()
                || !problem.limitFormulas().isEmpty()
                || Arrays.stream(problem.lowerStateLimits()).anyMatch(Double::isFinite)
                || Arrays.stream(problem.upperStateLimits()).anyMatch(Double::isFinite);
    }

    private static boolean anyPositive(double[] weights) {
        return Arrays.stream(weights).anyMatch(weight -> weight > 0);
    }

    static Problem withTime(Problem problem, YamlOption time) {
        if (time.node() instanceof Sequence) {
            double[] span = time.vector(List.of("start", "end"));
            return problem.between(span[0], span[1]);
        }
        if (!(time.node() instanceof Mapping) || time.namesFile()) {
            return problem.within(time.number());
        }
        Map<String, YamlOption> range = time.entries(List.of("start", "min", "max"));
        double start = range.containsKey("start") ? time.entry("start").number() : 0;
        double earliest = range.containsKey("min") ? time.entry("min").number() : start;
        return problem.withFreeEndTime(start, earliest, time.entry("max").number());
    }

    private static Problem withSteps(Problem problem, YamlOption steps) {
        double count = steps.number();
        if (count != Math.rint(count)) {
            throw steps.refuse("a whole number is needed, not " + count);
        }
        return problem.withSteps((int) count);
    }

    private static Problem withCost(Problem problem, YamlOption cost) {
        ControlAffineSystem system = problem.system();
        Problem costed = problem;
        for (Map.Entry<String, YamlOption> term : cost.entries(COST_TERMS).entrySet()) {
            YamlOption value = term.getValue();
            costed = switch (term.getKey()) {
                case "input" -> costed.withInputCost(value.vector(system.inputs(), "1"));
                case "state" -> costed.withStateCost(value.vector(system.states(), "0"));
                case "miss" -> costed.withMissCost(value.vector(system.states(), "0"));
                case "running" -> costed.withRunningCost(value.text());
                case "final" -> costed.withFinalCost(value.text());
                default -> withReference(costed, value);
            };
        }
        return costed;
    }

    /** A parameter or a file that is called {@code midpoint} comes before the rule of that name. */
    private static Problem withReference(Problem problem, YamlOption reference) {
        for (Reference rule : Reference.values()) {
            if (reference.is(rule.name())
                    && !reference.namesFile()
                    && !reference.constants().defines(reference.text())) {
                return problem.withReference(rule);
            }
        }
        List<String> states = problem.system().states();
        List<YamlOption> components = VectorComponents.of(reference, states, "0");
        Map<String, String> byState = new LinkedHashMap<>();
        for (int i = 0; i < states.size(); i++) {
            if (components.get(i).varies()) {
                byState.put(states.get(i), components.get(i).text());
            }
        }
        Map<String, String> formulas = NodeVariable.joined(byState, problem.system());
        requireFewFormulas(reference, formulas.size());
        Problem referred = problem.withReference(components.stream()
                .mapToDouble(component -> component.varies() ? 0 : component.number())
                .toArray());
        for (Map.Entry<String, String> formula : formulas.entrySet()) {
            referred = referred.withReference(formula.getKey(), formula.getValue());
        }
        return referred;
    }

    static void requireFewFormulas(YamlOption vector, long formulas) {
        if (formulas > MAX_COMPONENT_FORMULAS) {
            throw vector.refuse(
                    "at most " + MAX_COMPONENT_FORMULAS + " components may be formulas that vary, not " + formulas);
        }
    }

    private static Problem withFeedback(Problem problem, YamlOption feedback) {
        ControlAffineSystem system = problem.system();
        if (!(feedback.node() instanceof Mapping)) {
            throw feedback.refuse("the regulator needs its weights, as in {state: 1, input: 1, final: 100}");
        }
        feedback.entries(List.of("state", "input", "final"));
        return problem.withFeedback(new FeedbackWeights(
                feedback.entry("state").vector(system.states(), "0"),
                feedback.entry("input").vector(system.inputs(), "1"),
                feedback.entry("final").vector(system.states(), "0")));
    }
}
