package org.gramsteer.api;

/** How the Picard iteration reads its control while it integrates the state. */
public enum ControlEvaluation {
    /** From an interpolant that is computed once for each iteration. */
    DENSE,
    /** From the synthesis map itself, at each time that the integrator asks for. */
    ON_DEMAND
}
