package org.gramsteer.cli;

import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Batch;
import org.gramsteer.io.ProblemFile;
import org.gramsteer.io.internal.problem.ProblemReader;
import org.gramsteer.io.internal.problem.ReadTransfer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the file of {@code solve PROBLEM ...} or {@code batch PROBLEM ...} on another core while picocli starts. In a cold
 * JVM the two take about as long as each other, and together as long as a solve.
 */
final class ProblemPrefetch {
    /** The file of a batch. It has its warnings even if its batch was refused. */
    record Loaded(
            ProblemFile file,
            Map<String, ProblemFile> subjects,
            @Nullable Batch read,
            @Nullable BadInputException refusal) {
        /** Reads the batch, unless the file has subjects or combinations, which are read one at a time. */
        static Loaded of(ProblemFile file) {
            Map<String, ProblemFile> subjects = file.subjects();
            try {
                return new Loaded(file, subjects, subjects.isEmpty() && !file.isSweep() ? file.batch() : null, null);
            } catch (BadInputException refusal) {
                return new Loaded(file, subjects, null, refusal);
            }
        }

        Batch batch() {
            if (read == null) {
                throw Objects.requireNonNull(refusal);
            }
            return read;
        }
    }

    private final String name;
    private final @Nullable FutureTask<Object> reading;
    private final @Nullable ProblemFile given;

    /** Stands for a problem that a caller within this process already has. */
    ProblemPrefetch(ProblemFile given) {
        this.given = given;
        name = "";
        reading = null;
    }

    ProblemPrefetch(String... arguments) {
        given = null;
        boolean batch = arguments.length > 1 && arguments[0].equals("batch");
        if (arguments.length > 1 && (batch || arguments[0].equals("solve")) && !arguments[1].startsWith("-")) {
            name = arguments[1];
            reading = new FutureTask<>(new ProblemLoader(name, batch));
            var thread = new Thread(reading, "gramsteer-prefetch");
            thread.setDaemon(true);
            thread.start();
        } else {
            name = "";
            reading = null;
        }
    }

    /** Returns the transfer that {@code solve} names, or throws what opening its file threw. */
    ReadTransfer transfer(Path path) throws ExecutionException {
        return fetched(path) instanceof ReadTransfer transfer ? transfer : new ReadTransfer(ProblemReader.of(path));
    }

    /** Does the same for {@code batch}. */
    Loaded batch(Path path) throws ExecutionException {
        return fetched(path) instanceof Loaded loaded ? loaded : Loaded.of(file(path));
    }

    /** Returns the file that a command names, for one that reads it in a way of its own. */
    ProblemFile file(Path path) {
        return given != null ? given : ProblemFile.read(path);
    }

    private @Nullable Object fetched(Path path) throws ExecutionException {
        try {
            return reading != null && path.equals(Path.of(name)) ? reading.get() : null;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }

    /** Not a lambda, since the first one would delay the thread's start. */
    private record ProblemLoader(String name, boolean batch) implements Callable<Object> {
        @Override
        public Object call() {
            // Asking for the faults keeps them out of the log. The command shows them itself.
            var unused = Plugins.faults();
            Path path = Path.of(name);
            return batch ? Loaded.of(ProblemFile.read(path)) : new ReadTransfer(ProblemReader.of(path));
        }
    }
}
