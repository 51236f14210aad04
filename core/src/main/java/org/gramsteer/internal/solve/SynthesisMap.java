package org.gramsteer.internal.solve;

import java.util.Arrays;
import org.gramsteer.api.Anchor;
import org.gramsteer.api.Method;
import org.gramsteer.api.Quadrature;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.gramian.Gramians;
import org.gramsteer.internal.gramian.Inverse;
import org.gramsteer.internal.mesh.Rule;
import org.gramsteer.internal.sweep.Accuracy;
import org.gramsteer.internal.sweep.Adjoint;
import org.gramsteer.internal.sweep.DriftFlows;
import org.gramsteer.internal.sweep.Flow;
import org.gramsteer.internal.sweep.Linearization;
import org.gramsteer.internal.sweep.Motion;
import org.gramsteer.internal.sweep.Pace;
import org.gramsteer.internal.sweep.Paces;
import org.gramsteer.internal.sweep.Path;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.IntegrationException;

/**
 * The image of one control under one of the paper's maps: S(u) = L*(L L* + εI)⁻¹y, or Z(u) = DF*(L DF* + εI)⁻¹y. Here
 * DF includes the flow DΦ(T → τ) from the end point to the anchor.
 */
final class SynthesisMap implements Adjoint {
    final double[] multiplier;

    private final Motion motion;
    private final Task task;
    private final double tolerance;
    private final DriftFlows flows;
    private final Adjoint image;

    SynthesisMap(Motion motion, double[] residual, double tolerance) {
        this.motion = motion;
        this.tolerance = tolerance;
        task = motion.task;
        flows = new DriftFlows(motion, tolerance, new Paces());
        var gramians = new Gramians(motion, rule(task), tolerance);
        if (task.settings.method() == Method.GENERAL) {
            multiplier = solve(gramians.general(), residual, true);
            image = flows.pull(multiplier, tolerance, new Paces());
        } else {
            double[] gramian = gramians.mixed(fromAnchor(Gramians.scaledTargets(motion)), motion.path.times());
            for (int at = 0; at < gramian.length; at++) {
                gramian[at] *= motion.sizes.scales()[at / task.states];
            }
            multiplier = solve(gramian, residual, false);
            image = new Linearization(motion).pull(fromAnchor(multiplier), tolerance, new Pace());
        }
    }

    /** Returns the quadrature rule that the settings ask for. */
    static Rule rule(Task task) {
        return task.settings.quadrature() == Quadrature.SIMPSON
                ? Rule.simpson(task.jumps, task.settings.nodes())
                : Rule.gauss(task.jumps, task.settings.nodes());
    }

    /** Returns DΦ(T → τ)ᵀz for each column z. */
    private double[] fromAnchor(double[] covectors) {
        if (task.settings.anchor() == Anchor.FINAL) {
            return covectors;
        }
        var states = task.accuracy(tolerance, motion.sizes.scales());
        var dual = Accuracy.of(tolerance, motion.sizes.dualScales(motion.sizes.level(covectors)));
        try (var flow = new Flow(task, new double[] {task.span}, motion.path.end(), false, states, new Pace());
                Block block = task.backend.upload(task.states, covectors.length / task.states, covectors);
                Path pulled = flow.pull(block, dual, new Pace())) {
            return pulled.end().read();
        }
    }

    private double[] solve(double[] gramian, double[] residual, boolean symmetric) {
        if (!Double.isFinite(Vectors.largest(gramian))) {
            throw new IntegrationException("the Gramian has no finite value", 0);
        }
        for (int i = 0; i < task.states; i++) {
            gramian[i * task.states + i] += task.settings.regularization();
        }
        double[] unscaled = new double[task.states];
        Arrays.fill(unscaled, 1);
        double[] scaling = Inverse.scaling(gramian, new double[task.states]);
        try (Inverse inverse = Inverse.regular(task.backend, gramian, scaling, symmetric)
                .orElseGet(() -> Inverse.leastSquares(task.backend, gramian, unscaled))) {
            return inverse.solve(residual);
        }
    }

    @Override
    public double[] sample(double[] times) {
        return image.sample(times);
    }

    @Override
    public void close() {
        image.close();
        flows.close();
    }
}
