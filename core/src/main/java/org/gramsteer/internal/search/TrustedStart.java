package org.gramsteer.internal.search;

import java.util.Optional;
import org.gramsteer.api.Optimality;
import org.gramsteer.internal.collocation.Collocation;
import org.gramsteer.internal.collocation.SecondOrderTest;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.sweep.Task;
import org.jspecify.annotations.Nullable;

/** The starts that spare the search if they settle: from a prepared problem's last answer, or from a trusted guess. */
record TrustedStart(Task task, Solvers solvers, Multistart starts, Incumbent incumbent) {
    /** Goes on from the answer to a problem with other numbers, and returns whether that has settled. */
    boolean resumes(@Nullable EarlierAnswer earlier) {
        if (earlier == null) {
            return false;
        }
        earlier.resume(task, solvers, starts);
        // A minimum may have become a saddle, as where a symmetric answer splits in two.
        return incumbent.converged()
                && (incumbent.best().optimality() == Optimality.LOCAL_MINIMUM
                        || earlier.answer().optimality() != Optimality.LOCAL_MINIMUM);
    }

    /** Goes on from a guess that is trusted, and returns whether that has settled on what is not known to be a saddle. */
    boolean settlesFromGuess() {
        if (!task.settings.warm() || task.settings.fullGuess().isEmpty()) {
            return false;
        }
        OcpSolution guess = OcpSolution.first(task.problem, task.settings);
        if (task.rates.hasInputCorners() && Collocation.canFinish(task)) {
            Optional.ofNullable(solvers.of(task.problem.withRelaxedCorners())
                            .collocate(guess)
                            .answer())
                    .filter(answer -> answer.attempt().reached())
                    .ifPresent(incumbent::add);
        }
        if (!incumbent.converged()) {
            new DirectAttempt(task, solvers, starts).run(guess, true, null);
        }
        return incumbent.converged()
                && !(incumbent.best().optimality() == Optimality.STATIONARY && SecondOrderTest.isAffordable(task));
    }
}
