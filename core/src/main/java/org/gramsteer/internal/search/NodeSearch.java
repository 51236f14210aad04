package org.gramsteer.internal.search;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Guess;
import org.gramsteer.api.Optimality;
import org.gramsteer.api.ProgressListener;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.adjoint.GridStart;
import org.gramsteer.internal.network.NodeProblem;
import org.gramsteer.internal.network.ScalarExpansion;
import org.gramsteer.internal.ocp.Feature;
import org.gramsteer.internal.ocp.NodeTerms;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.rewrite.StandardForm;
import org.gramsteer.internal.rewrite.StatedAnswer;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Attempt;
import org.gramsteer.internal.verify.Verdict;
import org.gramsteer.internal.verify.Verifier;

/** The strategy for a problem that is read as formulas over nodes: descents on a grid and, for a small one that those do not settle, collocation. */
final class NodeSearch {
    /** Up to this many states and inputs, a network written out node by node takes collocation seconds. */
    private static final int MAX_WRITTEN_OUT = 60;

    /** Up to this many, it takes about as long as a descent. */
    private static final int WRITTEN_OUT_FIRST = 16;

    /** The nearly constant controls that are tried where u = 0 may have no gradient, each this many times as strong as the last. */
    private static final int ESCAPES = 2;

    private static final double ESCAPE_GROWTH = 10;

    private final Task task;
    private final NodeTerms terms;
    private final Solvers solvers;
    private final Incumbent incumbent;
    private final ProgressListener listener;

    NodeSearch(Task task, NodeTerms terms, Solvers solvers, Incumbent incumbent, ProgressListener listener) {
        this.task = task;
        this.terms = terms;
        this.solvers = solvers;
        this.incumbent = incumbent;
        this.listener = listener;
    }

    /** Descends from the guess, and unless that is trusted from u = 0, and then from random controls. */
    void run() {
        if (!task.settings.fullGuess().isEmpty()
                && (!descend(GridStart.guessed(task)) || (task.settings.warm() && incumbent.converged()))) {
            return;
        }
        // Interior points settle a relation along the way, and an input without a weight, to more digits than the
        // descent.
        boolean hard = !terms.formulas().path().isEmpty() || Feature.INPUTS_WITHOUT_WEIGHT.occursIn(task.problem);
        boolean writtenFirst = hard && canWriteOut(WRITTEN_OUT_FIRST) && !task.settings.sensitivities();
        if (writtenFirst) {
            writtenOut().ifPresent(incumbent::add);
        }
        for (int seed = writtenFirst && isSettled() ? 1 : 0; seed < task.settings.starts(); seed++) {
            if (!descend(seeded(seed))) {
                return;
            }
        }
        if (!isSettled() && !writtenFirst && canWriteOut(MAX_WRITTEN_OUT)) {
            writtenOut().ifPresent(incumbent::add);
        }
        for (int seed = 1; seed <= ESCAPES && mayBeStuckAtZero(); seed++) {
            double strength = Math.pow(ESCAPE_GROWTH, seed - 1);
            if (!descend(GridStart.seeded(task, seed, strength, strength / ESCAPE_GROWTH))) {
                return;
            }
        }
    }

    private boolean isSettled() {
        return incumbent.reached() && incumbent.best().attempt().converged();
    }

    private boolean canWriteOut(int size) {
        return !terms.hasDelays() && task.states + task.inputs <= size;
    }

    /** Where an input has no effect at zero, as in u² or below a threshold, there is no gradient to leave that by. */
    private boolean mayBeStuckAtZero() {
        boolean atZero = Vectors.largest(incumbent.best().attempt().control().inputEnergy()) == 0;
        return task.rates.hasAffineInputs() ? atZero && !incumbent.reached() : atZero || !incumbent.reached();
    }

    private GridStart seeded(int seed) {
        double energy =
                incumbent.reached() ? incumbent.best().attempt().control().energy() : 0;
        return GridStart.seeded(
                task,
                seed,
                0,
                seed == 0 ? 0 : energy > 0 ? Math.sqrt(2 * energy / (task.inputs * task.horizon.span())) : 1);
    }

    /** Returns false if the user's own limits end the search. */
    private boolean descend(GridStart start) {
        Candidate answer = solvers.descendOnGrid(start);
        incumbent.add(answer);
        return !DirectAttempt.isCutShort(task, answer.attempt());
    }

    /** Searches for an answer to the plain equations, and has it judged as an answer to the network's own. */
    private Optional<Candidate> writtenOut() {
        NodeProblem formulas = terms.formulas();
        StandardForm form;
        Task plain;
        try {
            form = StandardForm.of(ScalarExpansion.of(formulas, terms.unknowns()));
            plain = task.binding(form.model().withoutConstantCost()).with(task.settings.withGuess(Guess.none()));
            Admission.check(plain);
        } catch (BadInputException beyondPlainEquations) {
            // The descent's answer stands, with its own reason for not having settled.
            return Optional.empty();
        }
        Candidate found = Search.run(plain, null, null, listener).best();
        if (!found.attempt().reached()) {
            return Optional.empty();
        }
        StatedAnswer answer = form.answer(
                plain.problem,
                found.attempt().control(),
                found.attempt().verdict().trajectory());
        double[] unknowns = DoubleStream.concat(
                        answer.unknowns().values().stream().mapToDouble(Double::doubleValue),
                        DoubleStream.of(answer.endTime()))
                .limit(terms.unknowns().length)
                .toArray();
        Task chosen = task.binding(new NodeTerms(formulas, unknowns)
                .model(answer.problem().start())
                .endingAt(answer.control().span()));
        Verdict verdict = Verifier.judge(
                chosen,
                answer.control(),
                StateSizes.of(
                        chosen.problem,
                        Objects.requireNonNull(answer.trajectory()).values()));
        var attempt = new Attempt(
                verdict,
                new double[task.states],
                found.attempt().history(),
                found.attempt().converged(),
                found.attempt().failure());
        return Optional.of(Candidate.of(
                                chosen,
                                attempt.underFeedback(chosen),
                                found.route(),
                                found.optimality() == Optimality.LOCAL_MINIMUM)
                        .choosing(chosen.problem, null))
                .filter(candidate -> candidate.attempt().reached());
    }
}
