package org.gramsteer.internal.search;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gramsteer.api.Cause;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.Method;
import org.gramsteer.api.Optimality;
import org.gramsteer.api.ProgressListener;
import org.gramsteer.api.Route;
import org.gramsteer.internal.collocation.Collocation;
import org.gramsteer.internal.collocation.Relaxation;
import org.gramsteer.internal.gramian.FactorizedGramian;
import org.gramsteer.internal.ocp.Feature;
import org.gramsteer.internal.ocp.NodeTerms;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.paper.Picard;
import org.gramsteer.internal.sweep.Budget;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Attempt;
import org.gramsteer.internal.verify.Failure;
import org.gramsteer.internal.verify.History;
import org.jspecify.annotations.Nullable;

/**
 * The strategy: which solver to try next, from which start, and until when.
 *
 * <p>Which starts are made, and which answer is kept, depends on the seeds alone, and never on the clock or the threads.
 * The exception is the user's time limit.
 */
final class Search {
    /** A start is given up once it costs this many times more than the best answer: such paths are irregular, and slow. */
    private static final double COST_CUTOFF = 4;

    private final Task task;
    private final Solvers solvers;
    private final Incumbent incumbent;
    private final Diagnosis diagnosis;
    private final Multistart starts;

    /** The evidence that the cost has no lower bound, if there is any. */
    private @Nullable Failure unbounded;

    private OptionalDouble costOfGuess = OptionalDouble.empty();

    /**
     * What a search found.
     *
     * @param minima the distinct answers that reached the target, the cheapest first
     * @param costOfGuess that of the answer which a guess of the states led to, if another is cheaper
     * @param interruption what ran out before the search was complete, if anything did
     */
    record Findings(
            Candidate best,
            List<Incumbent.Minimum> minima,
            Optional<String> interruption,
            OptionalDouble costOfGuess) {}

    private Search(Task task, ProgressListener listener) {
        this.task = task;
        incumbent = new Incumbent(task);
        diagnosis = new Diagnosis(task);
        solvers = new Solvers(task, (number, iterate) -> {
            synchronized (incumbent) {
                listener.iterated(number, iterate);
            }
        });
        starts = new Multistart(task, solvers, incumbent, diagnosis);
    }

    /** Searches, given the Gramian along u = 0 if a batch shares one, and the last answer if the problem is prepared. */
    static Findings run(
            Task task, @Nullable FactorizedGramian shared, @Nullable EarlierAnswer earlier, ProgressListener listener) {
        var search = new Search(task, listener);
        try {
            if (task.settings.iteration() == Iteration.PICARD) {
                search.incumbent.add(Solvers.ofShooting(task, Picard.run(task, listener), Route.DIRECT));
                return search.findings(null);
            }
            var warm = new TrustedStart(task, search.solvers, search.starts, search.incumbent);
            NodeTerms terms = task.problem.nodes();
            if (terms != null) {
                if (!warm.resumes(earlier)) {
                    new NodeSearch(task, terms, search.solvers, search.incumbent, listener).run();
                }
                return search.findings(null);
            }
            Optional<Candidate> rest =
                    task.settings.method() == Method.GENERAL ? Optional.empty() : Baseline.atRest(task);
            if (rest.isPresent()) {
                search.incumbent.add(rest.get());
                return search.findings(null);
            }
            if (warm.resumes(earlier) || warm.settlesFromGuess()) {
                return search.findings(null);
            }
            Findings findings = search.settlesRelaxed() ? search.findings(null) : search.run(shared);
            return search.orBaseline(search.needsRestoration() ? search.restore(findings) : findings);
        } catch (Budget.Exhausted e) {
            return search.interrupted(Failure.timeLimit(), "The time limit was reached");
        } catch (OutOfMemoryError e) {
            // What filled the heap belonged to the start that failed, and is free again.
            Findings findings = search.interrupted(null, "Memory ran out");
            if (!findings.best.attempt().reached()) {
                throw e;
            }
            return findings;
        }
    }

