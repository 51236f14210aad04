package org.gramsteer.internal.replay;

import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Curve;
import org.gramsteer.api.FeedbackLaw;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.internal.Vectors;

/**
 * A user's control or feedback law, in the user's time and variables.
 *
 * @param law u for a time and a state
 * @param jumps the ends of the intervals on which it is smooth, its own two ends among them; none if they are not known
 */
public record GivenInputs(BiFunction<Double, double[], double[]> law, double[] jumps) {
    /** Takes a control, whose values must be finite. */
    public static GivenInputs of(Curve control) {
        return new GivenInputs(
                (t, state) -> {
                    double[] input = control.at(t);
                    if (!Double.isFinite(Vectors.largest(input))) {
                        throw new BadInputException("the given control is not finite at t = " + t.floatValue());
                    }
                    return input;
                },
                control instanceof PiecewisePolynomial pieces ? ends(pieces) : new double[0]);
    }

    /** Takes a feedback law. */
    public static GivenInputs of(FeedbackLaw law) {
        return new GivenInputs(law::at, law.breakpoints());
    }

    /** Returns u = 0. */
    public static GivenInputs none(int inputs) {
        return new GivenInputs((t, state) -> new double[inputs], new double[0]);
    }

    private static double[] ends(PiecewisePolynomial pieces) {
        double[] last = pieces.times(pieces.pieces() - 1);
        return IntStream.rangeClosed(0, pieces.pieces())
                .mapToDouble(piece -> piece < pieces.pieces() ? pieces.times(piece)[0] : last[last.length - 1])
                .toArray();
    }
}
