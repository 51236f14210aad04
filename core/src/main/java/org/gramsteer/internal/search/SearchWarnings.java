package org.gramsteer.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.gramsteer.api.Cause;
import org.gramsteer.api.Guess;
import org.gramsteer.internal.ocp.Feature;
import org.gramsteer.internal.sweep.Task;

/** What a user should know of how an answer was found. */
final class SearchWarnings {
    private SearchWarnings() {}

    /**
     * Returns them in a list that may be added to.
     *
     * @param unsettled why the best attempt did not settle
     * @param fault what is wrong with the system along it
     */
    static List<String> of(Task task, Search.Findings findings, Optional<String> unsettled, Optional<String> fault) {
        List<String> warnings = new ArrayList<>();
        if (findings.best().attempt().reached()) {
            unsettled.ifPresent(warnings::add);
            if (findings.interruption().isPresent()
                    && !findings.best().attempt().endedBy(Cause.TIME_LIMIT)) {
                warnings.add(findings.interruption().get()
                        + " before the search was complete. This is the best answer until then.");
            }
        }
        warnings.addAll(ofTask(task));
        fault.ifPresent(text -> warnings.add("A cheaper control may exist, because " + text + "."));
        warnings.addAll(ofGuess(task, findings, task.problem.constantCost()));
        return warnings;
    }

    /** Says so if the answer owes nothing to the guessed states. */
    private static List<String> ofGuess(Task task, Search.Findings findings, double constant) {
        Guess guess = task.settings.fullGuess();
        if (guess.trajectory().isPresent() && guess.control().isEmpty() && !Solvers.canCollocate(task)) {
            return List.of(
                    "The guess of the states was not used: a system of this size starts from a guess of its control.");
        }
        return findings.costOfGuess().stream()
                .mapToObj(cost -> String.format(
                        Locale.ROOT,
                        "The guess led to another answer, which costs %.7g. To keep that one, solve with 'warm'.",
                        cost + constant))
                .toList();
    }

    private static List<String> ofTask(Task task) {
        List<String> warnings = new ArrayList<>();

        if (task.integrator.wasImplicit()
                && !task.settings.integrator().orElse("").equals("radau")) {
            warnings.add("Some integrations were stiff, and went on with the implicit integrator, radau.");
        }
        if (Feature.DELAYS.occursIn(task.problem)) {
            warnings.add(
                    "With delays, the control is verified by Runge-Kutta steps on ever finer grids until two agree, in place of "
                            + task.settings.integrator().orElse("the integrator") + ".");
        }
        if (task.rates.hasUnlocatedJumps()) {
            warnings.add("The equations jump with "
                    + (task.rates.events() != null && task.rates.events().stepsOfInputs() ? "an input" : "the state")
                    + ", and their derivatives do not see that, so a cheaper"
                    + " control may exist. Smooth the jump, as with tanh(k*x) for sign(x).");
        }
        if (task.problem.hasJumpingFormulas() && !(task.problem.nodes() != null && task.rates.hasUnlocatedJumps())) {
            warnings.add(
                    "A cost or a relation jumps with an input, at the end or over nodes, and the derivatives do not see that, so a cheaper"
                            + " control may exist. Smooth the jump, as with (1 + tanh(k*x))/2 for step(x).");
        }
        return warnings;
    }
}
