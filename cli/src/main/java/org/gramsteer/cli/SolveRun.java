package org.gramsteer.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.gramsteer.io.internal.problem.ReadTransfer;
import org.gramsteer.io.internal.result.ReportedResult;
import org.gramsteer.io.internal.result.SolveFolder;
import org.gramsteer.io.internal.result.TableFormat;
import org.gramsteer.io.internal.result.TableOptions;

/** All that one run of {@code solve} does, but for its standard output. It only reads the command, which so may serve many runs. */
final class SolveRun {
    private static final int MOST_REPEATS = 10_000_000;

    private final SolveCommand command;
    private final Terminal terminal;
    private final TableOptions tables;
    private final Settings settings;
    private final Set<String> warnings = new LinkedHashSet<>();

    /** Checks the options. */
    SolveRun(SolveCommand command, Terminal terminal) {
        this.command = command;
        this.terminal = terminal;
        tables = new TableOptions(
                command.samples,
                command.format == null
                        ? null
                        : SolverOptions.keyword("--format", command.format, TableFormat.values()));
        if (command.repeat < 1 || command.repeat > MOST_REPEATS) {
            throw new BadInputException("--repeat must be from 1 to " + MOST_REPEATS + ", not " + command.repeat);
        }
        settings = command.options.settings();
        Plugins.faults().forEach(this::warn);
    }

    /** Solves a transfer. The warnings of its result wait for {@link #finish}. */
    ReportedResult of(ReadTransfer transfer) throws IOException {
        Problem problem = transfer.problem(this::warn);
        Settings guessed = command.options.withGuess(settings, problem, this::warn);
        if (command.folder != null) {
            SolveFolder.prepare(command.folder);
        }
        double[] seconds = new double[command.repeat];
        Result result;
        try (VerboseLog unused = command.options.log(terminal)) {
            result = solve(problem, guessed, seconds);
        } catch (BadInputException e) {
            throw transfer.locate(e);
        }
        Set<String> all = new LinkedHashSet<>(warnings);
        all.addAll(result.warnings());
        if (command.folder != null) {
            all.addAll(tables.warnings(result));
        }
        return new ReportedResult(result, median(seconds), List.copyOf(all));
    }

    /** Tells of the remaining warnings and of a miss, and writes the folder. */
    void finish(ReportedResult reported, String title) throws IOException {
        reported.warnings().forEach(this::warn);
        if (!reported.result().reached()) {
            terminal.tell("not reached: " + reported.result().message().orElse(""));
        }
        if (command.folder != null) {
            SolveFolder.write(reported, command.folder, tables, title);
        }
    }

    /** Solves as often as asked. Nothing but its time is kept of any solve before the last. */
    private Result solve(Problem problem, Settings guessed, double[] seconds) {
        try (SolveProgress progress = SolveProgress.start(terminal, seconds.length)) {
            for (int run = 0; ; run++) {
                Result result = Gramsteer.solve(problem, guessed, progress);
                seconds[run] = result.seconds();
                if (run == seconds.length - 1) {
                    return result;
                }
                progress.nextSolve();
            }
        }
    }

    private void warn(String warning) {
        if (warnings.add(warning)) {
            terminal.warn(warning);
        }
    }

    private static double median(double[] values) {
        Arrays.sort(values);
        return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
    }
}
