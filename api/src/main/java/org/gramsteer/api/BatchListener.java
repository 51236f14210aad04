package org.gramsteer.api;

/** Follows a batch, on the thread that started it. An exception thrown here ends the batch. */
@FunctionalInterface
public interface BatchListener {
    /** Learns, before any pair is solved, how many pairs an earlier run has left done, and how many there are. */
    default void started(int done, int total) {}

    /** Receives a pair that has just ended, reached or not. Pairs end in no fixed order. */
    void finished(Transition transition);
}
