package org.gramsteer.cli;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;
import org.gramsteer.io.internal.output.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/**
 * The command. A subcommand is a {@code Callable<Integer>} that returns an {@link Exit} status. It reaches the
 * {@link Terminal} through its {@code @ParentCommand}, and leaves whatever it throws to {@link Failures}.
 */
@Command(
        name = "gramsteer",
        description = "Steers a nonlinear system to a target at the least cost.",
        synopsisSubcommandLabel = "COMMAND",
        versionProvider = Main.VersionLine.class,
        footer = {
            "",
            "'gramsteer COMMAND --help' lists a command's options.",
            "Exit status: 0 reached, 1 not reached, 2 bad input or no result."
        })
final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private final Terminal terminal;
    private final ProblemPrefetch prefetch;

    Main(Terminal terminal, ProblemPrefetch prefetch) {
        this.terminal = terminal;
        this.prefetch = prefetch;
    }

    public static void main(String[] arguments) {
        var terminal = new Terminal(System.out, System.err, Terminal.isAttached());
        // Whatever a plug-in prints must not get into the JSON on standard output.
        System.setOut(System.err);
        // No option is a date or a database connection, so picocli need not load its converters for them.
        System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
        // The library logs a backend that fails to start. That should read like the command's other warnings.
        System.getProperties().putIfAbsent("java.util.logging.SimpleFormatter.format", "gramsteer: %4$s: %5$s%n");
        Interruption interruption = Interruption.ofThisThread();
        interruption.exit(run(terminal, arguments));
    }

    /** Runs one command line, and returns its exit status. */
    static int run(Terminal terminal, String... arguments) {
        try {
            var command = new CommandLine(new Main(terminal, new ProblemPrefetch(arguments)));
            for (Class<?> subcommand : subcommands(arguments)) {
                command.addSubcommand(subcommand);
            }
            command.setExpandAtFiles(false)
                    .setOverwrittenOptionsAllowed(true)
                    .setOut(new PrintWriter(terminal.out(), true, Charset.defaultCharset()));
            return new CommandLine.RunLast().execute(command.parseArgs(arguments));
        } catch (RuntimeException | Error failure) {
            return Failures.report(failure, terminal);
        }
    }

    /** Returns the subcommand that is named, or else all. Each that picocli inspects adds to the start-up time. */
    private static List<Class<?>> subcommands(String... arguments) {
        List<Class<?>> all = List.of(
                SolveCommand.class, BatchCommand.class, SimulateCommand.class, GramianCommand.class, ListCommand.class);
        for (Class<?> subcommand : all) {
            if (arguments.length > 0
                    && subcommand.getAnnotation(Command.class).name().equals(arguments[0])) {
                return List.of(subcommand);
            }
        }
        return all;
    }

    ProblemPrefetch prefetch() {
        return prefetch;
    }

    Terminal terminal() {
        return terminal;
    }

    static final class VersionLine implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"gramsteer " + Version.current()};
        }
    }
}
