package org.gramsteer.bench.internal.common;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.gramsteer.Network;
import org.gramsteer.systems.Systems;

/**
 * A random MINDy model that stands in for a fitted one, with W = S + Q C Qᵀ + 0.025 I.
 *
 * <p>A tenth of the entries of S are drawn from 0.11 N(0.5, 1)/√d, and the rest are zero. Q holds six orthonormal
 * modes, and C is diag(0.45, …, 0.2) plus N(0, 0.05²) in each entry. D is uniform on [0.38, 0.55] and α is N(5.1,
 * 0.05²). The leading modes then make the origin mildly unstable.
 *
 * @param weights W, whose row i is what node i receives
 */
public record SyntheticModel(double[][] weights, double[] decay, double[] alpha) {
    private static final int MODES = 6;

    /** Draws a model of at least six nodes. */
    public static SyntheticModel draw(int nodes, long seed) {
        var random = new Random(seed);
        double[][] weights = lowRank(nodes, random).get2DData();
        for (int i = 0; i < nodes; i++) {
            weights[i][i] += 0.025;
            for (int j = 0; j < nodes; j++) {
                if (random.nextDouble() < 0.1) {
                    weights[i][j] += 0.11 * (0.5 + random.nextGaussian()) / Math.sqrt(nodes);
                }
            }
        }
        double[] decay = new double[nodes];
        double[] alpha = new double[nodes];
        Arrays.setAll(decay, i -> 0.38 + 0.17 * random.nextDouble());
        Arrays.setAll(alpha, i -> 5.1 + 0.05 * random.nextGaussian());
        return new SyntheticModel(weights, decay, alpha);
    }

    private static DMatrixRMaj lowRank(int nodes, Random random) {
        var factors = DecompositionFactory_DDRM.qr(nodes, MODES);
        factors.decompose(RandomMatrices_DDRM.rectangleGaussian(nodes, MODES, 0, 1, random));
        DMatrixRMaj modes = factors.getQ(null, true);
        DMatrixRMaj coupling = RandomMatrices_DDRM.rectangleGaussian(MODES, MODES, 0, 0.05, random);
        for (int m = 0; m < MODES; m++) {
            coupling.add(m, m, 0.45 - 0.05 * m);
        }
        return CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(modes, coupling, null), modes, null);
    }

    /** Returns some nodes, chosen at random, with their rows and columns of W and their parameters. */
    public SyntheticModel subnetwork(int nodes, Random random) {
        List<Integer> all =
                new ArrayList<>(IntStream.range(0, decay.length).boxed().toList());
        Collections.shuffle(all, random);
        List<Integer> chosen = all.subList(0, nodes);
        return new SyntheticModel(
                chosen.stream().map(i -> pick(weights[i], chosen)).toArray(double[][]::new),
                pick(decay, chosen),
                pick(alpha, chosen));
    }

    public Network network() {
        return Systems.mindy(weights, decay, alpha);
    }

    private static double[] pick(double[] values, List<Integer> indices) {
        return indices.stream().mapToDouble(i -> values[i]).toArray();
    }
}
