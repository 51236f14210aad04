package org.gramsteer.internal.adjoint;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Guess;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.Scope;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.network.Rows;
import org.gramsteer.internal.ocp.GuessedStates;
import org.gramsteer.internal.ocp.NodeTerms;
import org.gramsteer.internal.ocp.Ocp;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.sweep.Task;
import org.jspecify.annotations.Nullable;

/**
 * Where a descent on a grid begins. Its curves take the share of the horizon.
 *
 * @param states the path that the control is meant to follow, if that is known
 * @param earlier the iterate whose multipliers it takes over, if any
 */
public record GridStart(
        double[] unknowns,
        Curve control,
        @Nullable Curve states,
        double[] breaks,
        GridIterate.@Nullable Resumption earlier) {
    /** A random control is a sum of this many cosines. */
    private static final int WAVES = 4;

    /** A guess with more pieces than this is no earlier answer whose grid would be worth keeping. */
    private static final int MAX_GUESSED_PIECES = 2_000;

    /** Returns a smooth random control of about this root mean square around a mean, with random unknowns unless the seed is 0. */
    public static GridStart seeded(Task task, int seed, double mean, double strength) {
        var random = new SplittableRandom(seed);

        double[][] amplitudes = new double[WAVES][task.inputs];
        Arrays.stream(amplitudes)
                .forEach(row -> Arrays.setAll(row, j -> strength * random.nextGaussian() / Math.sqrt(WAVES)));
        NodeTerms terms = Objects.requireNonNull(task.problem.nodes());
        double[] unknowns = terms.unknowns().clone();
        Iterator<double[]> ranges = terms.formulas().ranges().values().iterator();
        for (int i = 0; i < unknowns.length && seed > 0; i++) {
            double[] range = ranges.next();
            unknowns[i] = Double.isFinite(range[1] - range[0])
                    ? range[0] + random.nextDouble() * (range[1] - range[0])
                    : unknowns[i];
        }
        Curve control = share -> {
            double[] sum = Vectors.filled(task.inputs, mean);
            IntStream.range(0, WAVES)
                    .forEach(wave -> Rows.add(Math.cos(Math.PI * wave * share), amplitudes[wave], sum));
            return sum;
        };
        return new GridStart(unknowns, control, null, new double[0], null);
    }

    /** Returns this start along the straight line to the target, on which a free component stays as it is. */
    GridStart alongLine(Task task) {
        double[] way = new double[task.states];
        Arrays.stream(task.terminal.targeted())
                .forEach(i -> way[i] = task.terminal.target()[i] - task.start[i]);
        return new GridStart(unknowns, control, share -> Vectors.plus(task.start, share, way), breaks, null);
    }

    /** Returns the user's guess. */
    public static GridStart guessed(Task task) {
        NodeTerms terms = Objects.requireNonNull(task.problem.nodes());
        Guess guess = task.settings.fullGuess();
        Ocp problem = guess.endTimes().isEmpty()
                ? task.problem
                : task.problem.endingAt(guess.endTimes().get(0) - task.horizon.origin());
        double span = problem.horizon().span();
        Map<String, Double> given = new HashMap<>(guess.unknowns());
        if (!guess.endTimes().isEmpty() || guess.control().isPresent()) {
            given.put(Scope.FINAL_TIME, task.horizon.origin() + span);
        }
        double[] unknowns = terms.unknowns().clone();
        Iterator<String> names = terms.formulas().ranges().keySet().iterator();
        Arrays.setAll(unknowns, i -> given.getOrDefault(names.next(), unknowns[i]));
        Curve control = guess.control()
                .map(curve -> OcpSolution.checked(problem, curve))
                .orElse(t -> new double[task.inputs]);
        double[] breaks = guess.control()
                .map(curve -> OcpSolution.breaks(problem, curve))
                .filter(all -> all.length <= MAX_GUESSED_PIECES)
                .orElse(problem.horizon().jumps());
        Piecewise states = guess.trajectory()
                .map(curve -> GuessedStates.of(problem, curve, breaks))
                .orElse(null);
        return new GridStart(
                unknowns,
                share -> control.at(share * span),
                states == null ? null : share -> states.at(share * span),
                Vectors.times(1 / span, breaks),
                null);
    }
}
