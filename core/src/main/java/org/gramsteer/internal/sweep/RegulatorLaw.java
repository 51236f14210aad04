package org.gramsteer.internal.sweep;

import java.util.Arrays;
import java.util.List;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.FeedbackLaw;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Control;

/**
 * The law u = ū(t) + K(t)(x̄(t) − x), on the host. A time outside the horizon counts as its nearer end.
 *
 * @param origin t₀; all other times count from it
 * @param breaks the ends of the intervals on which ū and x̄ are smooth
 * @param windows the ends of the intervals that each of the gains covers
 * @param gains the entries of K, input after input
 * @param statesRead the state of each of those entries, for each input
 */
record RegulatorLaw(
        double origin,
        double[] breaks,
        Control control,
        Piecewise states,
        double[] windows,
        List<Piecewise> gains,
        int[][] statesRead,
        boolean isDecentralized)
        implements FeedbackLaw {
    @Override
    public double[] at(double t, double[] state) {
        if (state.length != states.width()) {
            throw new BadInputException("the state has " + state.length + " components, but needs " + states.width());
        }
        return input(elapsed(t), state);
    }

    @Override
    public double[][] gain(double t) {
        double[] entries = gainEntries(t);
        double[][] rows = new double[statesRead.length][states.width()];
        for (int i = 0, at = 0; i < rows.length; i++) {
            for (int j : statesRead[i]) {
                rows[i][j] = entries[at++];
            }
        }
        return rows;
    }

    @Override
    public int[][] gainPattern() {
        return isDecentralized ? Arrays.stream(statesRead).map(int[]::clone).toArray(int[][]::new) : new int[0][];
    }

    @Override
    public double[] gainEntries(double t) {
        return entries(elapsed(t));
    }

    @Override
    public double[] breakpoints() {
        return Arrays.stream(breaks).map(t -> origin + t).distinct().toArray();
    }

    /** Returns u at a time since t₀. */
    double[] input(double t, double[] state) {
        double[] input = control.at(t);
        addProduct(t, Vectors.plus(states.at(t), -1, state), input);
        return input;
    }

    /** Adds K v to a vector of inputs, at a time since t₀. */
    void addProduct(double t, double[] v, double[] input) {
        double[] entries = entries(t);
        for (int i = 0, at = 0; i < input.length; i++) {
            for (int j : statesRead[i]) {
                input[i] += entries[at++] * v[j];
            }
        }
    }

    /** Returns Kᵀw at a time since t₀. */
    double[] adjointProduct(double t, double[] w) {
        double[] entries = entries(t);
        double[] product = new double[states.width()];
        for (int i = 0, at = 0; i < w.length; i++) {
            for (int j : statesRead[i]) {
                product[j] += entries[at++] * w[i];
            }
        }
        return product;
    }

    private double[] entries(double t) {
        return gains.get(Breaks.intervalAt(windows, t)).at(t);
    }

    private double elapsed(double t) {
        return Math.max(0, Math.min(control.span(), t - origin));
    }
}
