package org.gramsteer.internal.batch;

import java.util.Optional;
import org.gramsteer.api.Execution;
import org.gramsteer.internal.discovery.Providers;
import org.gramsteer.spi.Provider;

/** Provides the executor that an {@link Execution} names. */
public interface ExecutorProvider extends Provider {
    /** Returns the executors on the class path. */
    static Providers<ExecutorProvider> all() {
        return Providers.of(ExecutorProvider.class, "executor");
    }

    /** Returns the executor that is asked for, or refuses if it is not on the class path. */
    static BatchExecutor open(Execution execution) {
        return all().choose(Optional.of(execution.executor())).create(execution);
    }

    /** Returns an executor, which starts nothing until it is given work. */
    BatchExecutor create(Execution execution);
}
