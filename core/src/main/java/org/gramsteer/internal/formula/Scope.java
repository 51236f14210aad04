package org.gramsteer.internal.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.gramsteer.api.BadInputException;
import org.gramsteer.internal.formula.Tokens.Kind;
import org.gramsteer.spi.Formula;

/** The names that formulas may use, and the graph into which those formulas are read. */
public final class Scope {
    final Graph graph = new Graph();
    private final Map<String, Expression> meanings = new LinkedHashMap<>();
    private final Map<String, String> roles = new HashMap<>();

    /** Lets a name stand for a number. */
    public void defineConstant(String name, double value, String... keys) {
        reserve(name, "a parameter", keys);
        meanings.put(name, graph.constant(value));
    }

    /**
     * Lets a name stand for a row of an operand.
     *
     * @param role what the name is to its user, such as "a state"
     */
    public void defineOperand(String name, String role, int operand, int row, String... keys) {
        reserve(name, role, keys);
        meanings.put(name, graph.operand(operand, row));
    }

    /** Returns the value of a formula in which every name stands for a number. */
    public double constant(String formula, String... keys) {
        Text text = new Text(formula, keys);
        Expression value = parse(text);
        if (!value.isConstant() || !Double.isFinite(value.value)) {
            throw text.refuse("has no finite value");
        }
        return value.value;
    }

    /** Returns a formula that is applied to every row. */
    public Formula elementwise(String formula, String... keys) {
        return Program.forEveryRow(parse(new Text(formula, keys)));
    }

    /** Returns the derivative of an {@link #elementwise} formula by one of its operands. */
    public Formula slope(String formula, int operand, String... keys) {
        Expression variable = graph.operand(operand, Formula.SAME_ROW);
        return Program.forEveryRow(new Derivatives(graph).slope(parse(new Text(formula, keys)), variable));
    }

    Expression parse(Text text) {
        return Parser.parse(text, graph, meanings);
    }

    /** Defines the parameters of a system: constant formulas that may use one another, in any order. */
    public void defineParameters(List<String> names, List<String> formulas) {
        Map<String, Text> open = new HashMap<>();
        for (int i = 0; i < names.size(); i++) {
            reserve(names.get(i), "a parameter", parameterKeys(names.get(i)));
            // A stand-in, which no formula reads, lets a misspelt name suggest a parameter that is defined later.
            meanings.put(names.get(i), graph.constant(Double.NaN));
            open.put(names.get(i), new Text(formulas.get(i), parameterKeys(names.get(i))));
        }
        Set<String> begun = new HashSet<>();
        Deque<String> pending = new ArrayDeque<>(names);
        while (!pending.isEmpty()) {
            String name = pending.getFirst();
            Text text = open.get(name);
            if (text == null) {
                pending.removeFirst();
            } else if (begun.add(name)) {
                for (String used : namesIn(text)) {
                    if (open.containsKey(used) && begun.contains(used)) {
                        throw text.refuse("defines the parameter " + Text.quote(name) + " in terms of itself");
                    }
                    pending.addFirst(used);
                }
            } else {
                meanings.put(name, graph.constant(constant(text.formula, parameterKeys(name))));
                open.remove(name);
            }
        }
    }

    /** Returns the names in a parameter's formula, other than those of functions. */
    private List<String> namesIn(Text text) {
        List<String> names = new ArrayList<>();
        for (Tokens tokens = new Tokens(text); tokens.kind() != Kind.END; ) {
            boolean isName = tokens.kind() == Kind.NAME;
            int start = tokens.start();
            String token = tokens.take();
            if (isName && !tokens.at("(")) {
                Expression meaning = meanings.get(token);
                if (meaning != null && !meaning.isConstant()) {
                    String role = Objects.requireNonNull(roles.get(token));
                    throw text.refuseAt(
                            start, "a parameter must be constant, but " + Text.quote(token) + " is " + role);
                }
                names.add(token);
            }
        }
        return names;
    }

    private static String[] parameterKeys(String name) {
        return new String[] {"system", "parameters", name};
    }

    private void reserve(String name, String role, String... keys) {
        if (!Tokens.isName(name)) {
            throw new BadInputException(
                    Text.quote(name) + " cannot name " + role
                            + ": a name has only letters, digits and '_', and does not start with a digit",
                    keys);
        }
        String earlier = roles.putIfAbsent(name, role);
        if (earlier != null) {
            throw new BadInputException(
                    Text.quote(name) + " cannot name " + role + ", because it already names " + earlier, keys);
        }
    }
}
