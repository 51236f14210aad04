package org.gramsteer.api;

/** A vector that depends on time: a control or a trajectory. */
@FunctionalInterface
public interface Curve {
    /** Returns the vector at a time within the horizon. At a jump, that is the value just after it. */
    double[] at(double t);
}
