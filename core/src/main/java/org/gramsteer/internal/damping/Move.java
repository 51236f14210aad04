package org.gramsteer.internal.damping;

import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;

/** The real inputs together with the virtual ones of a {@link Penalty}, or a change of both. */
record Move(Piecewise control, double[] virtual) {
    Move plus(double weight, Move other) {
        return new Move(control.plus(weight, other.control), Vectors.plus(virtual, weight, other.virtual));
    }

    Move on(Mesh mesh) {
        return new Move(control.on(mesh), virtual);
    }
}
