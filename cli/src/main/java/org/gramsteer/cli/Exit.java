package org.gramsteer.cli;

/** The exit statuses. */
final class Exit {
    /** Every target was reached. */
    static final int REACHED = 0;

    /** A target was not reached, and the result says why. */
    static final int NOT_REACHED = 1;

    /** There is no result: the input was bad, or the run could not be carried out. */
    static final int REFUSED = 2;

    /** What a shell reports after Ctrl-C. */
    static final int INTERRUPTED = 130;

    private Exit() {}
}
