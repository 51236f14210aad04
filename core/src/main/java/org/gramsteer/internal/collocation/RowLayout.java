package org.gramsteer.internal.collocation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.Relation;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.ocp.Horizon;
import org.gramsteer.internal.ocp.PathFunctions;
import org.gramsteer.internal.sweep.Task;

/**
 * The rows of the nonlinear program. Each interval has its defects, point by point, and then the Bernstein coefficients of
 * each requirement. The requirements at the end follow, and then the limits of the unknown times.
 */
final class RowLayout {
    /** The shortest arc, as a share of the horizon so far. One that has shrunk to this still pays its running cost, which may be far above the mean. */
    static final double SHORTEST_ARC = 1e-9;

    /** The row θ[plus] − θ[minus] + constant ≤ 0 in the unknown times, either of which may be −1 for none. */
    record TimeLimit(int plus, int minus, double constant) {}

    final PathFunctions.Requirement[] along;
    final PathFunctions.Requirement[] atEnd;
    final List<TimeLimit> timeLimits = new ArrayList<>();

    /** For each requirement, the matrix that takes its values at an interval's nodes to its rows. */
    final double[][][] combinations;

    /** The factor on each such row: 0 if it is left out, and for a switch the opposite of its sign. */
    final double[] factors;

    final boolean[] equalities;
    private final int[] offsets;
    private final int perInterval;
    private final int intervals;

    RowLayout(Task task, PathFunctions functions, DiscretePath path) {
        Radau radau = path.layout().radau();
        TimeGrid grid = path.grid();
        along = functions.along.requirements().toArray(new PathFunctions.Requirement[0]);
        atEnd = functions.atEnd.requirements().toArray(new PathFunctions.Requirement[0]);
        intervals = grid.intervals();
        combinations = new double[along.length][][];
        offsets = new int[along.length];
        int count = radau.stages * task.states;
        for (int r = 0; r < along.length; r++) {
            // An input in steps is the same at all points, which are then its Bernstein coefficients too, and have
            // sparser rows.
            boolean isHeld = along[r].form() == PathFunctions.Form.INPUT_LIMIT
                    && along[r].variable() < functions.input(functions.held.controls())
                    && functions.held.holds(along[r].variable() - functions.input(0));
            combinations[r] = combination(along[r], isHeld, radau);
            offsets[r] = count;
            count += combinations[r].length;
        }
        perInterval = count;
        limitTimes(task.horizon, grid);
        factors = new double[size()];
        equalities = new boolean[size()];
        for (int interval = 0; interval < intervals; interval++) {
            for (int r = 0; r < along.length; r++) {
                choose(task, grid, interval, r);
            }
        }
    }

    int size() {
        return endRow(atEnd.length) + timeLimits.size();
    }

    /** Returns an interval's first defect. */
    int defects(int interval) {
        return interval * perInterval;
    }

    /** Returns a requirement's first row in an interval. */
    int row(int interval, int requirement) {
        return interval * perInterval + offsets[requirement];
    }

    /** Returns the row of a requirement at the end; past the last of those, the limits of the times follow. */
    int endRow(int requirement) {
        return intervals * perInterval + requirement;
    }

    /** Returns whether a requirement is in force in an interval. */
    boolean applies(int interval, int requirement) {
        return factors[row(interval, requirement) + 1] != 0 || along[requirement].switchIndex() >= 0;
    }

    /** Returns whether there is such a requirement, and it is the lower limit of a variable whose upper limit comes just before it. */
    boolean followsUpperLimit(int r) {
        return r > 0
                && r < along.length
                && along[r].output().map() == PathFunctions.SEPARABLE
                && along[r - 1].output().map() == PathFunctions.SEPARABLE
                && along[r].variable() == along[r - 1].variable();
    }

    /** Returns whether a requirement's last row in an interval also stands for its first in the next. */
    boolean sharesLastRow(int interval, int requirement) {
        return interval + 1 < intervals
                && applies(interval + 1, requirement)
                && factors[row(interval + 1, requirement)] == 0;
    }

    /** An equality needs no bound between its points, so its rows are just its values there. */
    private static double[][] combination(PathFunctions.Requirement requirement, boolean isHeld, Radau radau) {
        if (requirement.form() == PathFunctions.Form.STATE && !requirement.equality()) {
            return radau.nodesToBernstein;
        }
        double[][] rows = Vectors.zeros(radau.stages, radau.stages + 1);
        for (int row = 0; row < rows.length; row++) {
            if (isHeld || requirement.equality() || requirement.form() == PathFunctions.Form.CONE) {
                rows[row][row + 1] = 1;
            } else {
                System.arraycopy(radau.pointsToBernstein[row], 0, rows[row], 1, radau.stages);
            }
        }
        return rows;
    }

    /**
     * Leaves out the rows that something else decides, since an inequality that is held at zero has no interior: a state
     * constraint's first coefficient, unless a jump comes just before it, and a state's limit at a target.
     */
    private void choose(Task task, TimeGrid grid, int interval, int r) {
        PathFunctions.Requirement requirement = along[r];
        int first = row(interval, r);
        int last = first + combinations[r].length - 1;
        TimeGrid.Arc arc = grid.arcOf(interval);
        int index = requirement.switchIndex();
        Arrays.fill(factors, first, last + 1, index < 0 ? 1 : -arc.signs()[index]);
        Arrays.fill(equalities, first, last + 1, requirement.equality());
        Relation relation = requirement.relation();
        if (relation != null && !relation.appliesAt(grid.time(interval, 0.5))) {
            Arrays.fill(factors, first, last + 1, 0);
            Arrays.fill(equalities, first, last + 1, false);
        } else if (requirement.form() == PathFunctions.Form.STATE && !requirement.equality()) {
            boolean readsUnknown = interval == 0 && relation != null && relation.readsInput();
            boolean afterJump = interval > 0
                    && grid.endsArc(interval - 1)
                    && (!grid.arcOf(interval - 1).free()
                            || task.problem.path().formulas().hasStepsOfStates());
            factors[first] *=
                    (afterJump || readsUnknown) && requirement.output().map() == PathFunctions.FORMULAS ? 1 : 0;
            boolean atTarget = interval == intervals - 1
                    && requirement.variable() > 0
                    && Arrays.binarySearch(task.terminal.enforced(), requirement.variable() - 1) >= 0;
            factors[last] *= atTarget ? 0 : 1;
            equalities[last] = index >= 0 && index == arc.crossing() && grid.endsArc(interval);
        }
    }

    /** Arcs keep their order, and a free T stays short of the next jump in time, beyond which it needs another grid. */
    private void limitTimes(Horizon horizon, TimeGrid grid) {
        int last = grid.arcs().size() - 1;
        for (int arc = 0; arc <= last; arc++) {
            int from = grid.unknownOf(arc - 1);
            int to = grid.unknownOf(arc);
            if (from >= 0 || to >= 0) {
                double known = (from < 0 ? grid.end(arc - 1) : 0) - (to < 0 ? grid.end(arc) : 0);
                timeLimits.add(new TimeLimit(from, to, known + SHORTEST_ARC * grid.span()));
            }
        }
        if (horizon.isFree()) {
            double latest = horizon.jumps()[Breaks.intervalAt(horizon.jumps(), grid.span()) + 1];
            timeLimits.add(new TimeLimit(grid.unknownOf(last), -1, -latest));
            timeLimits.add(new TimeLimit(-1, grid.unknownOf(last), horizon.shortest()));
        }
    }
}
