package org.gramsteer.internal.sweep;

import java.util.Arrays;
import org.gramsteer.internal.Vectors;

/**
 * What each state is measured against: its largest magnitude along the way, but at least 1e-10 of the largest state's,
 * and at most 1000 times the largest component of either end. States that share a unit share the largest.
 */
public final class Sizes {
    private static final double FLOOR = 1e-10;
    private static final double CAP = 1000;

    private final double[] sizes;
    private final double[] scales;
    private final boolean[] known;

    private Sizes(Task task, double[] magnitudes) {
        double largestEnd = Vectors.largest(ends(task));
        double cap = largestEnd > 0 ? CAP * largestEnd : Double.POSITIVE_INFINITY;
        double largest = Vectors.largest(magnitudes);
        if (task.problem.system().sharesUnits()) {
            Arrays.fill(magnitudes, largest);
        }
        sizes = new double[task.states];
        scales = new double[task.states];
        known = new boolean[task.states];
        for (int i = 0; i < sizes.length; i++) {
            sizes[i] = Math.min(cap, Math.max(magnitudes[i], FLOOR * largest));
            known[i] = magnitudes[i] > 1e-3 * FLOOR * largest;
            scales[i] = known[i] ? sizes[i] : largest > 0 ? Math.min(cap, largest) : 1;
        }
    }

    /** Measures the ends of a task together with any number of states, given one after another. */
    public static Sizes of(Task task, double... states) {
        double[] magnitudes = ends(task);
        for (int at = 0; at < states.length; at += magnitudes.length) {
            for (int i = 0; i < magnitudes.length; i++) {
                magnitudes[i] = Math.max(magnitudes[i], Math.abs(states[at + i]));
            }
        }
        return new Sizes(task, magnitudes);
    }

    private static double[] ends(Task task) {
        double[] magnitudes = new double[task.states];
        for (int i = 0; i < magnitudes.length; i++) {
            magnitudes[i] = Math.abs(task.start[i]);
        }
        for (int i : task.fixed) {
            magnitudes[i] = Math.max(magnitudes[i], Math.abs(task.target[i]));
        }
        return magnitudes;
    }

    /** Returns one component of a difference of states, relative to its size. */
    public double relative(double[] difference, int state) {
        return difference[state] == 0 ? 0 : Math.abs(difference[state]) / sizes[state];
    }

    /** Returns the largest component of a difference of states, relative to its size. */
    public double relative(double[] difference) {
        double largest = 0;
        for (int i = 0; i < sizes.length; i++) {
            largest = Math.max(largest, relative(difference, i));
        }
        return largest;
    }

    /** Returns whether a state has moved by more than rounding noise, so that its size says something. */
    public boolean known(int state) {
        return known[state];
    }

    /** Returns positive scales for tolerances: the sizes, with the largest standing in for those not known. */
    public double[] scales() {
        return scales;
    }

    /** Returns the scales of a costate p for which the largest |pᵢ| · sizeᵢ is {@code level}. */
    public double[] dualScales(double level) {
        double[] dual = new double[scales.length];
        for (int i = 0; i < dual.length; i++) {
            dual[i] = level / scales[i];
        }
        return dual;
    }

    /** Returns the largest |pᵢ| · sizeᵢ of a costate. */
    public double level(double[] costate) {
        double level = 0;
        for (int i = 0; i < scales.length; i++) {
            level = Math.max(level, Math.abs(costate[i]) * scales[i]);
        }
        return level;
    }
}
