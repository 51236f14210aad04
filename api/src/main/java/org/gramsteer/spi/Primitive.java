package org.gramsteer.spi;

/**
 * The operations of a {@link Formula}, with the meaning that they have in {@link Math}. This set is closed: any later
 * function is written in terms of these.
 */
public enum Primitive {
    /** A number. */
    CONSTANT(0),
    /** An entry of an operand. */
    OPERAND(0),
    /** a + b. */
    ADD(2),
    /** a − b. */
    SUBTRACT(2),
    /** a · b. */
    MULTIPLY(2),
    /** a / b. */
    DIVIDE(2),
    /** a to the power b. */
    POWER(2),
    /** The angle of the point (b, a). */
    ATAN2(2),
    /** The smaller of a and b; NaN if either is. */
    MIN(2),
    /** The larger of a and b; NaN if either is. */
    MAX(2),
    /** The square root. */
    SQRT(1),
    /** The exponential. */
    EXP(1),
    /** The natural logarithm. */
    LOG(1),
    /** The sine. */
    SIN(1),
    /** The cosine. */
    COS(1),
    /** The hyperbolic sine. */
    SINH(1),
    /** The hyperbolic tangent. */
    TANH(1),
    /** The magnitude. */
    ABS(1),
    /** 1 from zero on, 0 below, and NaN for NaN. */
    STEP(1);

    private final int arity;

    Primitive(int arity) {
        this.arity = arity;
    }

    /** Returns how many other nodes it takes as arguments. */
    public int arity() {
        return arity;
    }
}
