package org.gramsteer.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gramsteer.Gramsteer;
import org.gramsteer.PreparedProblem;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.gramsteer.cli.internal.bridge.BridgeServer;
import org.gramsteer.cli.internal.bridge.Commands;
import org.gramsteer.internal.Recent;
import org.gramsteer.io.ProblemFile;
import org.gramsteer.io.internal.problem.ReadTransfer;
import org.gramsteer.io.internal.result.ReportedAnalysis;
import org.gramsteer.io.internal.result.ReportedResult;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The process that the Python package starts. It runs the command's own subcommands, as often as it is asked. */
final class PythonMain implements Commands {
    /** Options that only say what to print. */
    private static final Set<String> UNUSED_OPTIONS = Set.of("--help", "--json");

    /** Parsing takes picocli longer than many solves take, and a program seldom has more sets of options than this. */
    private static final int OPTION_SETS_KEPT = 16;

    private final Recent<List<String>, SolveCommand> parsed = new Recent<>(OPTION_SETS_KEPT);

    public static void main(String[] arguments) {
        // Whatever a plug-in prints must not get among the replies.
        System.setOut(System.err);
        System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
        System.getProperties().putIfAbsent("java.util.logging.SimpleFormatter.format", "gramsteer: %4$s: %5$s%n");
        // The backend reads this once, so one batch on few threads would otherwise hold back every later call.
        System.getProperties()
                .putIfAbsent("gramsteer.threads", "" + Runtime.getRuntime().availableProcessors());
        var commands = new PythonMain();
        int status = Exit.REACHED;
        try {
            new BridgeServer(commands, new FileOutputStream(FileDescriptor.out)).serve(System.in);
        } catch (IOException | InterruptedException | RuntimeException | Error failure) {
            status = Exit.REFUSED;
            System.err.println(commands.describe(failure));
        } finally {
            // Neither a thread nor a shutdown hook of a plug-in may keep this process alive after Python.
            Runtime.getRuntime().halt(status);
        }
    }

    @Override
    public Map<String, OptionKind> options(String command) {
        Map<String, OptionKind> options = new LinkedHashMap<>();
        for (OptionSpec option :
                new CommandLine(subcommand(command)).getCommandSpec().options()) {
            OptionKind kind = option.type() == Path.class ? OptionKind.PATH : OptionKind.VALUE;
            options.put(option.longestName(), option.arity().max() == 0 ? OptionKind.FLAG : kind);
        }
        options.keySet().removeAll(UNUSED_OPTIONS);
        return options;
    }

    @Override
    public ReportedResult solve(List<String> options, Supplier<ReadTransfer> transfer, String title, Audience audience)
            throws IOException {
        SolveCommand command = parsed.get(options);
        if (command == null) {
            command = new SolveCommand();
            // The command must be given a file, which a run takes no notice of.
            parse(
                    new CommandLine(command),
                    Stream.concat(Stream.of("PROBLEM"), options.stream()).toList());
            parsed.put(options, command);
        }
        var run = new SolveRun(command, new Relay(audience));
        ReportedResult reported = run.of(transfer.get());
        run.finish(reported, title);
        return reported;
    }

    @Override
    public void batch(List<String> arguments, ProblemFile problem, Audience audience) {
        execute(new BatchCommand(), arguments, problem, audience);
    }

    @Override
    public ReportedAnalysis analyse(List<String> arguments, ProblemFile problem, Audience audience) {
        var command = (AnalysisCommand) subcommand(arguments.get(0));
        execute(command, arguments, problem, audience);
        return Objects.requireNonNull(command.found);
    }

    @Override
    public PreparedSolver prepare(List<String> arguments, Problem problem, Audience audience) {
        var options = new SolverOptions();
        parse(new CommandLine(options), arguments);
        Plugins.faults().forEach(audience::warning);
        PreparedProblem prepared =
                Gramsteer.prepare(problem, options.withGuess(options.settings(), problem, audience::warning));
        return (changed, shift, listening) -> {
            var terminal = new Relay(listening);
            try (VerboseLog unused = options.log(terminal);
                    SolveProgress progress = SolveProgress.start(terminal, 1)) {
                return prepared.solve(changed, shift, progress);
            }
        };
    }

    @Override
    public String describe(Throwable failure) {
        var terminal = new Relay(null);
        Failures.report(failure, terminal);
        return String.join("\n", terminal.told);
    }

    /** Runs a subcommand. Unless it refuses, all that it tells is a warning. */
    private static void execute(Object subcommand, List<String> arguments, ProblemFile problem, Audience audience) {
        var terminal = new Relay(audience);
        var command = new CommandLine(new Main(terminal, new ProblemPrefetch(problem))).addSubcommand(subcommand);
        if (new CommandLine.RunLast().execute(parse(command, arguments)) == Exit.REFUSED) {
            throw new BadInputException(String.join("\n", terminal.told));
        }
        terminal.told.forEach(audience::warning);
    }

    private static ParseResult parse(CommandLine command, List<String> arguments) {
        try {
            return command.setExpandAtFiles(false).parseArgs(arguments.toArray(String[]::new));
        } catch (ParameterException e) {
            throw new BadInputException(String.valueOf(e.getMessage()));
        }
    }

    private static Object subcommand(String name) {
        return switch (name) {
            case "solve" -> new SolveCommand();
            case "prepare" -> new SolverOptions();
            case "simulate" -> new SimulateCommand();
            case "gramian" -> new GramianCommand();
            default -> new BatchCommand();
        };
    }
}
