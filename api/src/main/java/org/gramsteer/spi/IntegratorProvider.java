package org.gramsteer.spi;

/** Provides an {@link IntegratorBackend}. The default, {@code dop853}, has priority 10. */
public interface IntegratorProvider extends Provider {
    /** Returns the integrator. */
    IntegratorBackend create();
}
