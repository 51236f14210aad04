package org.gramsteer.internal.ocp;

import java.util.function.IntFunction;
import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.formula.ChebyshevModel;
import org.gramsteer.internal.formula.PointFunctions;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.Sampler;
import org.jspecify.annotations.Nullable;

/**
 * A control with the states that it leads to, on the host, as formulas read them. Times are counted from t₀.
 *
 * @param end x(T), as the integrator left it
 */
public record Motion(Horizon horizon, Control control, Piecewise states, double[] end) {
    /** An interval of fewer units in the last place of its time than this has no distinct points left for a model. */
    private static final int RESOLUTION = 64;

    /** Java code is sampled on at least this many intervals, so that no two samples are a thousandth of the horizon apart. */
    private static final int MIN_SAMPLED_INTERVALS = 100;

    /** Returns the ends of the intervals on which the states and the inputs are polynomials, and no formula jumps in time. */
    public double[] breaks() {
        return Breaks.with(Breaks.with(states.mesh().breaks(), control.breaks()), horizon.jumps());
    }

    /** Returns the point at a time. At a break it is that of the later interval. */
    public Arguments at(double t) {
        return Arguments.of(horizon.clock(t), states.at(t), control.at(t));
    }

    /** Returns the point at a knot. */
    public Arguments at(Knot knot) {
        return Arguments.of(
                horizon.origin() + knot.time(), states.at(knot.time()), control.at(Math.nextDown(knot.time())));
    }

    /** Returns the point at T. */
    public Arguments atEnd() {
        return Arguments.of(horizon.origin() + control.span(), end, control.at(control.span()));
    }

    /** Returns whether an interval is long enough to be halved. */
    public boolean isDivisible(double from, double to) {
        return to - from > RESOLUTION * Math.ulp(control.span());
    }

    /** Returns whether some functions call Java code, whose model on so long an interval could pass over a feature. */
    public boolean isTooLongToSample(PointFunctions functions, double from, double to) {
        return functions.callsCode() && to - from > control.span() / MIN_SAMPLED_INTERVALS;
    }

    /** Returns the model of each variable on an interval between two breaks, for one thread. */
    public IntFunction<ChebyshevModel> over(double from, double to) {
        int stateCount = states.width();
        var x = new Models(states, states, from, to);
        var u = new Models(control.applied(), control::sample, from, to);
        return variable -> variable == Arguments.TIME
                ? horizon.model(from, to)
                : variable <= stateCount ? x.ofPiece(variable - 1) : u.sampled(variable - 1 - stateCount);
    }

    /** The models of a function's components on an interval, each made when it is first asked for. */
    private static final class Models {
        private final Piecewise shape;
        private final Sampler function;
        private final double from;
        private final double to;
        private final @Nullable ChebyshevModel[] models;
        private double @Nullable [] samples;

        /** Takes a function that is a polynomial on the interval, of no higher degree than the shape is there. */
        Models(Piecewise shape, Sampler function, double from, double to) {
            this.shape = shape;
            this.function = function;
            this.from = from;
            this.to = to;
            models = new @Nullable ChebyshevModel[shape.width()];
        }

        /** Returns a model of the shape itself, which needs no samples on a whole piece. */
        ChebyshevModel ofPiece(int component) {
            if (models[component] == null) {
                int piece = shape.mesh().pieceAt(from);
                if (shape.mesh().breaks()[piece] == from && shape.mesh().breaks()[piece + 1] == to) {
                    models[component] = ChebyshevModel.ofSeries(shape.chebyshev(piece, component));
                }
            }
            return sampled(component);
        }

        ChebyshevModel sampled(int component) {
            ChebyshevModel model = models[component];
            if (model == null) {
                if (samples == null) {
                    samples = function.sample(times(
                            from, to, shape.mesh().count(shape.mesh().pieceAt((from + to) / 2))));
                }
                model = ChebyshevModel.ofPolynomial(samples, component, models.length);
                models[component] = model;
            }
            return model;
        }
    }

    /** Returns the times of a model's points. */
    public static double[] times(double from, double to, int count) {
        double[] points = ChebyshevModel.points(count);
        double[] times = new double[count];
        for (int j = 0; j < count; j++) {
            times[j] = Math.min(from + (to - from) * (1 + points[j]) / 2, Math.nextDown(to));
        }
        return times;
    }
}
