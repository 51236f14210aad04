package org.gramsteer.api;

/** The synthesis map whose fixed point is sought. */
public enum Method {
    /** The Lagrange-multiplier map, whose fixed points meet the conditions for least energy. */
    MINIMUM_ENERGY,
    /** The map of the symmetric Gramian, which has an energy certificate. It takes no costs, limits or free ends. */
    GENERAL
}
