package org.gramsteer.internal.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.gramsteer.spi.Primitive;

/**
 * Exact products with the Jacobian J = ∂f/∂x of expressions f: J v by the chain rule forward, and Jᵀp by the chain rule
 * backward. Either adds a few expressions for each one in f, however many variables there are.
 *
 * <p>A factor of the chain rule may be infinite where the whole product is not, as for x·√(x² + y²) at the origin, or
 * 1/(1 + exp x) far out. So a root's slope at zero counts as 0, and that of exp is capped just short of overflow. A step
 * has slope 0, as |x| has at zero; at a tie, min and max follow their first argument.
 */
final class Derivatives {
    private static final double STEEPEST_EXPONENTIAL = 1e290;

    private final Graph graph;
    private final Expression zero;
    private final Expression one;

    Derivatives(Graph graph) {
        this.graph = graph;
        this.zero = graph.constant(0);
        this.one = graph.constant(1);
    }

    /** Returns J v. */
    List<Expression> forward(List<Expression> f, List<Expression> x, List<Expression> v) {
        Map<Expression, Expression> tangents = new HashMap<>();
        for (int i = 0; i < x.size(); i++) {
            tangents.put(x.get(i), v.get(i));
        }
        for (Expression e : Expression.inOrder(f)) {
            for (int i = 0; i < e.arguments.size(); i++) {
                Expression tangent = tangents.getOrDefault(e.arguments.get(i), zero);
                if (!tangent.is(0)) {
                    accumulate(tangents, e, graph.multiply(partial(e, i), tangent));
                }
            }
        }
        return collect(tangents, f);
    }

    /** Returns Jᵀp. */
    List<Expression> backward(List<Expression> f, List<Expression> x, List<Expression> p) {
        List<Expression> order = Expression.inOrder(f);
        BitSet varying = Expression.containing(order, new HashSet<>(x)::contains);
        Map<Expression, Expression> adjoints = new HashMap<>();
        for (int i = 0; i < f.size(); i++) {
            accumulate(adjoints, f.get(i), p.get(i));
        }
        for (int position = order.size() - 1; position >= 0; position--) {
            Expression e = order.get(position);
            Expression adjoint = adjoints.getOrDefault(e, zero);
            for (int i = 0; i < e.arguments.size(); i++) {
                if (varying.get(e.arguments.get(i).id)) {
                    accumulate(adjoints, e.arguments.get(i), graph.multiply(partial(e, i), adjoint));
                }
            }
        }
        return collect(adjoints, x);
    }

    /** Returns df/dx. */
    Expression slope(Expression f, Expression x) {
        return forward(List.of(f), List.of(x), List.of(one)).get(0);
    }

    /** Returns the derivative of one operation by one of its arguments. */
    private Expression partial(Expression y, int argument) {
        boolean first = argument == 0;
        Expression a = y.first();
        return switch (y.primitive) {
            case CONSTANT, OPERAND, STEP -> zero;
            case ADD -> one;
            case SUBTRACT -> first ? one : graph.negate(one);
            case MULTIPLY -> first ? y.second() : a;
            case DIVIDE -> first ? graph.divide(one, y.second()) : graph.negate(graph.divide(y, y.second()));
            case POWER -> first ? byBase(y) : graph.multiply(y, graph.unary(Primitive.LOG, positive(a)));
            case ATAN2 -> graph.divide(first ? y.second() : graph.negate(a), graph.add(square(a), square(y.second())));
            case MIN -> share(graph.subtract(y.second(), a), first);
            case MAX -> share(graph.subtract(a, y.second()), first);
            case SQRT -> rootSlope(y, graph.constant(0.5));
            case EXP -> graph.binary(Primitive.MIN, y, graph.constant(STEEPEST_EXPONENTIAL));
            case LOG -> graph.divide(one, a);
            case SIN -> graph.unary(Primitive.COS, a);
            case COS -> graph.negate(graph.unary(Primitive.SIN, a));
            case SINH -> graph.cosh(a);
            case TANH -> graph.subtract(one, square(y));
            case ABS -> graph.sign(a);
        };
    }

    private Expression byBase(Expression power) {
        Expression exponent = power.second();
        if (exponent.isConstant() && exponent.value > 0 && exponent.value < 1) {
            return rootSlope(power, exponent);
        }
        return graph.multiply(exponent, graph.power(power.first(), graph.subtract(exponent, one)));
    }

    /** Returns c·y/a, the slope of y = a^c. */
    private Expression rootSlope(Expression root, Expression exponent) {
        return graph.multiply(exponent, graph.divide(root, positive(root.first())));
    }

    /** Returns 1 for the argument of min or max that is chosen, given the first one's lead, and 0 for the other. */
    private Expression share(Expression lead, boolean first) {
        Expression firstChosen = graph.unary(Primitive.STEP, lead);
        return first ? firstChosen : graph.subtract(one, firstChosen);
    }

    private Expression positive(Expression a) {
        return graph.binary(Primitive.MAX, a, graph.constant(Double.MIN_NORMAL));
    }

    private Expression square(Expression a) {
        return graph.multiply(a, a);
    }

    private void accumulate(Map<Expression, Expression> sums, Expression key, Expression term) {
        sums.put(key, graph.add(sums.getOrDefault(key, zero), term));
    }

    private List<Expression> collect(Map<Expression, Expression> sums, List<Expression> keys) {
        List<Expression> values = new ArrayList<>();
        for (Expression key : keys) {
            values.add(sums.getOrDefault(key, zero));
        }
        return values;
    }
}
