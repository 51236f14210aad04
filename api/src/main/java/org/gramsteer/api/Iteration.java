package org.gramsteer.api;

/** How the fixed point is sought. */
public enum Iteration {
    /** Vector sweeps with a rough Gramian as their preconditioner, and recovery when they fail. */
    ACCELERATED,
    /** The paper's Algorithm 1. It takes no costs, limits or free ends. */
    PICARD
}
