package org.gramsteer.spi;

import java.util.Optional;

/**
 * A named plug-in that {@link java.util.ServiceLoader} finds. Every provider on the class path is constructed, so its
 * constructor and its name must load nothing heavy.
 */
public interface Provider {
    /** Returns the name by which users choose it. */
    String name();

    /** Returns a line that says what it is. */
    String description();

    /** Returns its rank when no name is given: the highest that can run is chosen. */
    default int priority() {
        return 0;
    }

    /** Returns why it cannot run here, or nothing if it can. This may be slow, and is only asked when it matters. */
    default Optional<String> obstacle() {
        return Optional.empty();
    }
}
