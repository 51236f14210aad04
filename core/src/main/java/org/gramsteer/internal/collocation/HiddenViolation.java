package org.gramsteer.internal.collocation;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.formula.Relation;
import org.gramsteer.internal.mesh.Breaks;
import org.gramsteer.internal.ocp.RelationTolerance;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Task;

/** Brings into a grid's view a violation that the verdict has found between its points, such as a very narrow obstacle. */
final class HiddenViolation {
    private HiddenViolation() {}

    /**
     * Returns cuts that close in on a time from both sides, by halves, until they lie where the path breaks a relation. There are
     * none if it breaks none there, or does so at the points too: that is left of the iteration, and no grid would mend it.
     *
     * @param sizes those at which the verdict has measured
     */
    static double[] cuts(Task task, DiscretePath path, double time, StateSizes sizes) {
        RelationTolerance tolerance = path.tolerance(task, sizes);
        int interval = Breaks.intervalAt(path.grid().breaks(), time);
        if (!isBroken(task, path, tolerance, time)
                || IntStream.range(0, path.layout().stages())
                        .anyMatch(point -> isBroken(task, path, tolerance, path.time(interval, point)))) {
            return new double[0];
        }
        TimeGrid grid = path.grid();
        DoubleStream.Builder cuts = DoubleStream.builder();
        double reach = grid.width(interval);
        boolean seen = false;
        while (!seen && reach > Refinement.SHORTEST * grid.span()) {
            reach /= 2;
            seen = true;
            for (double cut : new double[] {time - reach, time + reach}) {
                if (cut > 0 && cut < grid.span()) {
                    seen &= isBroken(task, path, tolerance, cut);
                    if (isClear(grid, cut, reach / 4)) {
                        cuts.add(cut);
                    }
                }
            }
        }
        return cuts.build().sorted().toArray();
    }

    private static boolean isClear(TimeGrid grid, double time, double distance) {
        return Arrays.stream(grid.breaks()).allMatch(other -> Math.abs(other - time) > distance);
    }

    private static boolean isBroken(Task task, DiscretePath path, RelationTolerance tolerance, double time) {
        var point = Arguments.of(task.horizon.clock(time), path.stateAt(time), path.inputAt(time));
        for (Relation relation : task.problem.path().formulas().relations()) {
            if (relation.appliesAt(time) && !tolerance.read(relation, point).holds()) {
                return true;
            }
        }
        return false;
    }
}