    /** Tries a problem whose rates have corners in the inputs with slack variables for those, and returns whether that has settled. */
    private boolean settlesRelaxed() {
        if (!task.rates.hasInputCorners() || !Collocation.canFinish(task)) {
            return false;
        }
        Solvers relaxed = solvers.of(task.problem.withRelaxedCorners());
        for (int seed = 0; seed < Math.max(1 + ExtraStarts.SEEDED, task.settings.starts()); seed++) {
            Candidate answer = relaxed.collocate(seed, incumbent.answer(), incumbent.toBeat())
                    .answer();
            if (answer != null && answer.attempt().reached()) {
                incumbent.add(answer);
            }
            task.budget.check();
            if (answer != null && !answer.attempt().converged()) {
                break;
            }
        }
        return incumbent.reached() && incumbent.best().attempt().converged();
    }

    private Findings interrupted(@Nullable Failure failure, String cause) {
        cheaperBaseline().ifPresent(incumbent::add);
        Findings findings = findings(failure);
        return new Findings(findings.best, findings.minima, Optional.of(cause), findings.costOfGuess);
    }

    private Findings run(@Nullable FactorizedGramian shared) {
        var direct = new DirectAttempt(task, solvers, starts);
        boolean guessed = !task.settings.fullGuess().isEmpty();
        if (guessed
                && !task.settings.warm()
                && !direct.run(OcpSolution.first(task.problem, task.settings), true, null)) {
            return findings(null);
        }
        if (task.settings.fullGuess().trajectory().isPresent() && incumbent.converged()) {
            costOfGuess = OptionalDouble.of(incumbent.best().cost());
        }
        // A poor guess must do no worse than none, so what would have been done without it is done too.
        if (guessed
                && incumbent.converged()
                && (Solvers.isConvex(task.problem) || task.settings.method() == Method.GENERAL)) {
            return findings(null);
        }
        int before = diagnosis.converged();
        if (!direct.run(OcpSolution.zero(task.problem), false, shared)) {
            return findings(null);
        }
        boolean rollsOutFirst = !task.terminal.hasTarget()
                && !task.problem.knots().hasWaypoints()
                && (task.states <= Solvers.SMALL || !Solvers.canShoot(task.problem));
        boolean canRollOut = rollsOutFirst && Solvers.canRollOut(task);
        var extras = new ExtraStarts(task, solvers, starts, incumbent);
        extras.beginEarly(canRollOut);
        boolean rolledOut = canRollOut && followOwnMotions(before);
        int wanted = task.settings.starts() - (diagnosis.converged() > before ? 1 : 0);
        while (starts.seeds() < wanted) {
            starts.launch(
                    starts.seeds() == 0 ? 1 : Math.min(Multistart.GROUP, wanted - starts.seeds()),
                    incumbent.converged()
                            ? incumbent.best().cost()
                                    + COST_CUTOFF * Math.abs(incumbent.best().cost())
                            : Double.POSITIVE_INFINITY);
        }
        if (!rollsOutFirst && diagnosis.converged() == before && !diagnosis.isCutShort()) {
            solvers.rollOut(null, Double.POSITIVE_INFINITY).ifPresent(starts::add);
        }
        while (!isUnbounded() && diagnosis.converged() == before && starts.isOpen()) {
            starts.launch(1, Double.POSITIVE_INFINITY);
        }
        if (unbounded == null) {
            extras.run(rolledOut && !diagnosis.isCutShort());
        }
        return findings(isUnbounded() || incumbent.reached() ? null : explain());
    }

    /**
     * With no target to aim at, a straight line says nothing, and a cost can draw a path far from the system's motions. So rollouts
     * go first: from the least inputs, which keeps the turns that the system makes by itself, and from a path that need not keep them.
     * Returns whether there is an answer without the latter.
     */
    private boolean followOwnMotions(int convergedBefore) {
        if (diagnosis.converged() == convergedBefore) {
            Collocation.briefControl(task)
                    .flatMap(control -> solvers.rollOut(control, incumbent.toBeat()))
                    .ifPresent(starts::add);
            solvers.rollOut(null, incumbent.toBeat()).ifPresent(starts::add);
        }
        if (diagnosis.converged() > convergedBefore) {
            return true;
        }
        if (!diagnosis.isCutShort()) {
            solvers.rollOutFrom(solvers.relaxLoosely(incumbent.answer(), incumbent.toBeat()), incumbent.toBeat())
                    .ifPresent(starts::add);
        }
        return false;
    }

