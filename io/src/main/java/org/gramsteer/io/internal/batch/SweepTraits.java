package org.gramsteer.io.internal.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.ParameterSweep;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.batch.ParameterSweepRun;

/**
 * Gathers the {@link Fingerprint} of a parameter sweep. The first problem that the solver takes, the middle one and the last are
 * described as a batch's is. That takes too long, and too much room, for all: of the others it keeps a sum of each vector.
 */
final class SweepTraits implements Consumer<Problem> {
    private final DoubleStream.Builder sums = DoubleStream.builder();

    /** Notes the problem of the next combination. */
    @Override
    public void accept(Problem problem) {
        sums.add(problem.startTime()).add(problem.earliestEndTime()).add(problem.endTime());
        problem.phases().forEach(phase -> sums.add(phase.minDuration()).add(phase.maxDuration()));
        List<double[]> vectors = List.of(
                problem.start(),
                problem.hasTarget() ? problem.target() : new double[0],
                problem.inputCost(),
                problem.stateCost(),
                problem.missCost(),
                problem.lowerLimits(),
                problem.upperLimits(),
                problem.lowerStateLimits(),
                problem.upperStateLimits());
        vectors.forEach(vector -> sums.add(weightedSum(vector)));
    }

    /** Returns the fingerprint of a run, all of whose problems have been noted. */
    Fingerprint of(ParameterSweepRun run) {
        ParameterSweep sweep = run.sweep();
        List<Trait> traits = new ArrayList<>();
        traits.add(
                Trait.words("varied parameters", List.copyOf(sweep.parameters().keySet())));
        sweep.parameters().forEach((name, values) -> traits.add(Trait.numbers("values of " + name, values)));
        traits.addAll(whole(run.admitted(), run.settings()));
        IntStream.of(sweep.size() / 2, sweep.size() - 1)
                .distinct()
                .filter(index -> index > 0)
                .forEach(index -> traits.addAll(ofCombination(run, index)));
        traits.add(
                Trait.numbers("horizons, ends, weights or limits", sums.build().toArray()));
        return Fingerprint.of(traits, run.settings());
    }

    private static List<Trait> ofCombination(ParameterSweepRun run, int index) {
        String which = " in combination " + (index + 1);
        try {
            return whole(run.sweep().problem(index), run.settings()).stream()
                    .map(trait -> new Trait(trait.name() + which, trait.words(), trait.group(), trait.numbers()))
                    .toList();
        } catch (BadInputException refusal) {
            return List.of(Trait.words("refusal" + which, List.of()));
        }
    }

    private static List<Trait> whole(Problem problem, Settings settings) {
        List<String> states = problem.system().states();
        double[][] ends = {problem.start(), problem.hasTarget() ? problem.target() : problem.start()};
        List<String> freeAtStart = IntStream.range(0, states.size())
                .filter(problem::isFreeAtStart)
                .mapToObj(states::get)
                .toList();
        var stated = new Trait(
                "start or target",
                freeAtStart,
                1,
                Arrays.stream(ends).flatMapToDouble(Arrays::stream).toArray());
        return Fingerprint.traits(problem, stated, ends, into -> ParameterSweepRun.describe(problem, into), settings);
    }

    /** Each place has a weight of its own, so that two components cannot be exchanged unseen. */
    static double weightedSum(double[] vector) {
        double sum = 0;
        for (int i = 0; i < vector.length; i++) {
            sum += Double.isFinite(vector[i]) ? Math.sqrt(i + 1.0) * vector[i] : 0;
        }
        return sum;
    }
}
