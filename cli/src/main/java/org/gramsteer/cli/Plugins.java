package org.gramsteer.cli;

import java.util.LinkedHashSet;
import java.util.Set;
import org.gramsteer.internal.discovery.Providers;

/** What the command has to say about the class path. */
final class Plugins {
    private Plugins() {}

    static void warnOfFaults(Terminal terminal) {
        for (String fault : faults()) {
            terminal.warn(fault);
        }
    }

    /** Describes, once each, the jars that are broken and the names that are taken twice. */
    static Set<String> faults() {
        Set<String> faults = new LinkedHashSet<>(Providers.systems().faults());
        faults.addAll(Providers.backends().faults());
        faults.addAll(Providers.integrators().faults());
        return faults;
    }
}
