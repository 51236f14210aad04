package org.gramsteer.api;

import java.util.Arrays;

/** The control law u = ū(t) + K(t)(x̄(t) − x) of a regulator along an answer. Threads may share it. */
public interface FeedbackLaw {
    /** Returns u at a time within the horizon, for a measured state. The problem's limits are not applied to it. */
    double[] at(double t, double[] state);

    /** Returns K(t), with a row for each input and a column for each state. For a large network, use {@link #gainEntries}. */
    double[][] gain(double t);

    /** Returns whether each input reads only the variables of its own node, and not all states. */
    default boolean isDecentralized() {
        return false;
    }

    /** Returns for each input of a decentralized law the states that it reads, counted from 0. Another law has no rows here. */
    default int[][] gainPattern() {
        return new int[0][];
    }

    /** Returns the entries of K(t), input after input: those of the {@link #gainPattern} for a decentralized law, and otherwise all. */
    default double[] gainEntries(double t) {
        return Arrays.stream(gain(t)).flatMapToDouble(Arrays::stream).toArray();
    }

    /** Returns the ends of the intervals on which the law is smooth in time, from its first time to its last, if they are known. */
    default double[] breakpoints() {
        return new double[0];
    }
}
