package org.gramsteer.internal.solve;

import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;

/** What the accelerated iteration solves for, or a change of it: the smooth control and its multiplier. */
record Unknowns(Piecewise control, double[] multiplier) {
    Unknowns plus(double weight, Unknowns other) {
        return new Unknowns(control.plus(weight, other.control), Vectors.plus(multiplier, weight, other.multiplier));
    }

    Unknowns on(Mesh mesh) {
        return new Unknowns(control.on(mesh), multiplier);
    }

    /** Returns the point at this share of the way to another. */
    Unknowns toward(Unknowns other, double share) {
        return plus(share, other.plus(-1, this));
    }
}
