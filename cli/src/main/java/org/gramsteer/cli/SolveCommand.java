package org.gramsteer.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.gramsteer.api.Result;
import org.gramsteer.io.internal.result.ReportedResult;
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

    @Override
    public Integer call() throws IOException, ExecutionException {
        Terminal terminal = main.terminal();
        var solve = new SolveRun(this, terminal);
        ReportedResult reported = solve.of(main.prefetch().transfer(path));
        Result result = reported.result();
        terminal.out().print(json ? reported.json() : Summary.of(reported));
        solve.finish(reported, String.valueOf(path.getFileName()));
        if (folder != null && !json) {
            terminal.out().println(Summary.ofFiles(result, folder));
        }
        if (json && terminal.out().checkError()) {
            throw new IOException("cannot write to standard output");
        }
        return result.reached() ? Exit.REACHED : Exit.NOT_REACHED;
    }
}
