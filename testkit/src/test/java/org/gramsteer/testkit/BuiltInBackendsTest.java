package org.gramsteer.testkit;

import java.util.Optional;
import org.gramsteer.internal.discovery.Providers;
import org.gramsteer.spi.BackendProvider;
import org.junit.jupiter.api.Nested;

class BuiltInBackendsTest {
    @Nested
    class Ejml extends BackendContract {
        @Override
        protected BackendProvider provider() {
            return Providers.backends().choose(Optional.of("ejml"));
        }
    }

    @Nested
    class Simd extends BackendContract {
        @Override
        protected BackendProvider provider() {
            return Providers.backends().choose(Optional.of("simd"));
        }
    }
}
