package org.gramsteer.bench.internal.paper;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The principal components of some points: the columns of V in X − x̄ = U Σ Vᵀ, where X has a point in each row.
 *
 * @param singularValues the diagonal of Σ, descending
 */
record PrincipalComponents(double[] mean, DMatrixRMaj axes, double[] singularValues) {
    static PrincipalComponents of(double[][] points) {
        double[] mean = new double[points[0].length];
        Arrays.setAll(mean, j -> Arrays.stream(points).mapToDouble(x -> x[j]).sum() / points.length);
        var centered = new DMatrixRMaj(points);
        for (int i = 0; i < centered.data.length; i++) {
            centered.data[i] -= mean[i % mean.length];
        }
        var factors = DecompositionFactory_DDRM.svd(false, true, true);
        if (!factors.decompose(centered)) {
            throw new IllegalStateException("the paths have no principal components");
        }
        DMatrixRMaj axes = factors.getV(null, false);
        double[] values = Arrays.copyOf(factors.getSingularValues(), factors.numberOfSingularValues());
        SingularOps_DDRM.descendingOrder(null, false, values, values.length, axes, false);
        return new PrincipalComponents(mean, axes, values);
    }

    /** Returns a point's first two components. */
    double[] project(double[] point) {
        double[] components = new double[2];
        for (int i = 0; i < point.length; i++) {
            components[0] += (point[i] - mean[i]) * axes.get(i, 0);
            components[1] += (point[i] - mean[i]) * axes.get(i, 1);
        }
        return components;
    }

    /** Returns the fraction of the variance that lies along an axis. */
    double share(int axis) {
        return Math.pow(singularValues[axis], 2)
                / Arrays.stream(singularValues).map(value -> value * value).sum();
    }
}
