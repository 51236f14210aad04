package org.example;

import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.testkit.SystemContract;

class DuffingTest extends SystemContract {
    @Override
    protected ControlAffineSystem system() {
        return DuffingProvider.duffing(0.3);
    }
}
