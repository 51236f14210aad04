package org.gramsteer.internal.search;

import org.gramsteer.internal.collocation.Relaxation;
import org.jspecify.annotations.Nullable;

/**
 * What came of one start.
 *
 * @param relaxation where collocation's penalties led, if it ran
 * @param minimum the attempt at the least cost, if the start came near enough for one
 * @param answer the attempt that counts for the method that was asked for
 */
record Start(
        @Nullable Relaxation relaxation,
        @Nullable Candidate minimum,
        @Nullable Candidate answer) {
    /** Returns an attempt of the direct route, which does not count among the seeded starts. */
    static Start of(Candidate answer) {
        return new Start(null, null, answer);
    }
}
