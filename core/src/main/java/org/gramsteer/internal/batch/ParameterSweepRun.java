package org.gramsteer.internal.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.ParameterSweep;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.discovery.Providers;
import org.gramsteer.internal.ocp.Description;
import org.gramsteer.internal.rewrite.StandardForm;
import org.gramsteer.internal.search.Engine;

/** One run of a parameter sweep: it checks the problems, deals out the chains that are left, and gathers their outcomes. */
public final class ParameterSweepRun {
    private final long began = System.nanoTime();
    private final ParameterSweep sweep;
    private final Settings settings;

    /** These name an integrator only if the user did, so that a stiff case can still be integrated implicitly. */
    private final Settings ofCases;

    private final PairResult[] outcomes;
    private final Problem admitted;

    /**
     * Chooses the backend and the integrator, and builds every problem once.
     *
     * @param inspector sees the problem of each combination, in their order
     * @throws BadInputException if a combination has no problem, or if the solver would refuse them all
     */
    public ParameterSweepRun(ParameterSweep sweep, Settings settings, Consumer<Problem> inspector) {
        if (!settings.fullGuess().isEmpty()) {
            throw new BadInputException("a batch takes no first guess, as each combination would need its own");
        }
        this.sweep = sweep;
        ofCases = settings.withBackend(
                Providers.backends().choose(settings.backend()).name());
        this.settings = ofCases.withIntegrator(
                Providers.integrators().choose(settings.integrator()).name());
        outcomes = new PairResult[sweep.size()];
        admitted = firstAdmitted(inspector);
    }

    /** Returns the values of a combination, as in {@code mass = 2, top = 0.5}. */
    public static String label(Map<String, Double> values) {
        return values.entrySet().stream()
                .map(value ->
                        value.getKey() + " = " + value.getValue().toString().replaceFirst("\\.0$", ""))
                .collect(Collectors.joining(", "));
    }

    /** Describes the problem of one combination. */
    public static void describe(Problem problem, Description description) {
        StandardForm.of(problem).describe(description);
    }

    public ParameterSweep sweep() {
        return sweep;
    }

    /** Returns the settings, with the names of the backend and the integrator. */
    public Settings settings() {
        return settings;
    }

    /** Returns the first problem that the solver takes. All have its states and its inputs. */
    public Problem admitted() {
        return admitted;
    }

    /**
     * Returns the chains that have a combination which is not among those done. Each ends at the last of those.
     *
     * @param sink receives each new outcome, once this run has it
     */
    public List<PendingChain> pending(Collection<PairResult> done, Consumer<PairResult> sink) {
        Consumer<PairResult> keep = outcome -> outcomes[outcome.from()] = outcome;
        done.forEach(keep);
        List<PendingChain> pending = new ArrayList<>();
        for (int[] whole : ContinuationOrder.chains(sweep.parameters().values())) {
            int length = whole.length;
            while (length > 0 && outcomes[whole[length - 1]] != null) {
                length--;
            }
            int[] cases = Arrays.copyOf(whole, length);
            Set<Integer> missing = Arrays.stream(cases)
                    .filter(index -> outcomes[index] == null)
                    .boxed()
                    .collect(Collectors.toUnmodifiableSet());
            if (length > 0) {
                var chain = new ContinuationChain(ofCases, cases, missing, place -> sweep.problem(cases[place]));
                pending.add(new PendingChain(chain, keep.andThen(sink)));
            }
        }
        return pending;
    }

    /** Returns the result, once every pending chain is solved. */
    public SolvedSweep result() {
        return new SolvedSweep(sweep, settings, List.of(outcomes), (System.nanoTime() - began) / 1e9);
    }

    /** A refusal that only some combinations meet, such as that of a start beyond a limit, is left to be their outcome. */
    private Problem firstAdmitted(Consumer<Problem> inspector) {
        Problem first = problem(0);
        Problem found = null;
        BadInputException firstRefusal = null;
        for (int index = 0; index < sweep.size(); index++) {
            Problem problem = index == 0 ? first : problem(index);
            if (!problem.system().states().equals(first.system().states())
                    || !problem.system().inputs().equals(first.system().inputs())) {
                throw naming(index, new BadInputException("the system has other states or inputs", "vary"));
            }
            inspector.accept(problem);
            if (found == null) {
                try (Engine engine = Engine.open(problem.system(), settings)) {
                    engine.admit(problem);
                    found = problem;
                } catch (BadInputException refusal) {
                    firstRefusal = firstRefusal == null ? refusal : firstRefusal;
                }
            }
        }
        if (found == null) {
            throw Objects.requireNonNull(firstRefusal);
        }
        return found;
    }

    private Problem problem(int index) {
        try {
            return sweep.problem(index);
        } catch (BadInputException refusal) {
            throw naming(index, refusal);
        }
    }

    private BadInputException naming(int index, BadInputException refusal) {
        Map<String, Double> values = sweep.values(index);
        return values.isEmpty()
                ? refusal
                : new BadInputException(
                        refusal.getMessage() + " (with " + label(values) + ")",
                        refusal.keys().toArray(String[]::new));
    }
}
