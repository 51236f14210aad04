package org.gramsteer.backend.nd4j.internal;

import org.gramsteer.spi.BackendProvider;
import org.gramsteer.testkit.BackendContract;

class Nd4jContractTest extends BackendContract {
    @Override
    protected BackendProvider provider() {
        return new Nd4jCpuProvider();
    }
}
