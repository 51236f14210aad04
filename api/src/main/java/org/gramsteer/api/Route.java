package org.gramsteer.api;

/** How a solve came to its answer. */
public enum Route {
    /** The iteration ran from u = 0, or from the user's guess. */
    DIRECT,
    /** The first guess came from a path that virtual inputs made feasible, until their price drove them out. */
    RELAXED,
    /** Damped steps, each of which lowered the cost plus a price on the miss, led to it or to its first guess. */
    DAMPED
}
