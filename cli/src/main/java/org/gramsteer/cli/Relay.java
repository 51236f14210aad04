package org.gramsteer.cli;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.gramsteer.cli.internal.bridge.Commands.Audience;
import org.jspecify.annotations.Nullable;

/** The terminal of a call from Python. It passes on warnings and progress, collects what else is told, and drops the summaries. */
final class Relay extends Terminal {
    private static final String WARNING = "warning: ";
    private static final long NANOS_BETWEEN_PROGRESS = 100_000_000;
    private static final PrintStream NOWHERE = new PrintStream(OutputStream.nullOutputStream());

    final List<String> told = new ArrayList<>();

    private final @Nullable Audience audience;
    private long lastProgress = System.nanoTime();

    Relay(@Nullable Audience audience) {
        super(NOWHERE, System.err, false);
        this.audience = audience;
    }

    @Override
    void tell(String message) {
        if (audience != null && message.contains(WARNING)) {
            audience.warning(message.replaceFirst(WARNING, ""));
        } else {
            told.add(message);
        }
    }

    @Override
    synchronized void progress(Supplier<String> line) {
        if (audience != null && System.nanoTime() - lastProgress >= NANOS_BETWEEN_PROGRESS) {
            lastProgress = System.nanoTime();
            audience.progress(line.get());
        }
    }
}
