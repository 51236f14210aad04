package org.gramsteer.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Execution;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.batch.BatchExecutor;
import org.gramsteer.internal.batch.ExecutorException;
import org.gramsteer.internal.batch.ExecutorProvider;
import org.gramsteer.io.ProblemFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code gramsteer batch}. */
@Command(
        name = "batch",
        description = "Solve many transfers of a problem file, or resume doing so.",
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class BatchCommand implements Callable<Integer> {
    /** Caps the threads that a backend starts by itself. */
    private static final String BACKEND_THREADS = "gramsteer.threads";

    @ParentCommand
    Main main;

    @Parameters(
            paramLabel = "PROBLEM",
            description = "The problem file: with 'states', or with 'from' and 'to' and 'vary' or many subjects.")
    Path path;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            required = true,
            description = "The folder of the batch; with many subjects, the folder of their folders.")
    Path folder;

    @Option(names = "--threads", paramLabel = "N", description = "Solve N pairs at a time (one for each core).")
    @Nullable
    Integer threads;

    @Option(
            names = "--spark",
            paramLabel = "MASTER",
            description = "Solve on Apache Spark, such as 'local[2]' or spark://host:7077.")
    @Nullable
    String master;

    @Mixin
    SolverOptions options;

    @Override
    public Integer call() throws IOException, ExecutionException {
        Settings settings = options.settings();
        if (options.guess != null) {
            throw new BadInputException("batch takes no --guess, as each pair would need its own");
        }
        if (options.sensitivities) {
            throw new BadInputException("batch takes no --sensitivities; use 'solve' for the transfer in question");
        }
        Execution execution = execution();
        Set<String> faults = Plugins.faults();
        faults.forEach(main.terminal()::warn);
        ProblemPrefetch.Loaded loaded = main.prefetch().batch(path);
        Map<String, ProblemFile> subjects = loaded.subjects();
        try (VerboseLog unused = options.log(main.terminal());
                BatchExecutor executor = ExecutorProvider.open(execution)) {
            String title = String.valueOf(path.getFileName());
            if (loaded.file().isSweep()) {
                var sweeps = new SweepRunner(main.terminal(), settings, executor, title, faults);
                return subjects.isEmpty() ? sweeps.solveOne(loaded.file(), folder) : sweeps.solveEach(subjects, folder);
            }
            var runner = new BatchRunner(main.terminal(), settings, executor, title, faults);
            return subjects.isEmpty() ? runner.solveOne(loaded, folder) : runner.solveEach(subjects, folder);
        } catch (ExecutorException e) {
            main.terminal().tell(e.getMessage() + ". The pairs solved so far are kept");
            return Exit.REFUSED;
        }
    }

    private Execution execution() {
        if (master != null) {
            if (threads != null) {
                throw new BadInputException("--threads does not go with --spark, whose master sets the cores");
            }
            return master.isEmpty() ? Execution.spark() : Execution.spark(master);
        }
        if (threads == null) {
            return Execution.threads();
        }
        Execution execution = Execution.threads(threads);
        if (threads < Runtime.getRuntime().availableProcessors()) {
            System.getProperties().putIfAbsent(BACKEND_THREADS, threads.toString());
        }
        return execution;
    }
}
