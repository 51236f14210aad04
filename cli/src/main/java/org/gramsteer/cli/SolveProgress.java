package org.gramsteer.cli;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.gramsteer.api.Iterate;
import org.gramsteer.api.ProgressListener;
import org.gramsteer.io.internal.output.Digits;
import org.jspecify.annotations.Nullable;

/** Shows the latest iterate of a solve. One iteration can take minutes, so a thread also shows that time is passing. */
final class SolveProgress implements ProgressListener, AutoCloseable {
    private static final long MILLIS_BETWEEN_TICKS = 1000;

    /** One thread serves them all, since starting one takes a good part of a quick solve's time. */
    private static final Set<SolveProgress> RUNNING = ConcurrentHashMap.newKeySet();

    static {
        var clock = new Thread(SolveProgress::tick, "gramsteer-progress");
        clock.setDaemon(true);
        clock.start();
    }

    private final Terminal terminal;
    private final int solves;
    private final long started = System.nanoTime();
    private int solve = 1;
    private int iteration;
    private @Nullable Iterate latest;
    private boolean closed;

    private SolveProgress(Terminal terminal, int solves) {
        this.terminal = terminal;
        this.solves = solves;
    }

    /** Begins to follow this many solves of one problem. */
    static SolveProgress start(Terminal terminal, int solves) {
        var progress = new SolveProgress(terminal, solves);
        RUNNING.add(progress);
        return progress;
    }

    synchronized void nextSolve() {
        solve++;
    }

    @Override
    public synchronized void iterated(int number, Iterate iterate) {
        iteration = number;
        latest = iterate;
        show();
    }

    private static void tick() {
        try {
            while (true) {
                Thread.sleep(MILLIS_BETWEEN_TICKS);
                RUNNING.forEach(SolveProgress::show);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void show() {
        if (!closed) {
            terminal.progress(this::line);
        }
    }

    private synchronized String line() {
        String state = latest == null
                ? "making a first guess"
                : "iteration " + iteration + ": error " + Digits.of(latest.endpointError(), 2) + ", energy "
                        + Digits.of(latest.energy(), 7);
        return (solves > 1 ? "solve " + solve + "/" + solves + ", " : "") + state + ", after "
                + BatchProgress.roughly(Duration.ofNanos(System.nanoTime() - started));
    }

    @Override
    public synchronized void close() {
        closed = true;
        RUNNING.remove(this);
    }
}
