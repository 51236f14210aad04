package org.gramsteer.internal.mesh;

import org.gramsteer.api.Curve;

/** A vector function of time that is best evaluated at many times at once. */
@FunctionalInterface
public interface Sampler {
    /** Returns the vectors at these ascending times, one after another. */
    double[] sample(double[] times);

    /** Returns the interpolant of this on a mesh. */
    default Piecewise on(Mesh mesh) {
        return new Piecewise(mesh, sample(mesh.nodes().times()));
    }

    /** Returns a sampler of a curve with this many components. */
    static Sampler of(Curve curve, int width) {
        return times -> {
            double[] values = new double[width * times.length];
            for (int j = 0; j < times.length; j++) {
                System.arraycopy(curve.at(times[j]), 0, values, j * width, width);
            }
            return values;
        };
    }
}
