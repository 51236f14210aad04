package org.gramsteer.integrator.hipparchus.internal;

import org.gramsteer.spi.IntegratorBackend;
import org.gramsteer.spi.IntegratorProvider;

/** Provides the {@code hipparchus} integrator. It is named in {@code META-INF/services}. */
public final class HipparchusProvider implements IntegratorProvider {
    @Override
    public String name() {
        return "hipparchus";
    }

    @Override
    public String description() {
        return "Hipparchus' Dormand-Prince 8(5,3), on the host: slower, and an independent check";
    }

    @Override
    public int priority() {
        return 5;
    }

    @Override
    public IntegratorBackend create() {
        return new HipparchusIntegrator();
    }
}
