package org.gramsteer.internal.collocation;

import java.util.stream.IntStream;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.ocp.PathFunctions;
import org.gramsteer.internal.sweep.Task;

/**
 * What a grid costs in the objective, interval by interval, and where a break would win that back.
 *
 * <p>Where a constraint comes into force or lets go within an interval, a bound on Bernstein coefficients is stricter than
 * the constraint itself. The multipliers ν at the nodes then have both signs, and Σ |ν g| − |Σ ν g| estimates the loss. Where
 * the Lagrangian is curved in an input, that input's jumps at the breaks show what its polynomials cannot follow.
 */
final class CostErrors {
    /** A coefficient within this share of the interval's range from zero is at its limit. */
    private static final double AT_LIMIT = 0.02;

    /** The mean square error of an input's polynomial, as a share of the square of its jump. */
    private static final double JUMP_TO_ERROR = 0.05;

    /** Each interval's loss from its constraints. */
    final double[] constraints;

    /** The share of each interval at which its switch, or the point where it touches a constraint, lies; NaN if unknown. */
    final double[] corners;

    /** Each interval's loss from the errors of its smooth inputs. */
    final double[] inputs;

    private final Transcription program;
    private final DiscretePath path;
    private final Radau radau;
    private final double[] largest;
    private final double[] atStart;
    private final boolean hasCurvedRates;

    /** Measures a path, whose rows and multipliers are given and whose weighted samples the program holds. */
    CostErrors(Task task, Transcription program, DiscretePath path, double[] rows, double[] y) {
        hasCurvedRates =
                IntStream.range(0, task.problem.knots().held().controls()).anyMatch(task.rates::isCurvedIn);
        if (hasCurvedRates) {
            program.samples.rates.differentiateTwice();
        }
        this.program = program;
        this.path = path;
        radau = path.layout().radau();
        int intervals = path.grid().intervals();
        constraints = new double[intervals];
        corners = Vectors.filled(intervals, Double.NaN);
        inputs = new double[intervals];
        largest = new double[intervals];
        for (int interval = 0; interval < intervals; interval++) {
            for (int r = 0; r < program.rows.along.length; r++) {
                if (!program.rows.along[r].equality()) {
                    measureWithin(interval, r, rows, y);
                }
            }
        }
        atStart = Radau.basis(radau.points, 0);
        if (!task.problem.knots().held().holds(0)) {
            measureSwitchesAtEnds(rows);
        }
        for (int interval = 1; interval < intervals; interval++) {
            if (!path.grid().endsArc(interval - 1)) {
                measureJumps(interval, path.inputs(interval, atStart));
                measureSwitchAtBreak(interval, rows);
            } else if (!task.problem.knots().held().holds(0)) {
                measureJunctionAtBreak(interval);
            }
        }
    }

    private void measureWithin(int interval, int r, double[] rows, double[] y) {
        PathFunctions.Requirement requirement = program.rows.along[r];
        double signed = 0;
        double absolute = 0;
        for (int node = 0; node <= radau.stages; node++) {
            double weight = multiplier(r, interval, node);
            if (node == 0 && weight < 0 && interval > 0 && program.rows.sharesLastRow(interval - 1, r)) {
                weight = Math.min(0, weight + Math.max(0, multiplier(r, interval - 1, radau.stages)));
            }
            double product = weight == 0
                    ? 0
                    : weight * program.samples.value(requirement.output(), program.samples.node(interval, node));
            signed += product;
            absolute += Math.abs(product);
        }
        int first = program.rows.row(interval, r);
        int count = program.rows.combinations[r].length;
        double corner =
                requirement.form() == PathFunctions.Form.STATE ? touch(y, first, count) : switching(rows, first, count);
        note(interval, (absolute - Math.abs(signed)) / 2, corner);
    }

    /** A point mass at τ gives the Bernstein coefficients multipliers whose mean position is τ. */
    private double touch(double[] y, int first, int count) {
        double mass = 0;
        double moment = 0;
        for (int m = 1; m < count; m++) {
            mass += y[first + m];
            moment += y[first + m] * m / (count - 1);
        }
        return moment / mass;
    }

    /** Returns where a step from the limit to the value at the other end has the same area, if the input looks like one. */
    private static double switching(double[] rows, int first, int count) {
        double depth = 0;
        double mean = 0;
        for (int m = 0; m < count; m++) {
            depth = Math.min(depth, rows[first + m]);
            mean += rows[first + m] / count;
        }
        boolean startsAtLimit = rows[first] > AT_LIMIT * depth;
        boolean endsAtLimit = rows[first + count - 1] > AT_LIMIT * depth;
        return startsAtLimit == endsAtLimit ? Double.NaN : startsAtLimit ? 1 - mean / depth : mean / depth;
    }