    /** Looks into a path that has run away, if one has, and returns whether the cost has proved to fall without bound. */
    private boolean isUnbounded() {
        diagnosis.takeRunaway().ifPresent(path -> {
            WideningBounds.BoundedAnswers outcome = WideningBounds.explore(task, path.expectedSizes(), History.SILENT);
            Candidate cheapest = outcome.cheapest();
            // Costs that were still falling toward a known answer's are evidence of nothing.
            boolean isLowest = cheapest != null && incumbent.isBeatenBy(cheapest);
            if (cheapest != null) {
                starts.add(Start.of(cheapest));
            }
            unbounded = isLowest ? outcome.unbounded() : null;
        });
        return unbounded != null;
    }

    /** If doing nothing, or the guess, is feasible and cheaper than all that was found, the search goes on from there. */
    private Findings orBaseline(Findings findings) {
        Optional<Candidate> baseline = cheaperBaseline();
        if (baseline.isEmpty()) {
            return findings;
        }
        incumbent.add(baseline.get());
        if (Collocation.canFinish(task) && !diagnosis.isCutShort()) {
            starts.add(solvers.collocate(baseline.get().attempt().solution()));
        }
        return findings(null);
    }

    /** A convex problem's minimum needs no comparison, nor does a least energy, where the direct route has begun by trying u = 0. */
    private Optional<Candidate> cheaperBaseline() {
        boolean settled = incumbent.reached() && incumbent.best().attempt().converged();
        boolean fromZero = settled
                && !task.rates.hasSwitches()
                && task.settings.fullGuess().isEmpty()
                && task.problem.hasOnly(Picard.FEATURES);
        if (unbounded != null
                || task.problem.nodes() != null
                || task.settings.method() != Method.MINIMUM_ENERGY
                || task.settings.iteration() == Iteration.PICARD
                || fromZero
                || (settled && Solvers.isConvex(task.problem))) {
            return Optional.empty();
        }
        return Baseline.cheapest(task).filter(incumbent::isBeatenBy);
    }

    /** A cost that is linear in the inputs draws every start to the limits, and can hold it where no path is feasible. */
    private boolean needsRestoration() {
        return !incumbent.reached()
                && unbounded == null
                && Feature.INPUTS_WITHOUT_WEIGHT.occursIn(task.problem)
                && Collocation.canFinish(task)
                && !diagnosis.isCutShort();
    }

    /** Looks for a feasible control at the least energy, and lowers the problem's own cost from there. */
    private Findings restore(Findings missed) {
        Task feasibility = task.with(task.problem.withEnergyAsCost());
        Attempt feasible =
                new Search(feasibility, History.SILENT).run(null).best().attempt();
        if (!feasible.reached()) {
            return missed;
        }
        Failure why = Failure.of(Cause.STALLED, "It was found by minimising the energy in place of the cost.");
        incumbent.add(Candidate.of(task, Attempt.of(task, feasible.solution()).unsettled(why), Route.RELAXED, false));
        starts.add(solvers.collocate(feasible.solution()));
        return findings(null);
    }

    /** A path that stayed infeasible may still have the control that comes nearest. */
    private @Nullable Failure explain() {
        Relaxation nearest = diagnosis.nearestUnfinished();
        if (nearest != null) {
            incumbent.add(Candidate.of(task, Attempt.of(task, nearest.solution().get()), Route.RELAXED, false));
        }
        requireAnAttempt();
        return incumbent.reached() ? null : diagnosis.explain(incumbent.best().attempt());
    }

    private void requireAnAttempt() {
        if (incumbent.isEmpty()) {
            incumbent.add(Candidate.of(task, Attempt.of(task, OcpSolution.zero(task.problem)), Route.DIRECT, false));
        }
    }

    /** Returns the findings, with a better explanation of a miss if there is one. A cost without bound has no answer. */
    private Findings findings(@Nullable Failure failure) {
        requireAnAttempt();
        Candidate best = incumbent.best();
        if (unbounded != null) {
            return new Findings(
                    new Candidate(best.attempt().rejected(unbounded), best.route(), Optimality.FEASIBLE),
                    List.of(),
                    Optional.empty(),
                    OptionalDouble.empty());
        }
        return new Findings(
                failure == null || incumbent.reached() ? best : best.explainedBy(failure),
                incumbent.minima(),
                Optional.empty(),
                costOfGuess.stream()
                        .filter(cost -> !Incumbent.same(cost, best.cost()))
                        .findAny());
    }
}
