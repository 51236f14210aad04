package org.gramsteer.internal.solve;

import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;

/**
 * A change (δu, δλ) of the unknowns. Its size counts δλ by its effect A*δλ, as that may cancel in δu.
 *
 * @param effect A*δλ
 */
record Step(Unknowns change, Piecewise effect) {

    double dot(Step other, double[] metric) {
        return change.control().dot(other.change.control(), metric) + effect.dot(other.effect, metric);
    }

    double norm(double[] metric) {
        return Math.sqrt(dot(this, metric));
    }

    /** Returns the largest value of this step as a share of the control's, and at most 1. */
    double relativeTo(Piecewise control, double[] metric) {
        double size = Math.max(change.control().largest(metric), effect.largest(metric));
        return size == 0 ? 0 : size / Math.max(size, control.largest(metric));
    }

    Step on(Mesh mesh) {
        return new Step(change.on(mesh), effect.on(mesh));
    }
}
