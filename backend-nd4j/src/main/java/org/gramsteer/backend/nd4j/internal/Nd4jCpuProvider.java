package org.gramsteer.backend.nd4j.internal;

import java.util.Optional;
import org.gramsteer.spi.BackendProvider;
import org.gramsteer.spi.LinearAlgebraBackend;

/** Provides the {@code nd4j-cpu} backend. It is named in {@code META-INF/services}. */
public final class Nd4jCpuProvider implements BackendProvider {
    private static final Natives NATIVES = new Natives(
            "CPU", "org.nd4j.linalg.cpu.nativecpu.CpuBackend", "add org.nd4j:nd4j-native for this platform");

    @Override
    public String name() {
        return "nd4j-cpu";
    }

    @Override
    public String description() {
        return "ND4J arrays on the CPU, with OpenBLAS";
    }

    @Override
    public int priority() {
        return 30;
    }

    @Override
    public Optional<String> obstacle() {
        return NATIVES.obstacle();
    }

    @Override
    public LinearAlgebraBackend create() {
        return NATIVES.backend();
    }
}
