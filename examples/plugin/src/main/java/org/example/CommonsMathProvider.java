package org.example;

import org.gramsteer.spi.BackendProvider;
import org.gramsteer.spi.LinearAlgebraBackend;

/** Provides {@code commons-math}. At the default priority of 0, it runs only if it is named or is the only one. */
public final class CommonsMathProvider implements BackendProvider {
    @Override
    public String name() {
        return "commons-math";
    }

    @Override
    public String description() {
        return "an example on Apache Commons Math";
    }

    @Override
    public LinearAlgebraBackend create() {
        return new CommonsMathBackend();
    }
}
