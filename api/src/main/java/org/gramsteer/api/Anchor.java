package org.gramsteer.api;

/** The time τ to which the drift's flow carries everything. The general map's fixed point depends on it. */
public enum Anchor {
    /** The end of the horizon. */
    FINAL,
    /** The start of the horizon. */
    INITIAL
}
