package org.gramsteer.cli;

import java.io.PrintWriter;
import java.nio.charset.Charset;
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
        description = "Steers a control-affine system between two states with the least energy.",
        subcommands = {SolveCommand.class, BatchCommand.class, ListCommand.class},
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

    private Main(Terminal terminal) {
        this.terminal = terminal;
    }

    public static void main(String[] arguments) {
        var terminal = new Terminal(System.out, System.err, Terminal.isAttached());
        // Whatever a plug-in prints must not get into the JSON on standard output.
        System.setOut(System.err);
        Interruption interruption = Interruption.ofThisThread();
        interruption.exit(run(terminal, arguments));
    }

    /** Runs one command line, and returns its exit status. */
    static int run(Terminal terminal, String... arguments) {
        try {
            var command = new CommandLine(new Main(terminal))
                    .setExpandAtFiles(false)
                    .setOverwrittenOptionsAllowed(true)
                    .setOut(new PrintWriter(terminal.out(), true, Charset.defaultCharset()));
            return new CommandLine.RunLast().execute(command.parseArgs(arguments));
        } catch (RuntimeException | Error failure) {
            return Failures.report(failure, terminal);
        }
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