    /** A switch can stick to a break although its switching function, the multipliers' density, has its root beside it. */
    private void measureSwitchAtBreak(int interval, double[] rows) {
        for (int r = 0; r < program.rows.along.length; r++) {
            PathFunctions.Requirement requirement = program.rows.along[r];
            if (requirement.form() == PathFunctions.Form.STATE
                    || requirement.form() == PathFunctions.Form.CONE
                    || requirement.equality()) {
                continue;
            }
            double jump =
                    rows[program.rows.row(interval, r)] - rows[program.rows.row(interval - 1, r) + radau.stages - 1];
            measureSwitch(r, jump > 0 ? interval : interval - 1, jump > 0, Math.abs(jump));
        }
    }

    /** It can stick to either end of the horizon too, and then leaves no jump. The arc that is lost would go as far as the other limit. */
    private void measureSwitchesAtEnds(double[] rows) {
        int last = path.grid().intervals() - 1;
        for (int r = 0; r < program.rows.along.length; r++) {
            if (program.rows.along[r].form() != PathFunctions.Form.INPUT_LIMIT) {
                continue;
            }
            double size = program.scaling.size(r, 0);
            if (rows[program.rows.row(0, r)] > -AT_LIMIT * size) {
                measureSwitch(r, 0, true, 2 * size);
            }
            if (rows[program.rows.row(last, r) + radau.stages - 1] > -AT_LIMIT * size) {
                measureSwitch(r, last, false, 2 * size);
            }
        }
    }

    private void measureSwitch(int r, int interval, boolean isAtStart, double jump) {
        double atBreak = 0;
        double mean = 0;
        for (int point = 0; point < radau.stages; point++) {
            double share = isAtStart ? atStart[point] : point == radau.stages - 1 ? 1 : 0;
            atBreak += share * multiplier(r, interval, point + 1) / radau.weights[point];
            mean += multiplier(r, interval, point + 1);
        }
        if (atBreak < 0 && mean > 0) {
            double root = 0.5 * atBreak / (atBreak - mean);
            note(interval, -atBreak * jump * root / 2, isAtStart ? root : 1 - root);
        }
    }

    /**
     * Where the control may jump, a state can keep to its limit right up to a break although it should leave before. The multiplier at the break is
     * then negative, and the other side shows how deep the state would go.
     */
    private void measureJunctionAtBreak(int interval) {
        for (int r = 0; r < program.rows.along.length; r++) {
            PathFunctions.Requirement requirement = program.rows.along[r];
            double atBreak = multiplier(r, interval - 1, radau.stages) + multiplier(r, interval, 0);
            if (requirement.form() == PathFunctions.Form.STATE && !requirement.equality() && atBreak < 0) {
                double before = program.samples.value(
                        requirement.output(), program.samples.node(interval - 1, radau.stages - 1));
                double after = program.samples.value(requirement.output(), program.samples.node(interval, 1));
                double depth = Math.abs(before - after);
                note(
                        before > after ? interval - 1 : interval,
                        Double.isFinite(depth) ? -atBreak * depth / 2 : 0,
                        Double.NaN);
            }
        }
    }

    /** The side with the lower curvature counts: at the tip of a cone it has no bound, and a jump from there is a switch. */
    private void measureJumps(int interval, double[] first) {
        double[] jump = new double[1 + path.layout().states() + first.length];
        for (int j = 0; j < first.length; j++) {
            jump[jump.length - first.length + j] =
                    first[j] - path.values()[path.input(interval - 1, radau.stages - 1) + j];
        }
        double density =
                JUMP_TO_ERROR * Math.max(0, Math.min(curvature(interval - 1, jump), curvature(interval, jump)));
        // The jump is mostly the error of the later polynomial, which has no point at its start.
        inputs[interval - 1] += 0.1 * density * path.grid().width(interval - 1);
        inputs[interval] += density * path.grid().width(interval);
    }

    /** Returns the Lagrangian's second derivative along a change of the variables, per unit of time. */
    private double curvature(int interval, double[] change) {
        double sum = 0;
        for (int point = 0; point < radau.stages && hasCurvedRates; point++) {
            sum += program.samples.rates.curvature(interval * radau.stages + point, change);
        }
        for (SampledMap map : program.samples.along) {
            for (int node = 1; node <= radau.stages; node++) {
                sum += map.curvature(program.samples.node(interval, node), change);
            }
        }
        return sum / path.grid().width(interval);
    }

    private double multiplier(int r, int interval, int node) {
        PathFunctions.Output output = program.rows.along[r].output();
        return program.samples.along[output.map()].weights[program.samples.node(interval, node)][output.index()];
    }

    private void note(int interval, double loss, double corner) {
        constraints[interval] += loss;
        if (loss > largest[interval]) {
            largest[interval] = loss;
            corners[interval] = corner;
        }
    }
}
