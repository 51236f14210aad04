package org.gramsteer.internal.solve;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gramsteer.api.Cause;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Iterate;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.LocalMinimum;
import org.gramsteer.api.Method;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Route;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.sweep.Accuracy;
import org.gramsteer.internal.sweep.DriftFlows;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.spi.IntegrationException;

/** The outcome of a search, as users see it. */
record SolveResult(
        boolean reached,
        Optional<Cause> cause,
        Optional<String> message,
        boolean converged,
        Curve control,
        Curve trajectory,
        double endpointError,
        double energy,
        Map<String, Double> inputEnergy,
        double cost,
        OptionalDouble certificate,
        List<Iterate> history,
        Route route,
        List<LocalMinimum> localMinima,
        Problem problem,
        Settings settings,
        double seconds)
        implements Result {

    static Result of(Task task, Outcome outcome) {
        Attempt best = outcome.best();
        double[] energies = best.control().inputEnergy();
        List<String> inputs = task.problem.system().inputs();
        Map<String, Double> byInput = new LinkedHashMap<>();
        double energy = 0;
        for (int i = 0; i < energies.length; i++) {
            byInput.put(inputs.get(i), energies[i]);
            energy += energies[i];
        }
        Optional<Failure> failure = Optional.ofNullable(best.failure());
        return new SolveResult(
                best.reached(),
                best.reached()
                        ? Optional.empty()
                        : Optional.of(failure.map(Failure::cause).orElse(Cause.STALLED)),
                failure.map(f -> message(best, f)),
                best.converged(),
                HorizonCurve.of(task.problem, best.control()),
                HorizonCurve.ofTrajectory(task.problem, best.verdict().trajectory()),
                best.verdict().endpointError(),
                energy,
                Collections.unmodifiableMap(byInput),
                best.cost(task),
                certificate(task, best),
                best.history(),
                outcome.route(),
                List.copyOf(outcome.minima()),
                task.problem,
                task.settings.iteration() == Iteration.PICARD
                        ? task.settings.withNodes(
                                Math.min(SynthesisMap.rule(task).size(), 1_000_001))
                        : task.settings,
                task.budget.seconds());
    }

    private static String message(Attempt best, Failure failure) {
        if (best.reached()) {
            return "The control reaches the target, but had not settled, so it may not be the cheapest. "
                    + failure.detail();
        }
        double miss = best.verdict().relativeMiss();
        String distance = Double.isFinite(miss)
                ? String.format(Locale.ROOT, " The best attempt misses by %.2g of a state's size. ", miss)
                : " ";
        return failure.detail() + distance + failure.cause().remedy();
    }

    /** Returns ½yᵀλ for the general map, unless the free motion that y needs cannot be integrated. */
    private static OptionalDouble certificate(Task task, Attempt best) {
        if (task.settings.method() != Method.GENERAL) {
            return OptionalDouble.empty();
        }
        try {
            var accuracy = Accuracy.of(1e-12, best.verdict().sizes().scales());
            return OptionalDouble.of(
                    Vectors.dot(DriftFlows.residual(task.withoutTimeLimit(), accuracy), best.multiplier()) / 2);
        } catch (IntegrationException e) {
            return OptionalDouble.empty();
        }
    }

    @Override
    public String toString() {
        return String.format(
                        Locale.ROOT,
                        "%s, energy %.10g, end-point error %.2g",
                        reached ? "reached" : "not reached",
                        energy,
                        endpointError)
                + message.map(text -> ". " + text).orElse("");
    }
}
