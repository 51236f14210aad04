package org.gramsteer.integrator.hipparchus.internal;

/**
 * The change of variable t = from + s (to − from), with s from 0 to 1. Hipparchus refuses a span of less than a
 * thousand units in the last place, and the span of s is never that short.
 */
record Clock(double from, double to) {
    double span() {
        return to - from;
    }

    /** Returns t, which rounding never takes out of the span. */
    double time(double s) {
        double t = s >= 1 ? to : from + s * span();
        return Math.max(Math.min(from, to), Math.min(Math.max(from, to), t));
    }

    /** Returns s. */
    double fraction(double t) {
        return Math.max(0, Math.min(1, (t - from) / span()));
    }
}
