package org.gramsteer.internal.network;

import java.io.Serializable;
import org.gramsteer.internal.spectrum.SpectralRadius;
import org.gramsteer.spi.SparseMatrix;

/**
 * The weights of a {@code Network} as they were given, and the factors that make its matrix W of them.
 *
 * @param radius their spectral radius, or NaN until it is needed
 */
public record ScaledWeights(SparseMatrix weights, double coupling, double divisor, double radius)
        implements Serializable {
    public static ScaledWeights of(SparseMatrix weights) {
        return new ScaledWeights(weights, 1, 1, Double.NaN);
    }

    public ScaledWeights withCoupling(double factor) {
        return new ScaledWeights(weights, factor, divisor, radius);
    }

    /** Returns these weights divided by {@code c} plus their spectral radius. */
    public ScaledWeights normalized(double c) {
        double known = Double.isNaN(radius) ? SpectralRadius.of(weights) : radius;
        double sum = c + known;
        if (sum <= 0 || Double.isInfinite(sum)) {
            throw NodeChecks.refuse(
                    "plus the spectral radius of the weights must be positive, but it is " + sum,
                    "system",
                    "normalize");
        }
        return new ScaledWeights(weights, coupling, sum, known);
    }

    public SparseMatrix matrix() {
        return weights.scaled(coupling, divisor);
    }
}
