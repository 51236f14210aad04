package org.gramsteer.internal.gramian;

import java.util.Optional;
import org.gramsteer.api.Anchor;
import org.gramsteer.api.Method;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.Rule;
import org.gramsteer.internal.sweep.Linearization;
import org.gramsteer.internal.sweep.Motion;
import org.gramsteer.internal.sweep.Pace;
import org.gramsteer.internal.sweep.Sizes;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.spi.IntegrationException;
import org.jspecify.annotations.Nullable;

/**
 * A rough inverse of M = DF A* on the fixed components, where A* is the synthesis map's adjoint. It says which change of
 * the multiplier moves the end point by a given amount, and it may be used along other motions than its own.
 *
 * <p>M is computed as loosely as its own conditioning allows. Threads may share an instance.
 */
public final class Preconditioner implements AutoCloseable {
    private static final double LOOSEST = 1e-3;
    private static final double TIGHTEST = 1e-11;
    private static final int MOST_SWITCHINGS = 32;

    /** Beyond this size, a singular value decomposition would take longer than the rest of a solve. */
    private static final int MOST_FOR_LEAST_SQUARES = 150;

    /** Equilibration does not magnify a state that a control of the present size moves by less than this share. */
    private static final double FAINTEST = 1e-3;

    private final int[] fixed;
    private final double[] scales;
    private final double[] growth;
    private final @Nullable Inverse inverse;

    private Preconditioner(Motion motion, double[] growth, @Nullable Inverse inverse) {
        fixed = motion.task.fixed;
        scales = motion.sizes.scales();
        this.growth = growth;
        this.inverse = inverse;
    }

    /**
     * Computes M along a motion.
     *
     * @param previous one that was computed before, whose conditioning suggests the tolerance
     * @param ridge what to add to the diagonal of M, for each state
     */
    public static Preconditioner along(Motion motion, @Nullable Preconditioner previous, double[] ridge) {
        if (motion.task.fixed.length == 0) {
            return new Preconditioner(motion, new double[0], null);
        }
        double tolerance = previous == null ? LOOSEST : previous.tolerance();
        while (true) {
            Preconditioner made = compute(motion, tolerance, ridge);
            if (made.leastGain() > 3 * tolerance || tolerance <= TIGHTEST) {
                return made;
            }
            tolerance = made.tolerance();
            made.close();
        }
    }

    private static Preconditioner compute(Motion motion, double tolerance, double[] ridge) {
        Task task = motion.task;
        double[] terminal = Gramians.scaledTargets(motion);
        Mesh mesh;
        double[] steps;
        // One costate with a share in every direction shows how finely all of them must be resolved.
        try (var probe = new Linearization(motion).pull(probe(motion), tolerance, new Pace())) {
            mesh = Piecewise.fit(probe, Mesh.over(task.jumps), task.inputCost, 30 * tolerance)
                    .mesh();
            steps = probe.times();
        }
        var gramians = new Gramians(motion, rule(motion, mesh), tolerance);
        double[] matrix = isSymmetric(motion)
                ? gramians.linearized(terminal, steps)
                : scaledTranspose(gramians.mixed(terminal, steps), motion.sizes.scales());
        if (!Double.isFinite(Vectors.largest(matrix))) {
            throw new IntegrationException("the Gramian has no finite value", 0);
        }
        for (int j = 0; j < task.fixed.length; j++) {
            double scale = motion.sizes.scales()[task.fixed[j]];
            matrix[j * task.fixed.length + j] += ridge[task.fixed[j]] / scale / scale;
        }
        double[] scaling = Inverse.scaling(matrix, floors(motion));
        Inverse inverse = Inverse.regular(task.backend, matrix, scaling, isSymmetric(motion))
                .or(() -> scaling.length > MOST_FOR_LEAST_SQUARES
                        ? Inverse.shifted(task.backend, matrix, scaling)
                        : Optional.empty())
                .orElseGet(() -> Inverse.leastSquares(task.backend, matrix, scaling));
        return new Preconditioner(motion, gramians.growth(), inverse);
    }

