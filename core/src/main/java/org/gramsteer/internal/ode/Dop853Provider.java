package org.gramsteer.internal.ode;

import org.gramsteer.spi.IntegratorBackend;
import org.gramsteer.spi.IntegratorProvider;

/** Provides {@link Dop853}. */
public final class Dop853Provider implements IntegratorProvider {
    @Override
    public String name() {
        return "dop853";
    }

    @Override
    public String description() {
        return "Dormand-Prince 8(5,3) on whole blocks, with a PID step controller";
    }

    @Override
    public int priority() {
        return 10;
    }

    @Override
    public IntegratorBackend create() {
        return new Dop853();
    }
}
