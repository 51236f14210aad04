package org.gramsteer.bench.internal.common;

import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import org.gramsteer.api.BadInputException;
import org.gramsteer.spi.Provider;

/** Finds backends and integrators as any user of the SPIs can. */
public final class Services {
    private Services() {}

    /** Returns every provider on the class path, the highest priority first. */
    public static <P extends Provider> List<P> all(Class<P> kind) {
        return ServiceLoader.load(kind).stream()
                .map(ServiceLoader.Provider::get)
                .sorted(Comparator.comparingInt((P provider) -> -provider.priority())
                        .thenComparing(Provider::name))
                .toList();
    }

    /** Returns the provider of this name, or refuses the name if there is none or it cannot run here. */
    public static <P extends Provider> P named(Class<P> kind, String name) {
        List<P> all = all(kind);
        P found = all.stream()
                .filter(provider -> provider.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("'" + name + "' is none of "
                        + all.stream().map(Provider::name).toList()
                        + "; to add a plug-in, name its folder in GRAMSTEER_PLUGINS"));
        found.obstacle().ifPresent(reason -> {
            throw new BadInputException("'" + name + "' cannot run here: " + reason);
        });
        return found;
    }
}
