package org.gramsteer.backend.simd.internal;

import org.gramsteer.spi.BackendProvider;
import org.gramsteer.spi.LinearAlgebraBackend;

/** Provides the {@code simd} backend. */
public final class SimdProvider implements BackendProvider {
    @Override
    public String name() {
        return "simd";
    }

    @Override
    public String description() {
        return "tuned for CPUs, on all cores; " + KernelSwitch.describe();
    }

    @Override
    public int priority() {
        return 20;
    }

    @Override
    public LinearAlgebraBackend create() {
        return new SimdBackend(KernelSwitch.SHARED, Team.shared());
    }
}
