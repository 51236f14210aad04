package org.gramsteer.internal.collocation;

import java.util.Arrays;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.formula.Relation;
import org.gramsteer.internal.formula.SmoothMap;
import org.gramsteer.internal.ocp.PathFunctions;
import org.gramsteer.internal.ocp.RelationTolerance;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Task;

/**
 * How badly a path obeys its equations and constraints between its points, interval by interval (Betts 2010, §4.7).
 *
 * <p>The equations' error is the width times the largest residual x′ − f − v, relative to each state's size. A stiff mode
 * forgets its errors, so where there is one the residual is first filtered by (I − γ h A)⁻² (Hairer and Wanner 1996, §IV.8).
 */
final class ResidualErrors {
    /** Where each interval is looked at: at its start, and between its points. */
    private static final double[] SHARES = {1e-3, 0.17, 0.45, 0.72, 0.94};

    /** γ. The filter acts on modes that decay by more than its inverse within an interval. */
    private static final double FILTER = 0.1;

    /** A state's size is its magnitude along the path, unless that is below this share of what was expected. */
    private static final double MIN_SIZE = 1e-4;

    /** Each interval's error in the equations. */
    final double[] equations;

    /** Whether that error is far larger at the interval's start than at its end, as in a boundary layer. */
    final boolean[] frontLoaded;

    /** Each interval's largest violation of a relation, relative to the size at which the verdict measures it. */
    final double[] violations;

    /**
     * The share of the usual error that the states may have in each interval, for the sake of a relation that is active there, or
     * nearly so. It is infinite if there is none, and below 1 for one whose sides are small.
     */
    final double[] leeway;

    private final Transcription program;
    private final DiscretePath path;
    private final Arguments[] points;

    /** Measures a path, whose rows are given and whose samples the program holds. */
    ResidualErrors(
            Task task,
            PathFunctions functions,
            Scales scales,
            Transcription program,
            DiscretePath path,
            double[] rows) {
        this.program = program;
        this.path = path;
        int intervals = path.grid().intervals();
        equations = new double[intervals];
        frontLoaded = new boolean[intervals];
        violations = new double[intervals];
        leeway = Vectors.filled(intervals, Double.POSITIVE_INFINITY);
        points = new Arguments[intervals * SHARES.length];
        Radau radau = path.layout().radau();
        for (int look = 0; look < SHARES.length; look++) {
            double[] atNodes = Radau.basis(radau.nodes, SHARES[look]);
            double[] atPoints = Radau.basis(radau.points, SHARES[look]);
            for (int interval = 0; interval < intervals; interval++) {
                points[interval * SHARES.length + look] = new Arguments(
                        new double[] {task.horizon.clock(path.grid().time(interval, SHARES[look]))},
                        path.states(interval, atNodes),
                        path.inputs(interval, atPoints),
                        scales.modes(path.grid().arcOf(interval).signs()));
            }
        }
        double[] sizes = Arrays.copyOfRange(path.magnitudes(), 1, 1 + task.states);
        StateSizes.share(task.problem, sizes);
        Arrays.setAll(sizes, i -> Math.max(sizes[i], MIN_SIZE * scales.of(1 + i)));
        double[][] rates = Vectors.zeros(points.length, task.states);
        functions.rates.values(points, rates);
        measureEquations(rates, rows, sizes, scales);
        measureConstraints(functions, rows, path.tolerance(task, StateSizes.of(task.problem, sizes)));
    }

    private void measureEquations(double[][] residuals, double[] rows, double[] sizes, Scales scales) {
        Radau radau = path.layout().radau();
        int states = sizes.length;
        for (int look = 0; look < SHARES.length; look++) {
            double[] slopeWeights = radau.slopeWeights(SHARES[look]);
            double[] atPoints = Radau.basis(radau.points, SHARES[look]);
            for (int interval = 0; interval < equations.length; interval++) {
                double[] slopes = path.states(interval, slopeWeights);
                double[] residual = residuals[interval * SHARES.length + look];
                for (int i = 0; i < states; i++) {
                    double defect = 0;
                    for (int point = 0; point < radau.stages; point++) {
                        defect += atPoints[point] * rows[program.rows.defects(interval) + point * states + i];
                    }
                    residual[i] = slopes[i] - path.grid().width(interval) * residual[i] - defect;
                }
            }
        }
        for (int interval = 0; interval < equations.length; interval++) {
            double[][] looks = Arrays.copyOfRange(residuals, interval * SHARES.length, (interval + 1) * SHARES.length);
            frontLoaded[interval] = filter(interval, looks);
            for (double[] residual : looks) {
                for (int i = 0; i < states; i++) {
                    double local = program.scaling.stateSizes[interval][i];
                    double size = local < scales.of(1 + i) ? Math.min(local, sizes[i]) : sizes[i];
                    double error = Math.abs(residual[i]) / size;
                    // Where an equation has no value between the points, a finer grid will show that at a point.
                    equations[interval] = Math.max(equations[interval], Double.isFinite(error) ? error : 0);
                }
            }
        }
    }

