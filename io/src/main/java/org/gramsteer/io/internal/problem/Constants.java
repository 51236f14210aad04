package org.gramsteer.io.internal.problem;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramsteer.Formulas;
import org.gramsteer.api.BadInputException;

/** Evaluates constant formulas, which may use the parameters of a system that has accepted them. */
final class Constants {
    private final Map<String, String> parameters;
    private final Map<String, Double> values = new HashMap<>();

    /** Takes the formula of each parameter. None may depend on itself. */
    Constants(Map<String, String> parameters) {
        this.parameters = parameters;
    }

    double evaluate(String formula) {
        Deque<String> needed = new ArrayDeque<>(parametersIn(formula));
        while (!needed.isEmpty()) {
            String name = needed.pop();
            if (!values.containsKey(name)) {
                String value = parameters.getOrDefault(name, "");
                List<String> first = parametersIn(value).stream()
                        .filter(p -> !values.containsKey(p))
                        .toList();
                if (first.isEmpty()) {
                    values.put(name, withKnownValues(value));
                } else {
                    needed.push(name);
                    first.forEach(needed::push);
                }
            }
        }
        try {
            return withKnownValues(formula);
        } catch (BadInputException e) {
            // With every name in scope, the refusal of a misspelt one can suggest another.
            Formulas.constant(formula, valuesOf(parameters.keySet()));
            throw e;
        }
    }

    private double withKnownValues(String formula) {
        return Formulas.constant(formula, valuesOf(parametersIn(formula)));
    }

    private Map<String, Double> valuesOf(Collection<String> names) {
        return names.stream().collect(Collectors.toMap(name -> name, name -> values.getOrDefault(name, 0.0)));
    }

    private List<String> parametersIn(String formula) {
        return Stream.of(formula.split("[-+*/^(), ]+"))
                .filter(parameters::containsKey)
                .distinct()
                .toList();
    }
}
