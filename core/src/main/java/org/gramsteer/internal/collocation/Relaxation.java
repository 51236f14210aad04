package org.gramsteer.internal.collocation;

import java.util.Objects;
import java.util.function.Supplier;
import org.gramsteer.api.Cause;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.Relation;
import org.gramsteer.internal.ocp.Knot;
import org.gramsteer.internal.ocp.OcpSolution;
import org.gramsteer.internal.ocp.PathFunctions;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Failure;
import org.jspecify.annotations.Nullable;

/**
 * Where the penalties of one start have led. If the path is still not feasible, its multipliers have grown without bound
 * on just those constraints that contradict one another (Farkas), and so they say what to blame.
 *
 * @param violation how far the path is from obeying all equations and constraints, relative to their sizes
 * @param cost the objective, without the penalties
 * @param costResolution the difference of costs that is only rounding
 * @param solution the path and its control
 * @param costates each state's largest costate times its size, which is large if it keeps needing its virtual input
 * @param limitShares the multipliers of each input's limits times their size, as a share of the largest of the costates
 * @param obstacle the constraint that contradicts most, or the equation that has no value, if there is one
 * @param expectedSizes what the states, and then the inputs, were first expected to measure
 * @param effort the work that it took, where 1 is all that one start is allowed
 */
public record Relaxation(
        Ending ending,
        double violation,
        double cost,
        double costResolution,
        Supplier<OcpSolution> solution,
        double[] costates,
        double[] limitShares,
        @Nullable Obstacle obstacle,
        double[] expectedSizes,
        double effort) {
    /** A constraint is to blame if its multipliers, times its size, are at least this share of the largest such. */
    private static final double MIN_MULTIPLIER_SHARE = 0.01;

    /** Where the inputs move every direction, this share is enough for their limits, which have a small one if they are narrow. */
    private static final double MIN_SHARE_IF_CONTROLLABLE = 1e-5;

    /** Why the penalties stopped rising. */
    public enum Ending {
        /** The path obeys the equations and the constraints. */
        FEASIBLE,
        /** It still breaks them at the highest penalty that double precision allows. */
        INFEASIBLE,
        /** Its size and its cost run away. That may be the doing of its virtual inputs, and is evidence of nothing. */
        RUNAWAY,
        /** The steps that the user allows ran out. */
        ITERATION_LIMIT,
        /** The time that the user allows ran out. The path may still have a control worth verifying. */
        TIME_LIMIT,
        /** The work ran out, or the cost rose above that of another start. */
        UNFINISHED,
        /** It has come to the neighbourhood of a known answer. */
        KNOWN,
        /** A formula has no value along the path. */
        UNDEFINED
    }

    /** A constraint or an equation as a message quotes it, and the user's own time. */
    public record Obstacle(String text, double time) {}

    /** Returns whether each input's limits are among the constraints that contradict. */
    public boolean[] tightInputs(boolean controllable) {
        boolean[] tight = new boolean[limitShares.length];
        for (int j = 0; j < tight.length; j++) {
            tight[j] = limitShares[j] > (controllable ? MIN_SHARE_IF_CONTROLLABLE : MIN_MULTIPLIER_SHARE);
        }
        return tight;
    }

    /** Returns why a control from a path that has not met its goal may not be the cheapest. */
    public Failure shortfall() {
        return ending == Ending.TIME_LIMIT
                ? Failure.timeLimit()
                : Failure.of(Cause.STALLED, "Collocation stopped short of its tolerances.");
    }

    static Relaxation of(Ending ending, Subproblem at, double effort) {
        Task task = at.task;
        double[] violations = at.violations();
        double[] limitShares = new double[task.inputs];
        double[] costates = costates(at);
        Obstacle obstacle = ending == Ending.UNDEFINED ? hole(at) : blame(at, Vectors.largest(costates), limitShares);
        DiscretePath path = at.path();
        double[] multiplier = at.finalCostate();
        return new Relaxation(
                ending,
                Vectors.norm(violations),
                at.solver.objective(),
                Math.ulp(at.scales.cost()),
                () -> Subproblem.guess(task, path, multiplier, Vectors.norm(violations)),
                costates,
                limitShares,
                obstacle,
                at.scales.expected(task.states + task.inputs),
                effort);
    }

    private static double[] costates(Subproblem at) {
        double[] largest = new double[at.task.states];
        double weight = at.path().layout().radau().weights[0];
        for (int interval = 0; interval < at.path().grid().intervals(); interval++) {
            for (int i = 0; i < largest.length; i++) {
                double costate = at.solver.multipliers()[at.program.rows.defects(interval) + i] / weight;
                largest[i] = Math.max(largest[i], Math.abs(costate) * at.scales.of(1 + i));
            }
        }
        return largest;
    }

    private static @Nullable Obstacle blame(Subproblem at, double largest, double[] limitShares) {
        RowLayout rows = at.program.rows;
        double[] y = at.solver.multipliers();
        TimeGrid grid = at.path().grid();
        Obstacle worst = null;
        double most = MIN_MULTIPLIER_SHARE * largest;
        for (int r = 0; r < rows.along.length; r++) {
            double mass = 0;
            double peak = 0;
            double time = 0;
            for (int interval = 0; interval < grid.intervals(); interval++) {
                for (int m = 0, count = rows.combinations[r].length; m < count; m++) {
                    // A barrier pushes from both limits alike, which is no sign that either is in the way.
                    double opposed = rows.followsUpperLimit(r)
                            ? y[rows.row(interval, r - 1) + m]
                            : rows.followsUpperLimit(r + 1) ? y[rows.row(interval, r + 1) + m] : 0;
                    double size = Math.max(0, Math.abs(y[rows.row(interval, r) + m]) - opposed)
                            * at.program.scaling.size(r, interval);
                    mass += size;
                    time = size > peak ? grid.time(interval, m / (count - 1.0)) : time;
                    peak = Math.max(peak, size);
                }
            }
            int input = rows.along[r].variable() - 1 - at.task.states;
            if (input >= 0 && input < limitShares.length) {
                limitShares[input] = Math.max(limitShares[input], mass == 0 ? 0 : mass / largest);
            } else if (mass > most && input < 0 && rows.along[r].switchIndex() < 0) {
                most = mass;
                worst = obstacle(
                        at, Objects.requireNonNull(rows.along[r].relation()).text(), time);
            }
        }
        return worst != null ? worst : blameEnd(at, most);
    }

    /** Returns the relation at the end or at a knot whose multiplier counts most, above some least. A reset can always be made. */
    private static @Nullable Obstacle blameEnd(Subproblem at, double least) {
        RowLayout rows = at.program.rows;
        Obstacle worst = null;
        double most = least;
        for (int r = 0; r < rows.atEnd.length; r++) {
            Relation relation = rows.atEnd[r].relation();
            int map = rows.atEnd[r].output().map();
            Knot knot = at.functions.sites.get(map).knot();
            double mass = Math.abs(at.solver.multipliers()[rows.endRow(r)])
                    * at.scales.of(rows.atEnd[r], at.program.samples.atEnd);
            if (relation != null && (knot == null || !knot.isReset()) && mass > most) {
                most = mass;
                worst = obstacle(
                        at, relation.text(), knot == null ? at.path().grid().span() : knot.time());
            }
        }
        return worst;
    }

    private static Obstacle obstacle(Subproblem at, String text, double time) {
        return new Obstacle(text, at.task.problem.statedTime(time, at.path()::inputAt));
    }

    private static Obstacle hole(Subproblem at) {
        DiscretePath path = at.path();
        int stages = path.layout().stages();
        double[][] rates = at.program.samples.rates.values;
        for (int sample = 0; sample < rates.length; sample++) {
            for (int i = 0; i < rates[sample].length; i++) {
                if (!Double.isFinite(rates[sample][i])) {
                    return obstacle(
                            at,
                            "The equation " + at.task.problem.system().equation(i),
                            path.time(sample / stages, sample % stages));
                }
            }
        }
        double[][] others = at.program.samples.along[PathFunctions.FORMULAS].values;
        int node = 0;
        while (node < others.length - 1
                && (node % (stages + 1) == 0 || Double.isFinite(Vectors.largest(others[node])))) {
            node++;
        }
        return obstacle(
                at, "A cost or a constraint", path.time(node / (stages + 1), Math.max(0, node % (stages + 1) - 1)));
    }
}
