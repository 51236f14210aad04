package org.gramsteer.io.internal.output;

import java.math.BigDecimal;
import java.math.MathContext;

/** Rounds numbers for people to read, the same in every locale. */
public final class Digits {
    private Digits() {}

    /** Returns a number to so many significant digits, without trailing zeros: 13.09, 250 or 2.1e-10. */
    public static String of(double value, int digits) {
        return like(value, digits, value);
    }

    /** Returns a number as {@link #of} does, but with an exponent just if its neighbour has one. */
    public static String like(double value, int digits, double neighbour) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "undefined" : value > 0 ? "infinite" : "-infinite";
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return value == 0 || (Math.abs(neighbour) >= 1e-3 && Math.abs(neighbour) < 1e6)
                ? rounded.toPlainString()
                : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }

    /** Returns a count with its noun: 1 state, or 2 states. */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
