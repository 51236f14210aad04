package org.gramsteer.internal.solve;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.gramsteer.api.Method;
import org.gramsteer.api.ProgressListener;
import org.gramsteer.api.Route;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.recovery.Relaxation;
import org.gramsteer.internal.recovery.Relaxed;
import org.gramsteer.internal.sweep.Sizes;
import org.gramsteer.internal.sweep.Task;
import org.jspecify.annotations.Nullable;

/**
 * Makes an attempt from a seed. A small system's first guess comes from a {@link Relaxation}, and a large one takes the
 * {@link Damped} route, at first from the direct route's guess and then from random controls. Either way the accelerated iteration finishes, and a fresh integration judges the result.
 *
 * <p>These guesses lead to the minimum-energy control. The general map's iteration then starts from that, and counts
 * only if it converges: until then its control is not the general map's, even if it reaches the target.
 */
final class Starts {
    /** The relaxation's work grows as the cube of the number of states. */
    private static final int MOST_STATES = 40;

    /** The gap below which a relaxation is worth handing over, even if it has not finished. */
    private static final double NEARLY_FEASIBLE = 1e-3;

    /** About how far a feasible relaxation's control is from the fixed point. */
    private static final double COLLOCATION_ERROR = 1e-6;

    private final Task task;
    private final Task minimumEnergy;
    private final double strength;
    private final ProgressListener listener;

    /**
     * What came of one seed.
     *
     * @param relaxed where the relaxation ended, if there was one
     * @param minimum the minimum-energy iteration's attempt, if there was a guess for it
     * @param answer the attempt that counts for the method that was asked for
     */
    record Start(
            Route route,
            @Nullable Relaxed relaxed,
            @Nullable Attempt minimum,
            @Nullable Attempt answer) {}

    /** Prepares starts. Random controls will be about as strong as that of an earlier attempt. */
    Starts(Task task, Attempt earlier, ProgressListener listener) {
        this.task = task;
        this.listener = listener;
        minimumEnergy = task.with(task.problem, task.settings.withMethod(Method.MINIMUM_ENERGY));
        Piecewise control = earlier.control().smooth();
        double square = control.dot(control, task.inputCost) / task.span / task.inputs;
        strength = square > 0 && Double.isFinite(square) ? Math.sqrt(square) : 1;
    }

    /** Returns whether a task's starts come from the relaxation. */
    static boolean relaxes(Task task) {
        return task.states <= MOST_STATES;
    }

    /** Returns a relaxation's control as a first guess. */
    static Guess guess(Task task, Relaxed relaxed) {
        return new Guess(
                relaxed.control(),
                relaxed.multiplier(),
                Sizes.of(task, relaxed.magnitudes()),
                Math.max(COLLOCATION_ERROR, relaxed.gap()));
    }

    /** Makes one start. Several threads may do so at once. */
    Start run(int seed) {
        if (!relaxes(task)) {
            return finish(
                    Route.DAMPED,
                    null,
                    Damped.run(minimumEnergy, seed == 0 ? Guess.first(task) : random(seed), listener));
        }
        Relaxed relaxed = Relaxation.run(minimumEnergy, seed);
        return relaxed.gap() < NEARLY_FEASIBLE
                ? finish(Route.RELAXED, relaxed, Accelerated.run(minimumEnergy, guess(task, relaxed), null, listener))
                : new Start(Route.RELAXED, relaxed, null, null);
    }

    private Start finish(Route route, @Nullable Relaxed relaxed, Attempt minimum) {
        if (task.settings.method() == Method.MINIMUM_ENERGY) {
            return new Start(route, relaxed, minimum, minimum);
        }
        if (!minimum.reached()) {
            return new Start(route, relaxed, minimum, null);
        }
        Attempt general = Continuation.run(task, minimum, listener);
        return new Start(route, relaxed, minimum, general.converged() ? general : null);
    }

    private Guess random(int seed) {
        var random = new SplittableRandom(seed);
        Mesh mesh = Mesh.over(task.jumps);
        double[] values = new double[mesh.size() * task.inputs];
        Arrays.setAll(values, n -> strength * random.nextGaussian() / Math.sqrt(task.inputCost[n % task.inputs]));
        return new Guess(new Piecewise(mesh, values), new double[task.states], Sizes.of(task), 1);
    }
}
