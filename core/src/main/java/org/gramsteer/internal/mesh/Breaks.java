package org.gramsteer.internal.mesh;

import java.util.Arrays;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;

/** Ascending times that cut a span into intervals, its two ends among them. */
public final class Breaks {
    private Breaks() {}

    /** Returns the index of the interval that holds t: the later one at a break, and the nearest outside the span. */
    public static int intervalAt(double[] breaks, double t) {
        int low = 0;
        int high = breaks.length - 2;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (breaks[middle] <= t) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** Returns the same, and is quicker if it is a given one. */
    public static int intervalAt(double[] breaks, double t, int likely) {
        return breaks[likely] <= t && t < breaks[likely + 1] ? likely : intervalAt(breaks, t);
    }

    /** Returns {@code breaks} with those of the other times, in any order, that lie within their span. */
    public static double[] with(double[] breaks, double[] times) {
        double[] sorted = ascending(times);
        double[] all = new double[breaks.length + times.length];
        int count = 0;
        for (int i = 0, j = 0; i < breaks.length; ) {
            double t = j < sorted.length && sorted[j] < breaks[i] ? sorted[j++] : breaks[i++];
            if (t >= breaks[0] && (count == 0 || t > all[count - 1])) {
                all[count++] = t;
            }
        }
        return Arrays.copyOf(all, count);
    }

    private static double[] ascending(double[] times) {
        for (int j = 1; j < times.length; j++) {
            if (!(times[j - 1] <= times[j])) {
                double[] sorted = times.clone();
                Arrays.sort(sorted);
                return sorted;
            }
        }
        return times;
    }

    /** Returns {@code breaks} with one more in each interval, at this share of it. */
    public static double[] cutAt(double[] breaks, double share) {
        double[] cuts = new double[breaks.length - 1];
        Arrays.setAll(cuts, i -> breaks[i] + share * (breaks[i + 1] - breaks[i]));
        return with(breaks, cuts);
    }

    /** Returns breaks with each interval cut into this many equal parts. */
    public static double[] subdivided(double[] breaks, int parts) {
        return subdivided(breaks, interval -> parts);
    }

    /** Returns breaks with each interval cut into its own number of equal parts. */
    public static double[] subdivided(double[] breaks, IntUnaryOperator parts) {
        DoubleStream.Builder cuts = DoubleStream.builder();
        for (int i = 0; i < breaks.length - 1; i++) {
            int count = parts.applyAsInt(i);
            for (int part = 0; part < count; part++) {
                cuts.add(breaks[i] + (breaks[i + 1] - breaks[i]) * part / count);
            }
        }
        return cuts.add(breaks[breaks.length - 1]).build().distinct().toArray();
    }

    /** Returns breaks with those further times between their ends that are more than a distance from all others. */
    public static double[] withDistinct(double[] breaks, double[] times, double distance) {
        NavigableSet<Double> all = new TreeSet<>();
        Arrays.stream(breaks).forEach(all::add);
        for (double t : times) {
            if (t > all.first()
                    && t < all.last()
                    && all.subSet(t - distance, true, t + distance, true).isEmpty()) {
                all.add(t);
            }
        }
        return all.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
