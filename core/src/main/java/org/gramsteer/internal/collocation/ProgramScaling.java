package org.gramsteer.internal.collocation;

import java.util.Arrays;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.nlp.RowScaling;
import org.gramsteer.internal.ocp.PathFunctions;
import org.gramsteer.internal.sweep.Task;

/**
 * What the rows and the variables of a {@link Transcription} are measured against. Each weight is a quadrature weight over a
 * size squared, so that the penalties mean the same on every grid and in all units.
 */
final class ProgramScaling {
    /** A short interval is weighted as if it had this share of the horizon, or twice the mean: its own weights would swamp the cost in rounding. */
    private static final double SHORTEST = 0.01;

    /** How much more than a virtual input it costs to violate a constraint on the way, and at the end. */
    private static final double ALONG = 10;

    private static final double AT_END = 300;

    /** The barrier weight of a single row, as a share of a whole constraint's along the horizon. */
    private static final double SINGLE_ROW = 0.1;

    /** That of an unknown's only limit. Its barrier has no minimum, and at full weight would drive the unknown to where it has no effect. */
    private static final double OPEN_RANGE = 1e-2;

    /** Inequalities are relaxed by this share of their size, so that one which is held at zero still has an interior. */
    private static final double RELAXATION = 1e-10;

    /** A formula's size is generous, and more than this share of it may be more than the verdict allows where the path touches it. */
    private static final double RELAXATION_OF_FORMULAS = 1e-13;

    final RowScaling rows;

    /** What is subtracted from each row. A row that is left out stays at minus its size. */
    final double[] margins;

    /** The diagonal of the damping's metric. */
    final double[] metric;

    /** The size of each state in each interval. */
    final double[][] stateSizes;

    /** The sum of all barrier weights. */
    final double barrierWeight;

    /** The size of each requirement along the whole way, in each interval, and of each at the end. */
    private final double[] sizes;

    private final double[][] localSizes;
    private final double[] endSizes;
    private final double[] barrierShares;
    private final RowLayout layout;
    private final Scales scales;
    private final DiscretePath path;
    private final PathSamples samples;
    private final double cost;
    private final double span;
    private final boolean isMotion;

    ProgramScaling(
            Task task, Scales scales, DiscretePath path, RowLayout layout, PathSamples samples, boolean isMotion) {
        this.scales = scales;
        this.layout = layout;
        this.isMotion = isMotion;
        endSizes = new double[layout.atEnd.length];
        this.path = path;
        this.samples = samples;
        cost = scales.cost();
        span = path.grid().span();
        rows = new RowScaling(layout.size());
        margins = new double[layout.size()];
        metric = new double[path.values().length];
        sizes = new double[layout.along.length];
        barrierShares = new double[sizes.length];
        stateSizes = new double[path.grid().intervals()][];
        localSizes = Vectors.zeros(sizes.length, path.grid().intervals());
        for (int r = 0; r < sizes.length; r++) {
            sizes[r] = scales.of(layout.along[r], samples.along);
            barrierShares[r] = isOpenRange(task, layout.along[r].variable() - 1 - task.states) ? OPEN_RANGE : 1;
            measureLocally(r);
        }
        for (int interval = 0; interval < path.grid().intervals(); interval++) {
            stateSizes[interval] = measureStates(interval);
            scaleDefects(layout, interval);
            scaleRequirements(layout, interval);
        }
        scaleEnd(layout);
        double sum = 0;
        for (double weight : rows.barrierWeights()) {
            sum += weight;
        }
        barrierWeight = sum;
    }

    private static boolean isOpenRange(Task task, int input) {
        return input >= task.problem.knots().held().controls()
                && input < task.inputs
                && Double.isInfinite(task.inputSet.high()[input] - task.inputSet.low()[input]);
    }

    /** Returns the size of a requirement along the way in an interval. */
    double size(int requirement, int interval) {
        return localSizes[requirement][interval];
    }

    /** Returns by how much an inequality is relaxed in an interval. No finer grid removes that violation. */
    double relaxation(int requirement, int interval) {
        boolean isFormula = layout.along[requirement].output().map() != PathFunctions.SEPARABLE;
        return (isFormula ? RELAXATION_OF_FORMULAS : RELAXATION) * size(requirement, interval);
    }

    /** A formula such as a squared distance is huge far from where it acts. Its size there must not make it look active all about. */
    private void measureLocally(int r) {
        for (int interval = 0; interval < localSizes[r].length; interval++) {
            double local =
                    scales.of(layout.along[r], samples.along, samples.node(interval, 0), samples.node(interval + 1, 0));
            boolean relation = layout.along[r].relation() != null;
            localSizes[r][interval] = relation && local > 0 ? Math.min(sizes[r], local / Subproblem.ACTIVE) : sizes[r];
        }
    }

