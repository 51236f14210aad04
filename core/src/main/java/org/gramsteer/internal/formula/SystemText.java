package org.gramsteer.internal.formula;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.gramsteer.api.LookupTable;

/**
 * A system of equations as its user wrote it. Nothing in it has been read or checked.
 *
 * @param rates the formula for the rate of each state
 * @param solved the names that the equations fix
 */
public record SystemText(
        List<String> inputs,
        List<Named<String>> parameters,
        List<Named<LookupTable>> tables,
        List<Named<String>> definitions,
        List<String> solved,
        List<String> equations,
        List<Named<String>> rates)
        implements Serializable {
    /** Copies the lists. */
    public SystemText {
        inputs = List.copyOf(inputs);
        parameters = List.copyOf(parameters);
        tables = List.copyOf(tables);
        definitions = List.copyOf(definitions);
        solved = List.copyOf(solved);
        equations = List.copyOf(equations);
        rates = List.copyOf(rates);
    }

    /** A formula or a table, and its name. */
    public record Named<T extends Serializable>(String name, T value) implements Serializable {}

    /** Returns whether any formula, all of which can be read, has a name in it. */
    boolean mentions(String name) {
        return Stream.concat(
                        Stream.of(parameters, definitions, rates)
                                .flatMap(List::stream)
                                .map(Named::value),
                        equations.stream().map(equation -> equation.replace('=', ',')))
                .anyMatch(formula ->
                        formula.contains(name) && new Text(formula).names().contains(name));
    }

    /** Returns all but the tables, as a text that no other system has. */
    String formulas() {
        var all = new StringBuilder();
        for (List<String> words : List.of(inputs, solved, equations)) {
            for (String word : words) {
                append(all, word);
            }
            all.append(';');
        }
        for (List<Named<String>> formulas : List.of(parameters, definitions, rates)) {
            for (Named<String> formula : formulas) {
                append(all, formula.name());
                append(all, formula.value());
            }
            all.append(';');
        }
        return all.toString();
    }

    private static void append(StringBuilder all, String word) {
        all.append(word.length()).append(':').append(word);
    }

    /** Returns this text with a number in place of a parameter's formula. */
    SystemText withParameter(String name, double[] values) {
        Parameters.requireKnown(name, parameters.stream().map(Named::name).toList());
        var number = new Named<>(name, Double.toString(Parameters.oneNumber(name, values)));
        List<Named<String>> changed = parameters.stream()
                .map(parameter -> parameter.name().equals(name) ? number : parameter)
                .toList();
        return new SystemText(inputs, changed, tables, definitions, solved, equations, rates);
    }

    List<String> states() {
        return rates.stream().map(Named::name).toList();
    }
}
