package org.gramsteer.spi;

/** Integrates y' = f(t, y) for a whole block. Several threads call an instance at once. */
public interface IntegratorBackend {
    /**
     * Integrates from {@code from} to {@code to}, which may be earlier or the same. All columns take the same steps, and
     * each meets the tolerances by itself. The field is only evaluated within the span, and what it throws passes
     * through. A trial step that meets NaN is tried again shorter.
     *
     * @param start the value at {@code from}, which is left unchanged
     * @throws IntegrationException if the steps become too short or too many
     */
    Solution integrate(
            LinearAlgebraBackend backend, VectorField field, Block start, double from, double to, StepControl control);
}
