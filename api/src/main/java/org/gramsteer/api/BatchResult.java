package org.gramsteer.api;

import java.util.List;

/** The outcome of every pair of a {@link Batch}. Threads may share it. */
public interface BatchResult {
    /** Returns all n² transitions, ordered by start and then by target. */
    List<Transition> transitions();

    /** Returns the transition of one pair, given as indices into the batch's {@linkplain Batch#names() names}. */
    Transition transition(int from, int to);

    /** Returns whether every target was reached. */
    default boolean reached() {
        return transitions().stream().allMatch(Transition::reached);
    }

    /** Returns the energies, with a row for each start and a column for each target; NaN where it was not reached. */
    default double[][] energy() {
        int states = batch().names().size();
        double[][] energy = new double[states][states];
        for (Transition pair : transitions()) {
            energy[pair.from()][pair.to()] = pair.reached() ? pair.energy() : Double.NaN;
        }
        return energy;
    }

    /** Returns the wall-clock time that this run took over its pairs, which leaves out those of earlier runs. */
    double seconds();

    /** Returns the batch that was solved. */
    Batch batch();

    /** Returns the settings, with the names of the backend and the integrator that really ran. */
    Settings settings();
}
