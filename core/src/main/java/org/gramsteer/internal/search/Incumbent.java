package org.gramsteer.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.gramsteer.api.LocalMinimum;
import org.gramsteer.api.Method;
import org.gramsteer.internal.collocation.KnownAnswer;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Attempt;
import org.gramsteer.internal.verify.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * The best attempt of a search so far, and the distinct costs at which attempts have reached the target. Answers with
 * one cost count as one, so mirror images of a control are not told apart.
 */
final class Incumbent {
    /** Costs that differ by less than this share are the same: a grid may lose a tenth of it. */
    static final double SAME = 1e-5;

    private final Task task;
    private final List<Minimum> minima = new ArrayList<>();
    private @Nullable Candidate best;

    /** The least difference of costs that is more than rounding, or NaN. A perfect fit has no digits in its cost. */
    private double resolution = Double.NaN;

    /** An answer, and the number of starts that led to it. */
    record Minimum(double cost, double energy, int starts) implements LocalMinimum {
        Minimum plus(double constant) {
            return new Minimum(cost + constant, energy, starts);
        }
    }

    Incumbent(Task task) {
        this.task = task;
    }

    void add(Candidate candidate) {
        if (isBeatenBy(candidate)) {
            best = candidate;
        }
        if (candidate.attempt().converged() && candidate.attempt().reached()) {
            count(candidate.cost(), candidate.attempt().control().energy());
        }
    }

    /** Takes note of what difference of costs one start took for rounding. */
    void noteResolution(double ofStart) {
        resolution = resolution < ofStart ? resolution : ofStart;
    }

    boolean isBeatenBy(Candidate candidate) {
        return best == null || beats(candidate, best);
    }

    /** Returns whether some attempt has reached the target and settled there. */
    boolean converged() {
        return !minima.isEmpty();
    }

    boolean reached() {
        return best != null && best.attempt().reached();
    }

    /** Returns the best attempt, if that has reached the target. */
    @Nullable
    KnownAnswer answer() {
        return reached() ? KnownAnswer.of(best().attempt()) : null;
    }

    /** Returns its cost, or infinity if there is none. */
    double toBeat() {
        return reached() ? best().cost() : Double.POSITIVE_INFINITY;
    }

    boolean isEmpty() {
        return best == null;
    }

    Candidate best() {
        return Objects.requireNonNull(best);
    }

    /** Returns the answers, the cheapest first. An attempt that has not settled is listed only if it is the best. */
    List<Minimum> minima() {
        if (!reached()) {
            return List.of();
        }
        List<Minimum> found = new ArrayList<>(minima);
        if (!best().attempt().converged()) {
            found.add(new Minimum(best().cost(), best().attempt().control().energy(), 1));
        }
        found.sort(Comparator.comparingDouble(LocalMinimum::cost));
        return List.copyOf(found);
    }

    /** Only a settled control is the general map's, so there it beats even a cheaper one. The earlier wins a tie. */
    private boolean beats(Candidate candidate, Candidate other) {
        Attempt attempt = candidate.attempt();
        if (attempt.reached() != other.attempt().reached()) {
            return attempt.reached();
        }
        if (!attempt.reached()) {
            return distance(attempt) < (1 - SAME) * distance(other.attempt());
        }
        boolean tie = ties(candidate.cost(), other.cost());
        if (attempt.converged() != other.attempt().converged() && (tie || task.settings.method() == Method.GENERAL)) {
            return attempt.converged();
        }
        return !tie && candidate.cost() < other.cost();
    }

    /** The miss, against the sizes of the ends where they have any, so that a large excursion does not shrink it. */
    private double distance(Attempt attempt) {
        Verdict verdict = attempt.verdict();
        double distance = Math.max(verdict.relativeMiss(), verdict.violation().relative());
        for (int i : task.terminal.enforced()) {
            double size =
                    Math.max(Math.abs(task.start[i]), Math.abs(task.terminal.target()[i]));
            distance = Math.max(distance, size > 0 ? Math.abs(verdict.miss()[i]) / size : 0);
        }
        return distance;
    }

    private void count(double cost, double energy) {
        for (int i = 0; i < minima.size(); i++) {
            Minimum known = minima.get(i);
            if (ties(known.cost(), cost)) {
                minima.set(i, new Minimum(known.cost(), known.energy(), known.starts() + 1));
                return;
            }
        }
        minima.add(new Minimum(cost, energy, 1));
    }

    private boolean ties(double cost, double other) {
        return same(cost, other) || Math.abs(cost - other) <= resolution;
    }

    static boolean same(double cost, double other) {
        return Math.abs(cost - other) <= SAME * Math.abs(cost);
    }
}
