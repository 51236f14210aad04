package org.gramsteer.spi;

/** The right-hand side of y' = f(t, y). One integration calls it from one thread. */
@FunctionalInterface
public interface VectorField {
    /** Sets {@code out}, which has the shape of {@code y} and does not overlap it, to f(t, y). */
    void evaluate(double t, Block y, Block out);
}
