package org.gramsteer.internal.ode;

/** Takes single steps from the end of a {@link DenseSolution}. Its error estimate grows as the eighth power of the step. */
interface OneStepMethod extends AutoCloseable {
    /** Tries a step, and returns its error relative to the tolerance; NaN if it found no value. */
    double attempt(double t, double end);

    /** Adds the step just tried to the solution. */
    void accept(double t, double end, boolean last);

    /** Returns the length to try next, given that of the last attempt and the controller's proposal. */
    default double nextLength(double tried, double proposed, boolean accepted) {
        return proposed;
    }

    @Override
    default void close() {}
}
