package org.gramsteer.internal.batch;

import java.util.List;
import java.util.function.Consumer;
import org.gramsteer.api.Batch;
import org.gramsteer.api.Settings;

/** Spreads the pairs of a batch over workers. One executor may serve several batches, one after the other. */
public interface BatchExecutor extends AutoCloseable {
    /** Returns the name of its provider. */
    String name();

    /**
     * Solves the pairs of some rows, each with a {@link RowSolver}. However this ends, the workers are stopped.
     *
     * @param settings with the names of the backend and the integrator, so that all workers use the same
     * @param sink receives each outcome once, soon after it is known, on the calling thread
     * @throws java.util.concurrent.CancellationException if the calling thread is interrupted
     * @throws ExecutorException if the workers cannot be started, or are lost
     */
    void run(Batch batch, Settings settings, List<Row> rows, Consumer<Outcome> sink);

    @Override
    default void close() {}
}
