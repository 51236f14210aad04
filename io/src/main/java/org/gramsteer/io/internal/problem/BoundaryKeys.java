package org.gramsteer.io.internal.problem;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Reference;
import org.gramsteer.io.internal.table.Names;

/**
 * Reads {@code from} or {@code to}. A component that depends on what the solver chooses is left free, and an end condition holds
 * it to its formula.
 */
final class BoundaryKeys {
    private final double[] values;
    private final List<String> free = new ArrayList<>();
    private final Map<String, YamlOption> formulas = new LinkedHashMap<>();

    /**
     * Reads the components.
     *
     * @param guessed the constants with a value for all that the solver chooses, to check the formulas with
     */
    private BoundaryKeys(List<String> states, YamlOption vector, boolean isStart, Constants guessed) {
        if (vector.namesFile()) {
            values = vector.vector(states);
            return;
        }
        values = new double[states.size()];
        List<YamlOption> components = VectorComponents.of(vector, states, null);
        Map<YamlOption, YamlOption> guesses = new HashMap<>();
        for (int i = 0; i < values.length; i++) {
            YamlOption component = components.get(i);
            if (isStart ? component.isFree() : component.is("free")) {
                free.add(states.get(i));
            } else if (component.isChosen()) {
                values[i] = guesses.computeIfAbsent(component, same -> same.against(guessed))
                        .vector(List.of(states.get(i)))[0];
                free.add(states.get(i));
                formulas.put(states.get(i), component);
            } else {
                values[i] = component.number();
            }
        }
    }

    /** Adds the start, and the target if there is one. */
    static Problem withEnds(Problem problem, YamlOption root) {
        List<String> states = problem.system().states();
        Constants guessed = root.constants().withEndTime(problem.endTime()).withUnknownsAt(UnknownKeys.guesses(root));
        var from = new BoundaryKeys(states, root.entry("from"), true, guessed);
        Problem bounded =
                from.held(problem.from(from.values).freeAtStart(from.free()), "(" + problem.startTime() + ")");
        YamlOption target = root.entries().get("to");
        if (target != null) {
            var to = new BoundaryKeys(states, target, false, guessed);
            bounded = to.held(bounded.to(to.values).free(to.free()), "");
            to.requireNoUseAsNumbers(bounded);
        }
        requireStartForReference(bounded, root);
        return bounded;
    }

    /** Replaces the ends that are among some keys. Neither they nor the old ones may depend on what the solver chooses. */
    static Problem withConstantEnds(Problem problem, YamlOption root, Set<String> keys) {
        List<String> states = problem.system().states();
        Problem bounded = problem;
        if (keys.contains("from")) {
            var from = new BoundaryKeys(states, root.entry("from"), true, root.constants());
            bounded = bounded.from(from.values).freeAtStart(from.free());
        }
        if (keys.contains("to")) {
            var to = new BoundaryKeys(states, root.entry("to"), false, root.constants());
            bounded = bounded.to(to.values).free(to.free());
        }
        requireStartForReference(bounded, root);
        return bounded;
    }

    private String[] free() {
        return free.toArray(String[]::new);
    }

    private Problem held(Problem problem, String time) {
        Problem held = problem;
        List<String> states = problem.system().states();
        for (Map.Entry<String, YamlOption> formula :
                NodeVariable.joined(formulas, problem.system()).entrySet()) {
            if (formula.getValue().isByNode() && states.contains(formula.getKey())) {
                throw formula.getValue()
                        .refuse("a formula in both the nodes' values and what the solver chooses must serve a whole"
                                + " variable; for some nodes, leave them free and write a relation under 'end'");
            }
            held = held.withEndCondition(
                    formula.getKey() + time + " == " + formula.getValue().text());
        }
        return held;
    }

    /** A penalty on a miss, and a reference that follows the target, need the target as a number. */
    private void requireNoUseAsNumbers(Problem problem) {
        boolean followed = problem.referenceRule().orElse(Reference.FROM) != Reference.FROM;
        List<String> states = problem.system().states();
        double[] penalties = problem.missCost();
        double[] weights = problem.stateCost();
        for (int i = 0; i < states.size(); i++) {
            YamlOption formula = formulas.get(states.get(i));
            if (formula != null && penalties[i] > 0) {
                throw formula.refuse("'cost.miss' needs a constant target; write this penalty in 'cost.final'");
            }
            if (formula != null && followed && weights[i] > 0) {
                throw formula.refuse("'cost.reference' can follow only a constant target; give it as a formula");
            }
        }
    }

    private static void requireStartForReference(Problem problem, YamlOption root) {
        problem.referenceRule().ifPresent(rule -> {
            double[] weights = problem.stateCost();
            for (int i = 0; i < weights.length; i++) {
                if (weights[i] > 0 && problem.isFreeAtStart(i) && (rule != Reference.TO || problem.isFree(i))) {
                    throw root.entry("cost")
                            .entry("reference")
                            .refuse("this follows the start of "
                                    + Names.quote(problem.system().states().get(i))
                                    + ", which the solver chooses; give a number or a formula");
                }
            }
        });
    }
}
