package org.gramsteer.internal.formula;

import java.util.List;
import org.gramsteer.spi.Primitive;

/**
 * A place where a smooth function of time may do all that it does within a moment, as exp(−((t − a)/w)²) does. An
 * integrator can step over such a pulse without a sign of error, but not if one of its steps must end there.
 *
 * @param centre changes sign in the middle of the pulse
 * @param exponent changes by about 1 over the pulse's width
 */
record Pulse(Expression centre, Expression exponent) {
    /** A pulse is narrow if the span holds more of its widths than this. Error control finds the wider ones. */
    static final double WIDTHS = 32;

    /** Returns the pulses that an operation on time alone may have. */
    static List<Pulse> of(Expression e, Graph graph, Expression time) {
        return switch (e.primitive) {
            case EXP -> List.of(new Pulse(e.first(), e.first()), atExtrema(e.first(), e.first(), graph, time));
            case TANH, SINH, ATAN2 -> List.of(new Pulse(e.first(), e.first()));
            case POWER -> List.of(atExtrema(e.first(), logarithm(e, graph), graph, time));
            default -> List.of();
        };
    }

    /** Returns the pulse of a quotient whose denominator depends on time alone. */
    static Pulse ofDenominator(Expression denominator, Graph graph, Expression time) {
        return atExtrema(denominator, logarithm(denominator, graph), graph, time);
    }

    private static Pulse atExtrema(Expression function, Expression exponent, Graph graph, Expression time) {
        return new Pulse(new Derivatives(graph).slope(function, time), exponent);
    }

    private static Expression logarithm(Expression e, Graph graph) {
        return graph.unary(Primitive.LOG, graph.unary(Primitive.ABS, e));
    }
}
