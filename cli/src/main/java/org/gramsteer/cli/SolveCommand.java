package org.gramsteer.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.gramsteer.io.internal.result.ReportedResult;
import org.gramsteer.io.internal.result.SolveFolder;
import org.gramsteer.io.internal.result.TableFormat;
import org.gramsteer.io.internal.result.TableOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code gramsteer solve}. */
@Command(
        name = "solve",
        description = "Find the control that makes the transfer of a problem file.",
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SolveCommand implements Callable<Integer> {
    private static final int MOST_REPEATS = 10_000_000;

    @ParentCommand
    Main main;

    @Parameters(paramLabel = "PROBLEM", description = "The problem file, in YAML or JSON.")
    Path path;

    @Option(names = "--out", paramLabel = "DIR", description = "Write the tables, result.json and report.html there.")
    @Nullable
    Path folder;

    @Option(names = "--samples", paramLabel = "N", description = "Evenly spaced rows in the tables (1001).")
    @Nullable
    Integer samples;

    @Option(names = "--format", paramLabel = "NAME", description = "The tables' format: csv (default) or npy.")
    @Nullable
    String format;

    @Option(names = "--json", description = "Print result.json in place of the summary.")
    boolean json;

    @Option(names = "--repeat", paramLabel = "N", description = "Solve N times from scratch; give the median time.")
    int repeat = 1;

    @Mixin
    SolverOptions options;

    /** What was found, for a caller within this process. */
    @Nullable
    ReportedResult solved;

    private final Set<String> warnings = new LinkedHashSet<>();

    @Override
    public Integer call() throws IOException, ExecutionException {
        var tables = new TableOptions(
                samples, format == null ? null : SolverOptions.keyword("--format", format, TableFormat.values()));
        if (repeat < 1 || repeat > MOST_REPEATS) {
            throw new BadInputException("--repeat must be from 1 to " + MOST_REPEATS + ", not " + repeat);
        }
        Settings settings = options.settings();
        Terminal terminal = main.terminal();
        Plugins.faults().forEach(this::warn);
        ProblemPrefetch.Loaded loaded = main.prefetch().load(path, false);
        loaded.file().warnings().forEach(this::warn);
        Problem problem = loaded.problem();
        settings = options.withGuess(settings, problem, this::warn);
        if (folder != null) {
            SolveFolder.prepare(folder);
        }
        double[] seconds = new double[repeat];
        Result result;
        try (VerboseLog unused = options.log(terminal)) {
            result = solve(problem, settings, seconds);
        } catch (BadInputException e) {
            throw loaded.file().locate(e);
        }
        report(result, median(seconds), tables);
        return result.reached() ? Exit.REACHED : Exit.NOT_REACHED;
    }

    /** Solves as often as asked. Nothing but its time is kept of any solve before the last. */
    private Result solve(Problem problem, Settings settings, double[] seconds) {
        try (SolveProgress progress = SolveProgress.start(main.terminal(), repeat)) {
            for (int run = 0; ; run++) {
                progress.nextSolve();
                Result result = Gramsteer.solve(problem, settings, progress);
                seconds[run] = result.seconds();
                if (run == repeat - 1) {
                    return result;
                }
            }
        }
    }

    private void report(Result result, double seconds, TableOptions tables) throws IOException {
        Terminal terminal = main.terminal();
        List<String> late = new ArrayList<>(result.warnings());
        if (folder != null) {
            late.addAll(tables.warnings(result));
        }
        ReportedResult reported = new ReportedResult(result, seconds, List.copyOf(warnings)).warning(late);
        solved = reported;
        terminal.out().print(json ? reported.json() : Summary.of(reported));
        late.forEach(this::warn);
        if (!result.reached()) {
            terminal.tell("not reached: " + result.message().orElse(""));
        }
        if (folder != null) {
            SolveFolder.write(reported, folder, tables, String.valueOf(path.getFileName()));
            if (!json) {
                terminal.out().println(Summary.ofFiles(result, folder));
            }
        }
        if (json && terminal.out().checkError()) {
            throw new IOException("cannot write to standard output");
        }
    }

    private void warn(String warning) {
        if (warnings.add(warning)) {
            main.terminal().warn(warning);
        }
    }

    private static double median(double[] values) {
        Arrays.sort(values);
        return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
    }
}
