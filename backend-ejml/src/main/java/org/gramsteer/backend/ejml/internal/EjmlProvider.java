package org.gramsteer.backend.ejml.internal;

import org.gramsteer.spi.BackendProvider;
import org.gramsteer.spi.LinearAlgebraBackend;

/** Provides the {@code ejml} backend. It is named in {@code META-INF/services}. */
public final class EjmlProvider implements BackendProvider {
    @Override
    public String name() {
        return "ejml";
    }

    @Override
    public String description() {
        return "plain, portable Java on one thread, with EJML";
    }

    @Override
    public int priority() {
        return 10;
    }

    @Override
    public LinearAlgebraBackend create() {
        return new EjmlBackend();
    }
}
