package org.gramsteer.systems.internal;

import java.util.List;
import org.gramsteer.spi.SystemProvider;

/** A provider whose name, description and options are fixed. */
abstract class NamedSystem implements SystemProvider {
    private final String name;
    private final String description;
    private final List<String> options;

    NamedSystem(String name, String description, String... options) {
        this.name = name;
        this.description = description;
        this.options = List.of(options);
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final String description() {
        return description;
    }

    @Override
    public final List<String> options() {
        return options;
    }
}