    /** Returns whether a requirement, at the samples' present path, has become far smaller than it was taken to be. */
    boolean hasShrunk() {
        boolean shrunk = false;
        for (int r = 0; r < sizes.length; r++) {
            shrunk |= Scales.CHANGED * scales.of(layout.along[r], samples.along) < sizes[r];
        }
        for (int r = 0; r < endSizes.length; r++) {
            shrunk |= Scales.CHANGED * scales.of(layout.atEnd[r], samples.atEnd) < endSizes[r];
        }
        return shrunk;
    }

    /**
     * A population that is still tiny matters long before it has its size, as all that acts on it is in proportion to it. So along a
     * true motion, a state's size is at most its magnitude there, or how far the other variables could move it at that rate.
     */
    private double[] measureStates(int interval) {
        VariableLayout variables = path.layout();
        SampledMap rates = samples.rates;
        double[] local = new double[variables.states()];
        for (int i = 0; i < local.length; i++) {
            for (int point = 0; point < variables.stages() && isMotion; point++) {
                double reach = Math.abs(path.values()[path.state(interval, point + 1) + i]);
                for (int at = rates.starts[i]; at < rates.starts[i + 1]; at++) {
                    double slope = rates.jacobians[interval * variables.stages() + point][at];
                    reach += rates.columns[at] == 1 + i ? 0 : span * Math.abs(slope) * scales.of(rates.columns[at]);
                }
                local[i] = Math.max(local[i], reach);
            }
            local[i] = local[i] > 0 ? Math.min(local[i], scales.of(1 + i)) : scales.of(1 + i);
        }
        return local;
    }

    private void scaleDefects(RowLayout layout, int interval) {
        VariableLayout variables = path.layout();
        int states = variables.states();
        for (int point = 0; point < variables.stages(); point++) {
            double weight = variables.radau().weights[point];
            for (int i = 0; i < states; i++) {
                rows.set(
                        layout.defects(interval) + point * states + i,
                        i,
                        square(stateSizes[interval][i]) * share(interval) / (cost * weight),
                        0);
            }
            for (int variable = 1; variable <= states + variables.inputs(); variable++) {
                metric[interval * variables.stride() + variables.of(point + 1, variable)] = cost
                        * weight
                        * path.grid().width(interval)
                        / span
                        / square(variable <= states ? stateSizes[interval][variable - 1] : scales.of(variable));
            }
        }
    }

    private void scaleRequirements(RowLayout layout, int interval) {
        for (int r = 0; r < sizes.length; r++) {
            double weight = share(interval) / layout.combinations[r].length;
            boolean ofInput = layout.along[r].form() == PathFunctions.Form.INPUT_LIMIT;
            boolean hard = ofInput || (!isMotion && layout.along[r].isStateLimit());
            for (int m = 0, row = layout.row(interval, r); m < layout.combinations[r].length; m++, row++) {
                boolean crossing = layout.equalities[row] && !layout.along[r].equality();
                double compliance =
                        hard ? 0 : square(size(r, interval)) / (cost * (crossing ? AT_END : ALONG * weight));
                rows.set(
                        row,
                        path.layout().states() + r,
                        compliance,
                        layout.equalities[row] ? 0 : barrierShares[r] * quadratureWeight(layout, interval, r, m));
                margins[row] = layout.factors[row] == 0
                        ? size(r, interval)
                        : ofInput || layout.equalities[row] ? 0 : relaxation(r, interval);
            }
        }
    }

    /**
     * The barrier is an integral over the horizon, as any other weights would put jumps into the control, which refinement would
     * chase. Bernstein coefficients have equal weights in that, and one that two intervals share has the weights of both.
     */
    private double quadratureWeight(RowLayout layout, int interval, int r, int m) {
        if (layout.along[r].form() == PathFunctions.Form.CONE) {
            return share(interval) * path.layout().radau().weights[m];
        }
        int count = layout.combinations[r].length;
        boolean shared = m == count - 1 && layout.sharesLastRow(interval, r);
        return (share(interval) + (shared ? share(interval + 1) : 0)) / count;
    }

    private void scaleEnd(RowLayout layout) {
        for (int r = 0; r < layout.atEnd.length; r++) {
            PathFunctions.Requirement requirement = layout.atEnd[r];
            double size = scales.of(requirement, samples.atEnd);
            endSizes[r] = size;
            int group = path.layout().states() + sizes.length + r;
            rows.set(layout.endRow(r), group, square(size) / (cost * AT_END), requirement.equality() ? 0 : SINGLE_ROW);
            if (requirement.variable() > path.layout().states()) {
                metric[samples.endIndex(requirement.output().map(), requirement.variable())] = cost / square(size);
            }
        }
        for (int row = layout.endRow(layout.atEnd.length); row < rows.size(); row++) {
            rows.set(row, 0, 0, SINGLE_ROW);
        }
        Arrays.fill(metric, path.parameter(path.layout().endSlacks()), metric.length, cost / square(span));
    }

    private double share(int interval) {
        return Math.max(
                Math.min(SHORTEST, 2.0 / path.grid().intervals()), path.grid().width(interval) / span);
    }

    private static double square(double value) {
        return value * value;
    }
}
