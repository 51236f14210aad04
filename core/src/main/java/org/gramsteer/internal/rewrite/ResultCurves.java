package org.gramsteer.internal.rewrite;

import java.util.function.Supplier;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Guess;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.api.Problem;

/** Takes back a result's curves. They refuse a time outside their horizon, but the problem that gets them may have another. */
public final class ResultCurves {
    /** A result's control, which knows its pieces. */
    record ResultControl(HorizonCurve values, Supplier<PiecewisePolynomial> pieces) implements Curve {
        @Override
        public double[] at(double t) {
            return values.at(t);
        }
    }

    private ResultCurves() {}

    /**
     * Returns what a problem is to be integrated under. A result's control becomes its pieces, so that a free final time is where it
     * ends, unless it outlasts the latest. Any other curve stays as it is.
     *
     * @throws BadInputException if a result's control does not cover the horizon
     */
    public static Curve toSimulate(Curve curve, Problem problem) {
        if (!(curve instanceof ResultControl control)) {
            return curve;
        }
        HorizonCurve own = control.values;
        boolean isFixed = PhaseSimulation.hasFixedDurations(problem);
        double latest = PhaseSimulation.latestEnd(problem);
        double needed = isFixed ? latest : problem.earliestEndTime();
        if (!own.covers(problem.startTime()) || !own.covers(needed)) {
            throw new BadInputException(
                    "the given control runs from " + own.startTime() + " to " + own.endTime()
                            + ", which does not cover the time from " + problem.startTime() + " to " + needed,
                    "time");
        }
        return isFixed || own.endTime() <= latest ? control.pieces.get() : own;
    }

    /** Returns a result's control as its pieces. Any other curve stays as it is. */
    public static Curve asPieces(Curve curve) {
        return curve instanceof ResultControl control ? control.pieces.get() : curve;
    }

    /** Does so too, and holds a result's other curves at their ends. */
    private static Curve given(Curve curve) {
        if (curve instanceof HorizonCurve own) {
            return t -> own.at(Math.max(own.startTime(), Math.min(own.endTime(), t)));
        }
        return asPieces(curve);
    }

    /** Does so to the curves of a guess, which need not cover the horizon. */
    static Guess given(Guess guess) {
        Guess taken =
                guess.control().map(ResultCurves::given).map(guess::withControl).orElse(guess);
        return guess.trajectory()
                .map(ResultCurves::given)
                .map(taken::withTrajectory)
                .orElse(taken);
    }
}
