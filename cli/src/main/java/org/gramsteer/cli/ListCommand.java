package org.gramsteer.cli;

import java.io.PrintStream;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.gramsteer.internal.discovery.Providers;
import org.gramsteer.spi.Provider;
import org.gramsteer.spi.SystemProvider;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParentCommand;

/** {@code gramsteer list}. */
@Command(name = "list", description = "List the systems, backends and integrators that were found.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ListCommand implements Callable<Integer> {
    private static final int NAME_WIDTH = 26;

    @ParentCommand
    Main main;

    @Override
    public Integer call() {
        Plugins.warnOfFaults(main.terminal());
        PrintStream out = main.terminal().out();
        print(out, "Systems", Providers.systems(), false);
        out.println();
        print(out, "Backends", Providers.backends(), true);
        out.println();
        print(out, "Integrators", Providers.integrators(), true);
        return Exit.REACHED;
    }

    private static <P extends Provider> void print(
            PrintStream out, String title, Providers<P> found, boolean hasDefault) {
        out.println(title);
        boolean defaultToCome = hasDefault;
        for (P provider : found.all()) {
            Optional<String> obstacle = found.obstacle(provider);
            boolean isDefault = defaultToCome && obstacle.isEmpty();
            defaultToCome &= !isDefault;
            row(out, provider.name() + (isDefault ? " (default)" : ""), provider.description());
            if (provider instanceof SystemProvider system && !system.options().isEmpty()) {
                row(out, "", "options: " + String.join(", ", system.options()));
            }
            obstacle.ifPresent(reason -> row(out, "", "cannot run here: " + reason));
        }
    }

    private static void row(PrintStream out, String name, String text) {
        out.println("  " + name + " ".repeat(Math.max(2, NAME_WIDTH - 2 - name.length())) + text);
    }
}
