package org.gramsteer.backend.cuda.internal;

import java.util.Optional;
import org.gramsteer.backend.nd4j.internal.Natives;
import org.gramsteer.spi.BackendProvider;
import org.gramsteer.spi.LinearAlgebraBackend;

/** Provides the {@code nd4j-cuda} backend. It is named in {@code META-INF/services}. */
public final class Nd4jCudaProvider implements BackendProvider {
    private static final Natives NATIVES = new Natives(
            "GPU",
            "org.nd4j.linalg.jcublas.JCublasBackend",
            "it needs an NVIDIA GPU with its driver, CUDA 11.6, and org.nd4j:nd4j-cuda-11.6,"
                    + " which building Gramsteer with -Dcuda brings");

    @Override
    public String name() {
        return "nd4j-cuda";
    }

    @Override
    public String description() {
        return "ND4J arrays on an NVIDIA GPU (untested on a device)";
    }

    @Override
    public int priority() {
        return 40;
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
