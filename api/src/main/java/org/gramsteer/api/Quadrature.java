package org.gramsteer.api;

/** The rule by which the Picard iteration integrates its Gramian. */
public enum Quadrature {
    /** Simpson's rule on evenly spaced nodes, as in the paper. */
    SIMPSON,
    /** Gauss–Legendre panels, which need far fewer nodes. */
    GAUSS
}