    /** Along the free motion, the general map's L is DF itself if τ = T. */
    private static boolean isSymmetric(Motion motion) {
        var settings = motion.task.settings;
        return settings.method() == Method.MINIMUM_ENERGY
                || (settings.anchor() == Anchor.FINAL
                        && Vectors.largest(motion.control.smooth().values()) == 0);
    }

    private static double[] probe(Motion motion) {
        double[] generic = Vectors.generic(motion.task.states);
        double[] probe = new double[generic.length];
        for (int i : motion.task.fixed) {
            probe[i] = generic[i] / motion.sizes.scales()[i];
        }
        return probe;
    }

    /** Has enough nodes for M to have full rank, and follows the switchings unless they are so many as to average out. */
    private static Rule rule(Motion motion, Mesh mesh) {
        Task task = motion.task;
        double[] switchings = motion.control.breaks();
        double[] breaks = task.limited
                        && switchings.length - motion.control.smooth().mesh().pieces() <= MOST_SWITCHINGS
                ? Breaks.with(mesh.breaks(), switchings)
                : mesh.breaks();
        int least = 2 * task.fixed.length / task.inputs / (breaks.length - 1) + 1;
        return Rule.gauss(breaks, i -> Math.max(least, mesh.count(mesh.pieceAt(breaks[i]))));
    }

    /** Turns L DF* into DF L*, with the multiplier scaled as the end point already is. */
    private static double[] scaledTranspose(double[] matrix, double[] scales) {
        int size = scales.length;
        double[] transposed = new double[matrix.length];
        for (int j = 0; j < size; j++) {
            for (int i = 0; i < size; i++) {
                transposed[j * size + i] = matrix[i * size + j] / scales[j];
            }
        }
        return transposed;
    }

    private static double[] floors(Motion motion) {
        Task task = motion.task;
        Piecewise control = motion.control.smooth();
        double square = control.dot(control, task.inputCost);
        double[] floors = new double[task.fixed.length];
        for (int j = 0; j < floors.length; j++) {
            floors[j] = square > 0 && motion.sizes.known(task.fixed[j]) ? FAINTEST * FAINTEST / square : 0;
        }
        return floors;
    }

    /** Returns the change of the multiplier that moves the fixed components of the end point by {@code shift}. */
    public double[] solve(double[] shift) {
        double[] change = new double[shift.length];
        if (inverse != null) {
            double[] right = new double[fixed.length];
            for (int j = 0; j < fixed.length; j++) {
                right[j] = shift[fixed[j]] / scales[fixed[j]];
            }
            double[] solution = inverse.solve(right);
            for (int j = 0; j < fixed.length; j++) {
                change[fixed[j]] = solution[j] / scales[fixed[j]];
            }
        }
        return change;
    }

    /** Returns whether M is singular to working precision. */
    public boolean singular() {
        return inverse != null && inverse.singular();
    }

    /** Returns how far a control moves the end point in the hardest direction, relative to a typical one. */
    public double leastGain() {
        return inverse == null ? 1 : Math.min(1, Math.sqrt(inverse.smallest()));
    }

    /** Returns the tolerance at which a sweep still resolves the hardest direction. */
    public double tolerance() {
        return Math.max(TIGHTEST, Math.min(LOOSEST, leastGain() / 30));
    }

    /** Returns by how much, at least 1, an error on the way grows until the end, each state measured by its size. */
    public double amplification(Sizes sizes) {
        double[] current = sizes.scales();
        double largest = 1;
        for (int j = 0; j < fixed.length; j++) {
            double square = 0;
            for (int i = 0; i < current.length; i++) {
                double effect = growth[j * current.length + i] * current[i];
                square += sizes.known(i) ? effect * effect : 0;
            }
            largest = Math.max(largest, Math.sqrt(square) * scales[fixed[j]] / current[fixed[j]]);
        }
        return largest;
    }

    @Override
    public void close() {
        if (inverse != null) {
            inverse.close();
        }
    }
}
