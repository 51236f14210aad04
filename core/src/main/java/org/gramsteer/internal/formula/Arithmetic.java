package org.gramsteer.internal.formula;

import org.gramsteer.spi.Primitive;

/**
 * The primitives on single numbers. Those that {@link Math} lacks, or computes slowly, are written without a branch, so
 * that the JIT can vectorise a loop over them. Compiled formulas call them, which is why they are public.
 */
public final class Arithmetic {
    private Arithmetic() {}

    /** Returns 1 from zero on, 0 below, and NaN for NaN. Two factors carry the least negative number past −1. */
    public static double step(double x) {
        return Math.max(0, Math.min(1, x * 1e300 * 1e300 + 1));
    }

    /**
     * Returns tanh x within a few units in the last place, and never beyond ±1.
     *
     * <p>Lambert's continued fraction, cut after nine terms, gives 4 tanh(x/4) = p/q. Two uses of tanh 2y = 2 tanh y / (1
     * + tanh² y) on numerator and denominator then leave one division. They also damp the fraction's error where it is
     * large. From |x| = 20 on, the result rounds to ±1.
     */
    public static double tanh(double x) {
        double y = Math.max(-20, Math.min(20, x));
        double z = y * y;
        double p = y * (1 + z * (7. / 816 + z * (1. / 65280 + z * (1. / 142571520 + z * (1. / 2258332876800.)))));
        double q = 1 + z * (1. / 34 + z * (7. / 65280 + z * (1. / 10183680 + z * (1. / 50185175040.))));
        double halfP = p * q;
        double halfQ = q * q + 0.0625 * (p * p);
        double numerator = halfP * halfQ;
        double gap = halfQ - 0.5 * Math.abs(halfP);
        return numerator / (Math.abs(numerator) + gap * gap);
    }

    /** Applies an operation; one that takes a single argument ignores {@code b}. */
    static double apply(Primitive primitive, double a, double b) {
        return switch (primitive) {
            case CONSTANT, OPERAND -> throw new IllegalArgumentException(primitive + " is not an operation");
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case POWER -> Math.pow(a, b);
            case ATAN2 -> Math.atan2(a, b);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case SQRT -> Math.sqrt(a);
            case EXP -> Math.exp(a);
            case LOG -> Math.log(a);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case SINH -> Math.sinh(a);
            case TANH -> tanh(a);
            case ABS -> Math.abs(a);
            case STEP -> step(a);
        };
    }
}
