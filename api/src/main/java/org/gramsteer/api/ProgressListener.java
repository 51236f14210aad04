package org.gramsteer.api;

/** Follows a solve. Calls never overlap, though with several starts they come from several threads. */
@FunctionalInterface
public interface ProgressListener {
    /** Receives an iterate and its number, which is 0 for the first guess of each attempt. */
    void iterated(int number, Iterate iterate);
}
