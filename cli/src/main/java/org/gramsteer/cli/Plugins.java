package org.gramsteer.cli;

import java.util.LinkedHashSet;
import java.util.Set;
import org.gramsteer.internal.discovery.Providers;

/** What the command has to say about the class path. */
final class Plugins {
    private Plugins() {}

    /** Warns, once each, of the jars that are broken and the names that are taken twice. */
    static void warnOfFaults(Terminal terminal) {
        Set<String> faults = new LinkedHashSet<>(Providers.systems().faults());
        faults.addAll(Providers.backends().faults());
        faults.addAll(Providers.integrators().faults());
        for (String fault : faults) {
            terminal.warn(fault);
        }
    }
}