    /** Filters an interval's residuals in place, and returns whether it is stiff. */
    private boolean filter(int interval, double[][] residuals) {
        SampledMap rates = program.samples.rates;
        int sample = (interval + 1) * path.layout().stages() - 1;
        int states = path.layout().states();
        double step = FILTER * path.grid().width(interval);
        boolean stiff = false;
        for (int i = 0; i < states; i++) {
            stiff |= step * rates.slope(sample, i, 1 + i) < -1;
        }
        if (!stiff) {
            return false;
        }
        double[][] matrix = Vectors.zeros(states, states);
        for (int i = 0; i < states; i++) {
            matrix[i][i] = 1;
            for (int at = rates.starts[i]; at < rates.starts[i + 1]; at++) {
                if (rates.columns[at] != Arguments.TIME && rates.columns[at] <= states) {
                    matrix[i][rates.columns[at] - 1] -= step * rates.jacobians[sample][at];
                }
            }
        }
        var factors = new DenseLu(matrix);
        for (int look = 0; look < residuals.length; look++) {
            residuals[look] = factors.solve(factors.solve(residuals[look]));
        }
        return true;
    }

    private void measureConstraints(PathFunctions functions, double[] rows, RelationTolerance tolerance) {
        RowLayout layout = program.rows;
        SmoothMap formulas = functions.along.maps().get(PathFunctions.FORMULAS);
        double[][] values = Vectors.zeros(points.length, formulas.jacobian().rows());
        formulas.values(points, values);
        for (int r = 0; r < layout.along.length; r++) {
            PathFunctions.Requirement requirement = layout.along[r];
            Relation relation = requirement.relation();
            for (int interval = 0; interval < equations.length; interval++) {
                double highest = interval > 0 && layout.sharesLastRow(interval - 1, r)
                        ? rows[layout.row(interval - 1, r) + layout.combinations[r].length - 1]
                        : Double.NEGATIVE_INFINITY;
                for (int m = 0, row = layout.row(interval, r); m < layout.combinations[r].length; m++, row++) {
                    highest = Math.max(highest, requirement.equality() ? Math.abs(rows[row]) : rows[row]);
                }
                if (highest > -Subproblem.ACTIVE * program.scaling.size(r, interval)
                        && (relation != null || requirement.form() == PathFunctions.Form.STATE)) {
                    double share = relation == null || !relation.readsState()
                            ? 1
                            : tolerance.variableShare(relation, points[interval * SHARES.length + SHARES.length / 2])
                                    / RelationTolerance.SHARE;
                    leeway[interval] = Math.min(leeway[interval], Math.min(1, share));
                }
                if (relation != null
                        && requirement.output().map() == PathFunctions.FORMULAS
                        && layout.applies(interval, r)) {
                    for (int point = interval * SHARES.length; point < (interval + 1) * SHARES.length; point++) {
                        double value = requirement.form() == PathFunctions.Form.CONE
                                ? relation.functions().at(points[point])[Relation.EXCESS]
                                : values[point][requirement.output().index()];
                        double excess = (requirement.equality() ? Math.abs(value) : value)
                                - Math.max(0, highest)
                                - program.scaling.relaxation(r, interval);
                        double relative = excess > 0
                                ? RelationTolerance.SHARE * excess / tolerance.allowance(relation, points[point])
                                : 0;
                        violations[interval] = Math.max(violations[interval], Math.min(1, relative));
                    }
                }
            }
        }
    }
}
