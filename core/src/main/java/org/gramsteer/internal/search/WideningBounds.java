package org.gramsteer.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramsteer.api.Cause;
import org.gramsteer.api.ProgressListener;
import org.gramsteer.api.Route;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.collocation.KnownAnswer;
import org.gramsteer.internal.ocp.Ocp;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Failure;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a cost falls without bound, after a path has run away. Such a path may lean on virtual inputs, so it proves
 * nothing. Instead the problem is solved within ever wider bounds on its states and inputs, and only verified answers count.
 */
final class WideningBounds {
    /** The factor from the expected sizes to the first bounds, and from each to the next. */
    private static final double FACTOR = 10;

    /** The last are 1e16 times the expected sizes, beside which the start is lost in rounding. */
    private static final int MAX_ROUNDS = 16;

    /** Three falls in a row, none much less than the one before, are taken as evidence. A logarithm's are all equal. */
    private static final int MIN_FALLS = 3;

    private static final double MIN_RATIO_OF_FALLS = 0.9;

    private WideningBounds() {}

    /**
     * What the bounded problems showed.
     *
     * @param cheapest the last of their answers, which is one of the problem itself too
     * @param unbounded the evidence, if their costs kept falling
     */
    record BoundedAnswers(
            @Nullable Candidate cheapest, @Nullable Failure unbounded) {}

    /** Solves bounded problems until the cost stops falling, or no answer is found. The sizes are the states' and then the inputs'. */
    static BoundedAnswers explore(Task task, double[] sizes, ProgressListener listener) {
        List<Double> costs = new ArrayList<>();
        Candidate last = null;
        for (double width = FACTOR; costs.size() < MAX_ROUNDS; width *= FACTOR) {
            double[] bounds = Vectors.times(width, sizes);
            Ocp bounded = task.problem.boundedBy(
                    Arrays.copyOf(bounds, task.states), Arrays.copyOfRange(bounds, task.states, bounds.length));
            Candidate next = solve(new Solvers(task.with(bounded), listener), last);
            if (next == null || !next.attempt().reached()) {
                break;
            }
            if (last != null && next.attempt().converged() && Incumbent.same(last.cost(), next.cost())) {
                return new BoundedAnswers(next, null);
            }
            if ((!next.attempt().converged() || (last != null && next.cost() > last.cost()))
                    && !keepsFalling(costs, next.cost())) {
                break;
            }
            costs.add(next.cost());
            last = next;
        }
        return new BoundedAnswers(
                last == null ? null : unsettled(task, last), isEvidence(costs) ? evidence(costs) : null);
    }

    /** A failure would be taken for the end of what can be followed, so it gets a second start, from the last answer. */
    private static @Nullable Candidate solve(Solvers solvers, @Nullable Candidate last) {
        Candidate next = solvers.collocate(
                        0, last == null ? null : KnownAnswer.of(last.attempt()), Double.POSITIVE_INFINITY)
                .answer();
        return last == null || (next != null && next.attempt().reached())
                ? next
                : solvers.collocate(last.attempt().solution()).answer();
    }

    private static Candidate unsettled(Task task, Candidate bounded) {
        Failure why = Failure.of(
                Cause.STALLED, "It was found within bounds that kept the states and inputs from running away.");
        return Candidate.of(task, bounded.attempt().unsettled(why), Route.RELAXED, false);
    }

    /** Returns whether one more cost falls about as far as the last did, or further. One that has not settled shows no more than that. */
    private static boolean keepsFalling(List<Double> costs, double next) {
        int last = costs.size() - 1;
        return last < 0
                || costs.get(last) - next
                        > (last == 0 ? 0 : MIN_RATIO_OF_FALLS * Math.abs(costs.get(last - 1) - costs.get(last)));
    }

    private static boolean isEvidence(List<Double> costs) {
        return costs.size() > MIN_FALLS
                && IntStream.range(costs.size() - MIN_FALLS, costs.size())
                        .allMatch(i -> keepsFalling(costs.subList(0, i), costs.get(i)));
    }

    private static Failure evidence(List<Double> costs) {
        int last = costs.size() - 1;
        return Failure.of(
                Cause.UNBOUNDED_COST,
                "The cost falls without bound, as far as it could be followed: ever larger controls that keep every constraint cost %.3g, %.3g and %.3g.",
                costs.get(last - 2),
                costs.get(last - 1),
                costs.get(last));
    }
}
