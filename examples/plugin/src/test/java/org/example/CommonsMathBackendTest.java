package org.example;

import org.gramsteer.spi.BackendProvider;
import org.gramsteer.testkit.BackendContract;

class CommonsMathBackendTest extends BackendContract {
    @Override
    protected BackendProvider provider() {
        return new CommonsMathProvider();
    }
}
