package org.gramsteer.internal.solve;

import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Curve;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.Sampler;
import org.gramsteer.internal.sweep.Sizes;
import org.gramsteer.internal.sweep.Task;

/**
 * Where an iteration starts.
 *
 * @param control the smooth control before its limits, in the time since t₀, on a mesh that has the system's jumps
 *     among its breaks
 * @param multiplier its λ, which is zero in the free components, and all zero if nothing is known
 * @param sizes what the states are expected to measure
 * @param error about how far it is from the fixed point, relative to its size; the first sweeps are tight enough for that
 */
public record Guess(Piecewise control, double[] multiplier, Sizes sizes, double error) {
    private static final double FIT = 1e-8;

    /** Returns the user's guess, or else u = 0. */
    public static Guess first(Task task) {
        Mesh mesh = Mesh.over(task.jumps);
        double[] multiplier = new double[task.states];
        return task.settings
                .guess()
                .map(given -> Piecewise.fit(Sampler.of(checked(task, given), task.inputs), mesh, task.inputCost, FIT))
                .map(control -> new Guess(control, multiplier, Sizes.of(task), FIT))
                .orElseGet(() -> new Guess(Piecewise.zero(mesh, task.inputs), multiplier, Sizes.of(task), 1));
    }

    /** Returns a user's control in the time since t₀, refusing any value that does not fit the system. */
    static Curve checked(Task task, Curve given) {
        return t -> {
            double[] value = given.at(task.clock(t));
            if (value.length != task.inputs) {
                throw new BadInputException(
                        "the given control has " + value.length + " components, but needs " + task.inputs);
            }
            if (!Double.isFinite(Vectors.largest(value))) {
                throw new BadInputException("the given control is not finite at t = " + (float) task.clock(t));
            }
            return value;
        };
    }
}
