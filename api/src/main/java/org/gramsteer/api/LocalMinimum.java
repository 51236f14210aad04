package org.gramsteer.api;

/** One of the distinct answers that the starts of a solve led to. */
public interface LocalMinimum {
    /** Returns the value of the objective. */
    double cost();

    /** Returns ½∫|u|² dt. */
    double energy();

    /** Returns how many starts led to it. */
    int starts();
}
