package org.gramsteer.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gramsteer.api.Method;
import org.gramsteer.api.Route;
import org.gramsteer.internal.collocation.KnownAnswer;
import org.gramsteer.internal.sweep.Budget;
import org.gramsteer.internal.sweep.Task;
import org.jspecify.annotations.Nullable;

/**
 * The starts that look for a cheaper minimum than the first. Where the direct route has failed, a problem is far from linear, and often has
 * one, however easily the first was found.
 *
 * <p>They need only a rough path to compare themselves with, so they run while the first start is being finished. If that ends at another
 * cost, they are made anew.
 */
final class ExtraStarts {
    /** One goes along a random control, and one has waves. A loose path may follow them. */
    static final int SEEDED = 2;

    private final Task task;
    private final Solvers solvers;
    private final Multistart starts;
    private final Incumbent incumbent;
    private final @Nullable RoughPath[] paths = new RoughPath[SEEDED + 1];

    /** The cost that those paths had to beat. */
    private double comparedWith = Double.NaN;

    ExtraStarts(Task task, Solvers solvers, Multistart starts, Incumbent incumbent) {
        this.task = task;
        this.solvers = solvers;
        this.starts = starts;
        this.incumbent = incumbent;
    }

    /** Has them begun as soon as some start has a feasible path. */
    void beginEarly(boolean withLoosePath) {
        if (apply()) {
            solvers.whileFinishing(first ->
                    missing(withLoosePath, first.cost(), () -> KnownAnswer.of(task, first)).stream()
                            .map(ExtraStarts::unlessExhausted)
                            .toList());
        }
    }

    /** Makes them, if the best answer so far calls for them, and finishes those that promise to beat it. */
    void run(boolean withLoosePath) {
        if (!apply() || !incumbent.converged() || incumbent.best().route() != Route.RELAXED) {
            return;
        }
        solvers.whileFinishing(first -> List.of());
        KnownAnswer best = KnownAnswer.of(incumbent.best().attempt());
        if (!(Math.abs(comparedWith - best.cost()) <= KnownAnswer.COST_ERROR * Math.abs(best.cost()))) {
            Arrays.fill(paths, null);
        }
        List<Runnable> jobs = missing(withLoosePath, best.cost(), () -> best);
        task.backend.forEach(jobs.size(), job -> jobs.get(job).run());
        if (withLoosePath) {
            solvers.rollOutFrom(Objects.requireNonNull(paths[SEEDED]), best.cost())
                    .ifPresent(starts::add);
        }
        for (int n = 0; n < SEEDED; n++) {
            starts.add(solvers.finish(Objects.requireNonNull(paths[n]), incumbent.toBeat()));
        }
        if (!incumbent.best().attempt().converged()) {
            // A cheaper control that ran out of work before it settled gets one more start, from itself.
            starts.add(solvers.collocate(incumbent.best().attempt().solution()));
        }
    }

    private boolean apply() {
        return task.settings.starts() == 1
                && task.states <= Solvers.SMALL
                && task.settings.method() == Method.MINIMUM_ENERGY
                && !Solvers.isConvex(task.problem);
    }

    /** Returns a job for each path that is not yet made. Seed 0 is left out, as it starts where the direct route did. */
    private List<Runnable> missing(boolean withLoosePath, double toBeat, Supplier<KnownAnswer> known) {
        comparedWith = toBeat;
        int firstSeed = Math.max(1, starts.seeds());
        return IntStream.range(0, withLoosePath ? SEEDED + 1 : SEEDED)
                .filter(n -> paths[n] == null)
                .<Runnable>mapToObj(n -> () -> paths[n] = n < SEEDED
                        ? solvers.relax(firstSeed + n, known.get(), toBeat)
                        : solvers.relaxLoosely(known.get(), toBeat))
                .toList();
    }

    /** The first start must not be lost with one of these. It is made again after that has been taken note of. */
    private static Runnable unlessExhausted(Runnable job) {
        return () -> {
            try {
                job.run();
            } catch (Budget.Exhausted | OutOfMemoryError e) {
                // Its path stays missing.
            }
        };
    }
}
