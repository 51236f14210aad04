package org.gramsteer.internal.rewrite;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Problem;

/**
 * How long each phase can last, once the others and {@code time} have had their say, and a first guess of that.
 *
 * @param earliest the least sum of the durations
 * @param latest the greatest
 * @param share how far through its range every guess lies
 */
record Durations(double[] shortest, double[] longest, double earliest, double latest, double share) {
    /** Times that differ by less than this share of the horizon are one, as 3 × 0.1 and 0.3 are. */
    static final double ROUNDING = 1e-12;

    /** A free sum is first taken at this share of its range, as collocation takes a free T. */
    private static final double FIRST_SHARE = 1 / 3.0;

    /** Reads a problem whose T cannot come before some time, or refuses it. */
    static Durations of(Problem problem, double notBefore) {
        List<Phase> phases = problem.phases().isEmpty() ? List.of(Phase.named("")) : problem.phases();
        double latest = problem.endTime() - problem.startTime();
        double earliest = Math.min(latest, Math.max(problem.earliestEndTime(), notBefore) - problem.startTime());
        double least = phases.stream().mapToDouble(Phase::minDuration).sum();
        double most = phases.stream()
                .mapToDouble(phase -> Math.min(latest, phase.maxDuration()))
                .sum();
        double slack = ROUNDING * (latest + Math.abs(problem.startTime()));
        if (least > latest + slack || most < earliest - slack || most == 0) {
            throw new BadInputException(
                    "the phases last " + (least > latest ? "at least " + (float) least : "at most " + (float) most)
                            + " together, but the horizon must be "
                            + (earliest == latest ? "" : least > latest ? "at most " : "at least ")
                            + (float) (least > latest ? latest : earliest) + " long",
                    "phases");
        }
        double[] shortest = new double[phases.size()];
        double[] longest = new double[shortest.length];
        for (int k = 0; k < shortest.length; k++) {
            Phase phase = phases.get(k);
            shortest[k] = Math.min(
                    phase.maxDuration(),
                    Math.max(phase.minDuration(), earliest - (most - Math.min(latest, phase.maxDuration()))));
            longest[k] = Math.min(phase.maxDuration(), latest - (least - phase.minDuration()));
            longest[k] = longest[k] - shortest[k] > slack ? longest[k] : shortest[k];
        }
        return guessed(shortest, longest, earliest, latest);
    }

    private static Durations guessed(double[] shortest, double[] longest, double earliest, double latest) {
        double least = Arrays.stream(shortest).sum();
        double most = Arrays.stream(longest).sum();
        double from = Math.max(least, earliest);
        double sum = from + FIRST_SHARE * (Math.min(most, latest) - from);
        return new Durations(shortest, longest, earliest, latest, most > least ? (sum - least) / (most - least) : 0);
    }

    int phases() {
        return shortest.length;
    }

    double range(int phase) {
        return longest[phase] - shortest[phase];
    }

    double guess(int phase) {
        return shortest[phase] + share * range(phase);
    }

    /** Returns the phases whose durations the solver chooses. */
    int[] free() {
        return IntStream.range(0, phases()).filter(phase -> range(phase) > 0).toArray();
    }

    /** Returns whether T is known beforehand. */
    boolean hasFixedSum() {
        return earliest == latest || free().length == 0;
    }
}
