package org.gramsteer.internal.batch;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gramsteer.api.Batch;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.RateStructure;
import org.gramsteer.internal.ocp.Description;
import org.gramsteer.internal.ocp.Ocp;
import org.gramsteer.internal.ocp.StateSizes;

/**
 * Gets the n² pairs of a linear-quadratic batch from 2n solves. Without limits, the optimal control and its trajectory
 * are affine in the start and the target (Bryson and Ho, <i>Applied Optimal Control</i>, 1975, section 5.3). So for any
 * state o,
 *
 * <pre>
 * u(a → b) = u(a → o) − u(o → o) + u(o → b).
 * </pre>
 *
 * <p>The three terms are solved and verified more tightly than was asked for, and a pair's miss is the sum of theirs.
 * Where a term was not reached, or the terms cancel so far that this margin does not cover their errors, the pair is
 * solved by itself. Threads may share it.
 */
final class Superposition {
    /** The terms may together be this many times as large as their sum, in each state and in the control. */
    private static final double CANCELLATION = 10;

    /** Twice that, because sizes at the rule's nodes can fall a little short of those in the verification. */
    private static final double TIGHTENING = 2 * CANCELLATION;

    /** With fewer states, 2n solves are no fewer than n². */
    private static final int FEWEST_STATES = 3;

    /** The parts of a problem under which the answer stays affine. Any other, such as a future one, rules that out. */
    private static final Set<String> AFFINE_PARTS = Set.of(
            "start time",
            "duration",
            "free components",
            "price of the miss",
            "input cost",
            "state cost",
            "reference",
            "lower limits",
            "upper limits");

    private final Batch batch;
    private final Ocp shared;
    private final List<String> inputs;
    private final SuperposedTerms terms;

    /** The table's states. */
    private final double[][] states;

    /** For each of them, sizes that no pair with it at either end falls short of in an enforced component. */
    private final double[][] leastSizes;

    Superposition(BatchJob job) {
        batch = job.batch;
        shared = Ocp.of(batch.problem(0, 0));
        inputs = List.copyOf(shared.system().inputs());
        states = new double[batch.names().size()][];
        leastSizes = new double[states.length][];
        for (int state = 0; state < states.length; state++) {
            states[state] = batch.problem(state, state).start();
            leastSizes[state] = new double[states[state].length];
            for (int i : shared.terminal().enforced()) {
                leastSizes[state][i] = Math.abs(states[state][i]);
            }
            StateSizes.share(shared, leastSizes[state]);
        }
        // The smallest state adds the least to the terms' errors.
        int origin = IntStream.range(0, states.length)
                .boxed()
                .min(Comparator.comparingDouble(i -> Vectors.norm(states[i])))
                .orElseThrow();
        terms = new SuperposedTerms(job, origin, tightened(job.settings));
    }

    /** Returns whether a batch's answers are affine in their ends, and numerous enough to gain from it. */
    static boolean applies(Batch batch, Settings settings) {
        Problem problem = batch.problem(0, 0);
        if (!(problem.system() instanceof RateStructure structure && structure.isLinear())
                || settings.iteration() != Iteration.ACCELERATED
                || batch.names().size() < FEWEST_STATES) {
            return false;
        }
        Ocp model = Ocp.of(problem);
        List<String> parts = new ArrayList<>();
        model.describe(new Description() {
            @Override
            public void numbers(String name, double... numbers) {
                parts.add(name);
            }

            @Override
            public void words(String name, List<String> words) {
                parts.add(name);
            }
        });
        return AFFINE_PARTS.containsAll(parts) && !model.inputSet().isLimited();
    }

    /** Returns the settings of the terms. */
    static Settings tightened(Settings settings) {
        return settings.withTolerance(settings.tolerance() / TIGHTENING)
                .withControlTolerance(settings.controlTolerance() / TIGHTENING);
    }

    /**
     * Returns a solver for the pairs from one state.
     *
     * @param solver solves a term with the {@link #tightened} settings
     * @param direct solves the pairs that superposition cannot vouch for, and is closed with the row
     */
    RowSolver row(int from, Function<Problem, Result> solver, RowSolver direct) {
        var departure = new Once<Optional<SampledTransfer>>();
        return new RowSolver() {
            @Override
            public PairResult solve(int to) {
                Optional<SampledTransfer> first = departure.get(() -> terms.departure(from, solver));
                Optional<SampledTransfer> last = first.isEmpty() ? first : terms.arrival(to, solver);
                Optional<PairResult> pair = last.isEmpty() ? Optional.empty() : pair(from, to, first.get(), last.get());
                return pair.isPresent() ? pair.get() : direct.solve(to);
            }

            @Override
            public void close() {
                direct.close();
            }
        };
    }

    /** The sum's trajectory is only formed where the cost needs it, or where the ends alone leave the sizes in doubt. */
    private Optional<PairResult> pair(int from, int to, SampledTransfer first, SampledTransfer last) {
        double[] byInput = first.inputEnergyWith(last);
        double energy = SampledTransfer.sum(byInput);
        if (!(first.norms() + last.norms() <= CANCELLATION * Math.sqrt(2 * energy))) {
            return Optional.empty();
        }
        double cost = Vectors.dot(shared.cost().inputWeights(), byInput);
        if (shared.cost().hasStateTerm()
                || shared.terminal().isPriced()
                || !covers(leastSizes[from], leastSizes[to], first, last)) {
            Ocp problem = Ocp.of(batch.problem(from, to));
            SampledTransfer sum = first.plus(1, last);
            double[] sizes = sum.sizesIn(problem);
            if (!covers(sizes, sizes, first, last)) {
                return Optional.empty();
            }
            cost = sum.cost(problem, byInput);
        }
        return Optional.of(new PairResult(
                from,
                to,
                true,
                true,
                null,
                null,
                0,
                distance(first.end(), last.end(), states[to]),
                energy,
                cost,
                inputs,
                byInput,
                shared.stated().endTime(),
                true));
    }

    /** Returns how far the sum of two end points is from a target, in the enforced components. */
    private double distance(double[] one, double[] other, double[] target) {
        double[] miss = new double[target.length];
        for (int i : shared.terminal().enforced()) {
            miss[i] = target[i] - (one[i] + other[i]);
        }
        return Vectors.norm(miss);
    }

    /** Returns whether, in each enforced state, the larger of two sizes of a pair is large enough beside its terms'. */
    private boolean covers(double[] one, double[] other, SampledTransfer first, SampledTransfer last) {
        double[] ofFirst = first.sizes(), ofLast = last.sizes();
        for (int i : shared.terminal().enforced()) {
            double allowed = CANCELLATION * (one[i] > other[i] ? one[i] : other[i]);
            if (!(ofFirst[i] + ofLast[i] <= allowed)) {
                return false;
            }
        }
        return true;
    }
}
