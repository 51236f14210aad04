package org.gramsteer.internal.discovery;

import java.util.Objects;
import java.util.Optional;
import org.gramsteer.spi.Provider;
import org.jspecify.annotations.Nullable;

/** A provider that could be constructed, with its answers, each of which is asked for once. */
final class Candidate<P extends Provider> {
    final P provider;
    final String name;
    final int priority;
    private boolean probed;
    private @Nullable String obstacle;

    Candidate(P provider) {
        this.provider = provider;
        name = Objects.requireNonNull(provider.name(), "its name is null");
        priority = provider.priority();
        Objects.requireNonNull(provider.description(), "its description is null");
    }

    String jar() {
        return Jars.of(provider.getClass());
    }

    synchronized Optional<String> obstacle() {
        if (!probed) {
            try {
                obstacle = provider.obstacle().orElse(null);
            } catch (RuntimeException | LinkageError e) {
                obstacle = Scan.fault(jar(), provider.getClass().getName(), e);
            }
            probed = true;
        }
        return Optional.ofNullable(obstacle);
    }
}
