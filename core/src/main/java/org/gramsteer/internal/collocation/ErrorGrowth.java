package org.gramsteer.internal.collocation;

import java.util.Arrays;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.ocp.PathFunctions;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Task;

/** By how much an error on the way grows until a relation feels it, from the collocation equations of the costate. */
final class ErrorGrowth {
    private ErrorGrowth() {}

    /**
     * Carries a costate backward, with a share in all states or in those that the target or an active relation reads, and returns its largest
     * magnitude, at least 1, with each state measured by its size. The samples hold the path's Jacobians.
     */
    static double along(Subproblem at, boolean allStates) {
        StateSizes sizes = Subproblem.sizes(at.task, at.path());
        Task task = at.task;
        DiscretePath path = at.path();
        SampledMap rates = at.program.samples.rates;
        Radau radau = path.layout().radau();
        int d = task.states;
        double[] shares = Vectors.generic(d);
        Arrays.setAll(shares, i -> shares[i] / sizes.scales()[i]);
        double[] costate = allStates ? shares.clone() : new double[d];
        RowLayout rows = at.program.rows;

        double largest = 1;
        for (int interval = path.grid().intervals() - 1; interval >= 0; interval--) {
            for (int r = 0; r < rows.atEnd.length; r++) {
                if (at.program.samples.endIntervals[rows.atEnd[r].output().map()] == interval && at.isActiveAtEnd(r)) {
                    seed(rows.atEnd[r], at.program.samples.atEnd, shares, costate);
                }
            }
            for (int r = 0; r < rows.along.length; r++) {
                if (at.isActive(r, interval)) {
                    seed(rows.along[r], at.program.samples.along, shares, costate);
                }
            }
            if (Vectors.largest(costate) == 0) {
                continue;
            }
            double[] right = new double[radau.stages * d];
            System.arraycopy(costate, 0, right, right.length - d, d);
            double[][] jacobian = Rollout.jacobian(
                    radau, rates, interval * radau.stages, path.grid().width(interval));
            double[] multipliers = new DenseLu(transposed(jacobian)).solve(right);
            for (int i = 0; i < d; i++) {
                costate[i] = 0;
                for (int point = 0; point < radau.stages; point++) {
                    costate[i] -= radau.slopes[point][0] * multipliers[point * d + i];
                }
                largest = Math.max(largest, sizes.known(i) ? Math.abs(costate[i]) * sizes.scales()[i] : 0);
            }
        }
        return largest;
    }

    /** Gives the costate its share in each state that a requirement reads, unless it has more there already. */
    private static void seed(
            PathFunctions.Requirement requirement, SampledMap[] maps, double[] shares, double[] costate) {
        SampledMap map = maps[requirement.output().map()];
        for (int at = map.starts[requirement.output().index()];
                at < map.starts[requirement.output().index() + 1];
                at++) {
            int i = map.columns[at] - 1;
            if (i >= 0 && i < costate.length && Math.abs(costate[i]) < Math.abs(shares[i])) {
                costate[i] = shares[i];
            }
        }
    }

    /** Returns the transposed Jacobian of an interval's defects by the states at its points. */
    private static double[][] transposed(double[][] matrix) {
        double[][] transposed = Vectors.zeros(matrix.length, matrix.length);
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < matrix.length; j++) {
                transposed[j][i] = matrix[i][j];
            }
        }
        return transposed;
    }
}
