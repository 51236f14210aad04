package org.gramsteer.internal.formula;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.gramsteer.spi.Primitive;

/** The functions that a formula may call, written in primitives. */
final class Functions {
    static final List<String> NAMES = List.of(
            "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "exp", "log", "sqrt", "abs",
            "sign", "step", "min", "max");

    private Functions() {}

    /** Returns how many arguments a function takes, in words, unless that is {@code count}. */
    static Optional<String> unmetArity(String name, int count) {
        return switch (name) {
            case "min", "max" -> count >= 2 ? Optional.empty() : Optional.of("two or more arguments");
            case "atan2" -> count == 2 ? Optional.empty() : Optional.of("two arguments");
            default -> count == 1 ? Optional.empty() : Optional.of("one argument");
        };
    }

    static Expression call(Graph graph, String name, List<Expression> arguments) {
        Expression a = arguments.get(0);
        return switch (name) {
            case "tan" -> graph.divide(graph.unary(Primitive.SIN, a), graph.unary(Primitive.COS, a));
            case "asin" -> graph.binary(Primitive.ATAN2, a, otherLeg(graph, a));
            case "acos" -> graph.binary(Primitive.ATAN2, otherLeg(graph, a), a);
            case "atan" -> graph.binary(Primitive.ATAN2, a, graph.constant(1));
            case "cosh" -> graph.cosh(a);
            case "sign" -> graph.sign(a);
            default -> callPrimitive(graph, Primitive.valueOf(name.toUpperCase(Locale.ROOT)), arguments);
        };
    }

    private static Expression callPrimitive(Graph graph, Primitive primitive, List<Expression> arguments) {
        Expression result = arguments.get(0);
        for (Expression next : arguments.subList(1, arguments.size())) {
            result = graph.binary(primitive, result, next);
        }
        return primitive.arity() == 1 ? graph.unary(primitive, result) : result;
    }

    /** Returns √(1 − a²), in the form that stays accurate near ±1. */
    private static Expression otherLeg(Graph graph, Expression a) {
        Expression one = graph.constant(1);
        return graph.unary(Primitive.SQRT, graph.multiply(graph.subtract(one, a), graph.add(one, a)));
    }
}
