package org.gramsteer.internal.batch;

import org.gramsteer.api.Execution;

/** Provides the {@code threads} executor. */
public final class ThreadsProvider implements ExecutorProvider {
    static final String NAME = "threads";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "the cores of this machine";
    }

    @Override
    public BatchExecutor create(Execution execution) {
        return new ThreadExecutor(execution.threadCount());
    }
}
