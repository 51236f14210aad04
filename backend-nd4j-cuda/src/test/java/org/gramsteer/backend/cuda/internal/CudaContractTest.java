package org.gramsteer.backend.cuda.internal;

import org.gramsteer.spi.BackendProvider;
import org.gramsteer.testkit.BackendContract;
import org.junit.jupiter.api.Tag;

/** Runs only with {@code -Dcuda}, and then fails if there is no GPU. */
@Tag("gpu")
class CudaContractTest extends BackendContract {
    @Override
    protected BackendProvider provider() {
        return new Nd4jCudaProvider();
    }
}
