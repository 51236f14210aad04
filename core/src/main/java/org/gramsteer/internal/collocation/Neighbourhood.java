package org.gramsteer.internal.collocation;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Control;

/**
 * The paths near a known minimum. As in the clustering methods of global optimisation (Rinnooy Kan and Timmer 1987), a later start ends
 * once it is among them. Where a problem is about linear, that takes a step or two.
 */
final class Neighbourhood {
    /** Paths are compared at this many even shares of their horizons. */
    private static final int SAMPLES = 24;

    /**
     * The share of its range by which each state of a nearby path differs at most, in the root mean square, and each input, which a coarse grid
     * resolves less well. At twice these, a pendulum's starts are ended on their way to a cheaper minimum.
     */
    private static final double STATE_RADIUS = 0.15;

    private static final double INPUT_RADIUS = 0.3;

    /** A path that breaks its equations by more than this share of the sizes may yet go anywhere. */
    private static final double MAX_VIOLATION = 0.3;

    /** A range counts as at least this share of its variable's size. */
    private static final double MIN_RANGE = 0.1;

    private final double span;
    private final double leastCost;
    private final double[][] states = new double[SAMPLES][];
    private final double[][] inputs = new double[SAMPLES][];
    private final double[] stateRanges;
    private final double[] inputRanges;

    Neighbourhood(Control control, Piecewise trajectory, double cost, Scales scales) {
        span = control.span();
        leastCost = cost - KnownAnswer.COST_ERROR * Math.abs(cost);
        Arrays.setAll(states, n -> trajectory.at(share(n) * span));
        Arrays.setAll(inputs, n -> control.at(share(n) * span));
        stateRanges = ranges(states, scales, 1);
        inputRanges = ranges(inputs, scales, 1 + stateRanges.length);
    }

    /** Returns whether a path is one of them, given its violation and what it will cost without. Another minimum may be near, but cheaper. */
    boolean contains(DiscretePath path, double violation, double cost) {
        double own = path.grid().span();
        return cost > leastCost
                && violation < MAX_VIOLATION
                && Math.abs(own - span) <= STATE_RADIUS * span
                && isNear(states, stateRanges, n -> path.stateAt(share(n) * own), STATE_RADIUS)
                && isNear(inputs, inputRanges, n -> path.inputAt(share(n) * own), INPUT_RADIUS);
    }

    private static boolean isNear(double[][] known, double[] ranges, IntFunction<double[]> other, double radius) {
        double[] squares = new double[ranges.length];
        for (int n = 0; n < SAMPLES; n++) {
            double[] values = other.apply(n);
            for (int i = 0; i < ranges.length; i++) {
                double distance = (values[i] - known[n][i]) / ranges[i];
                squares[i] += distance * distance;
                if (!(squares[i] <= SAMPLES * radius * radius)) {
                    return false;
                }
            }
        }
        return true;
    }

    private static double[] ranges(double[][] samples, Scales scales, int firstVariable) {
        double[] ranges = new double[samples[0].length];
        for (int i = 0; i < ranges.length; i++) {
            double least = Double.POSITIVE_INFINITY;
            double most = Double.NEGATIVE_INFINITY;
            for (double[] sample : samples) {
                least = Math.min(least, sample[i]);
                most = Math.max(most, sample[i]);
            }
            ranges[i] = Math.max(most - least, MIN_RANGE * scales.of(firstVariable + i));
        }
        return ranges;
    }

    private static double share(int sample) {
        return (sample + 0.5) / SAMPLES;
    }
}
