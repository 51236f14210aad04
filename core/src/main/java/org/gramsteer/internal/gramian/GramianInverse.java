package org.gramsteer.internal.gramian;

import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Trajectory;
import org.jspecify.annotations.Nullable;

/** A rough inverse of M + ε on the targeted components of the end point, with what it has shown of M. */
interface GramianInverse extends AutoCloseable {
    /** The loosest tolerance of a sweep: beyond it, an integrator's error estimates mean little. */
    double LOOSEST = 4e-3;

    /** The tightest: errors of this size are squared in M, and are then below its rounding errors. */
    double TIGHTEST = 1e-11;

    /** A sweep's errors are kept this many times below the least gain, so that they leave one good digit of it. */
    double MARGIN = 10;

    /** The coarsest resolution of a mesh: a Gramian that is summed over fewer nodes costs iterations. */
    double COARSEST = 3e-2;

    /** Returns how finely a mesh is to resolve a costate of this tolerance. Its estimate of its error is the more cautious. */
    static double resolution(double tolerance) {
        return Math.min(COARSEST, MARGIN * tolerance);
    }

    /** Returns the change of the multiplier that moves the end point of a trajectory by {@code shift}. */
    double[] solve(Trajectory trajectory, double[] shift);

    /** Returns a mesh that resolves every control DF*λ as finely as M needs. */
    Mesh mesh();

    /** Returns the rows of DF from which M was summed, if they are kept and serve in place of sweeps. */
    default @Nullable EndPointGradients gradients() {
        return null;
    }

    /** Returns whether there are directions in which it cannot solve. */
    boolean singular();

    /** Returns how far a control moves the end point in the hardest direction, relative to a typical one. */
    double leastGain();

    /** Returns by how much, at least 1, an error on the way grows until the end, each state measured by its size. */
    double amplification(StateSizes sizes);

    /** Returns the tolerance at which a sweep still resolves the hardest direction. */
    default double tolerance() {
        return Math.max(TIGHTEST, Math.min(LOOSEST, leastGain() / MARGIN));
    }

    @Override
    default void close() {}
}
