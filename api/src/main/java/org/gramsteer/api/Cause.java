package org.gramsteer.api;

/** Why a target was not reached. Each is what the solve observed, not a proof that no control exists. */
public enum Cause {
    /** The iterations ran out. */
    ITERATION_LIMIT("Allow more iterations."),
    /** The time ran out. */
    TIME_LIMIT("Allow the solve more seconds."),
    /** No attempt could move some states to their targets. */
    UNMOVABLE_STATES("Add an input that acts on those states, leave them free, or check the target against what the"
            + " system conserves."),
    /** The inputs stayed at their limits and fell short. */
    LIMITS_TOO_TIGHT("Widen the limits, or allow more time."),
    /** The Gramian is too ill-conditioned for double precision. */
    ILL_CONDITIONED("Drive more nodes, or allow more time."),
    /** The motion magnifies rounding errors past the tolerance. */
    TOO_SENSITIVE("Shorten the horizon, split the move into stages, or loosen the tolerance."),
    /** An equation lost its value on the way. */
    UNDEFINED_VALUE("Check that equation's domain along the way from the start to the target."),
    /** The motion escaped to infinity, or was too stiff to integrate. */
    INTEGRATION_FAILED("Shorten the horizon, remove the fastest time scales, or give a first guess."),
    /** The Picard iteration settled beside the target, as it does with εI in its solve. */
    REGULARIZED("Lower the regularization, or use the accelerated iteration."),
    /** The iteration stopped coming closer. */
    STALLED("Try more starts, a first guess, a longer horizon or a nearer target.");

    private final String remedy;

    Cause(String remedy) {
        this.remedy = remedy;
    }

    /** Returns what to try, as a sentence. */
    public String remedy() {
        return remedy;
    }
}
