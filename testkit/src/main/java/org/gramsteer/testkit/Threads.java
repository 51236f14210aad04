package org.gramsteer.testkit;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Phaser;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs assertions on several threads at once. */
final class Threads {
    static final int COUNT = 4;

    private Threads() {}

    /** Gives each thread its number, starts them together, waits for all, and throws what one of them threw. */
    static void run(IntConsumer task) {
        var gate = new Phaser(COUNT);
        List<CompletableFuture<Void>> runs = IntStream.range(0, COUNT)
                .mapToObj(number -> CompletableFuture.runAsync(
                        () -> {
                            gate.arriveAndAwaitAdvance();
                            task.accept(number);
                        },
                        runnable -> new Thread(runnable).start()))
                .toList();
        try {
            CompletableFuture.allOf(runs.toArray(new CompletableFuture<?>[0])).join();
        } catch (CompletionException e) {
            throw new AssertionError("on one of " + COUNT + " threads: " + e.getCause(), e.getCause());
        }
    }
}
