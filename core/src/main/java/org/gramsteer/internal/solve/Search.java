package org.gramsteer.internal.solve;

import org.gramsteer.api.ProgressListener;
import org.gramsteer.api.Route;
import org.gramsteer.internal.gramian.Preconditioner;
import org.gramsteer.internal.sweep.Task;
import org.jspecify.annotations.Nullable;

/** Chooses the first guesses from which the accelerated iteration runs. */
final class Search {
    private Search() {}

    /** Searches, given a preconditioner for the first guess if a batch shares one. */
    static Outcome run(Task task, @Nullable Preconditioner shared, ProgressListener listener) {
        return Outcome.of(task, Accelerated.run(task, Guess.first(task), shared, listener), Route.DIRECT);
    }
}
