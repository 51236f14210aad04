package org.gramsteer.internal.ocp;

import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Guess;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.Sampler;
import org.jspecify.annotations.Nullable;

/**
 * What goes into every solver, and what comes out of it: a user's guess, a hand-over from one solver to the next, or an answer.
 *
 * @param control the smooth control before its limits, in the time since t₀, on a mesh that has the system's jumps
 *     among its breaks
 * @param multiplier its λ, which is zero in the free components, and all zero if nothing is known
 * @param sizes what the states are expected to measure
 * @param error about how far it is from a minimum, relative to its size; the first sweeps are tight enough for that
 * @param states the path that the control is meant to follow, if that is known. Feedback can hold an unstable system on it
 */
public record OcpSolution(
        Piecewise control,
        double[] multiplier,
        StateSizes sizes,
        double error,
        @Nullable Piecewise states) {
    /** A user's guess is fitted as finely as an answer, so that an earlier answer is recognised as one. */
    private static final double FIT = 1e-8;

    /** Within this error a solution is near an answer, and a solver should stay near it. */
    public static final double NEAR = 1e-3;

    /** Makes one without a path. */
    public OcpSolution(Piecewise control, double[] multiplier, StateSizes sizes, double error) {
        this(control, multiplier, sizes, error, null);
    }

    /** Returns the same solution, which is about this far from a minimum. */
    public OcpSolution withError(double other) {
        return new OcpSolution(control, multiplier, sizes, other, states);
    }

    /** Returns the user's guess, or else u = 0. */
    public static OcpSolution first(Ocp given, Settings settings) {
        Guess guess = settings.fullGuess();
        Ocp problem = guess.endTimes().isEmpty()
                ? given
                : given.endingAt(guess.endTimes().get(0) - given.horizon().origin());
        Piecewise control = guess.control()
                .map(curve -> fitted(problem, curve))
                .orElseGet(() -> zero(problem).control());
        Piecewise states = guess.trajectory()
                .map(curve -> GuessedStates.of(problem, curve, control.mesh().breaks()))
                .orElse(null);
        boolean hasControl = Vectors.largest(control.values()) > 0
                || (states == null && guess.control().isPresent());
        return new OcpSolution(
                control,
                new double[problem.states()],
                states == null ? StateSizes.of(problem) : StateSizes.of(problem, states.values()),
                hasControl ? FIT : 1,
                states);
    }

    private static Piecewise fitted(Ocp problem, Curve given) {
        Sampler control = Sampler.of(checked(problem, given), problem.inputs());
        return problem.knots()
                .held()
                .project(problem.cost().controls().fit(control, Mesh.over(breaks(problem, given)), FIT));
    }

    /** Returns u = 0. */
    public static OcpSolution zero(Ocp problem) {
        Piecewise control = Piecewise.zero(
                Mesh.over(problem.horizon().jumps()), problem.inputSet().size());
        return new OcpSolution(control, new double[problem.start().length], StateSizes.of(problem), 1);
    }

    /** Returns the problem's jumps, and the ends of a user's control's pieces if it has any. */
    public static double[] breaks(Ocp problem, Curve given) {
        double[] ends = new double[given instanceof PiecewisePolynomial pieces ? pieces.pieces() : 0];
        for (int piece = 0; piece < ends.length; piece++) {
            ends[piece] = ((PiecewisePolynomial) given).times(piece)[0]
                    - problem.horizon().origin();
        }
        return Breaks.with(problem.horizon().jumps(), ends);
    }

    /** Returns a user's control in the time since t₀, refusing any value that does not fit the system. */
    public static Curve checked(Ocp problem, Curve given) {
        int inputs = problem.inputSet().size();
        return t -> {
            double time = problem.horizon().clock(t);
            double[] value = given.at(time);
            if (value.length != inputs) {
                throw new BadInputException(
                        "the given control has " + value.length + " components, but needs " + inputs);
            }
            if (!Double.isFinite(Vectors.largest(value))) {
                throw new BadInputException("the given control is not finite at t = " + (float) time);
            }
            return value;
        };
    }
}
