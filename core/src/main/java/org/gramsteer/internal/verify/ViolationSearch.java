package org.gramsteer.internal.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.gramsteer.internal.formula.Arguments;
import org.gramsteer.internal.formula.ChebyshevModel;
import org.gramsteer.internal.formula.Relation;
import org.gramsteer.internal.ocp.Motion;
import org.gramsteer.internal.ocp.RelationTolerance;

/**
 * Shows that a relation holds all along a {@link Motion}, or finds where it does not, by branch and bound in time (Moore 1966). An
 * interval is done once the relation's {@link ChebyshevModel} on it is within the allowance, and is halved until then. So no
 * obstacle is too narrow and no zone too short, whatever formula describes it. Java code in a relation can only be sampled.
 */
public final class ViolationSearch {
    /** A jump or a touch takes about a hundred intervals, so this serves thousands. Past it, a relation is left undecided. */
    private static final int MAX_INTERVALS = 400_000;

    /** Once a relation is known to be broken, only a violation this many times as bad is sought. */
    private static final double WORSE = 2;

    private final Motion motion;
    private final RelationTolerance tolerance;
    private Violation worst = Violation.NONE;
    private int intervals;

    private ViolationSearch(Motion motion, RelationTolerance tolerance) {
        this.motion = motion;
        this.tolerance = tolerance;
    }

    /** Searches the whole horizon. */
    static Violation along(Motion motion, List<Relation> relations, RelationTolerance tolerance) {
        var search = new ViolationSearch(motion, tolerance);
        double[] breaks = relations.isEmpty() ? new double[0] : motion.breaks();
        for (int i = 1; i < breaks.length; i++) {
            List<Relation> applying = new ArrayList<>();
            for (Relation relation : relations) {
                if (relation.appliesAt(breaks[i - 1])) {
                    applying.add(relation);
                }
            }
            search.search(applying, breaks[i - 1], breaks[i]);
        }
        if (!search.worst.reading().holds()) {
            search.climb(relations, breaks);
        }
        return search.worst;
    }

    /** The allowance varies along a broken stretch, so the bounds may have passed over its worst point. A pattern search finds that. */
    private void climb(List<Relation> relations, double[] breaks) {
        double end = Math.nextDown(breaks[breaks.length - 1]);
        for (double step = end / 2; step > Math.ulp(end); step /= 2) {
            for (double t : new double[] {Math.max(0, worst.time() - step), Math.min(end, worst.time() + step)}) {
                Arguments point = motion.at(t);
                for (Relation relation : relations) {
                    if (relation.appliesAt(t)) {
                        worst = worst.or(new Violation(tolerance.read(relation, point), relation.text(), t, false));
                    }
                }
            }
        }
    }

    private void search(List<Relation> relations, double from, double to) {
        IntFunction<ChebyshevModel> variables = motion.over(from, to);
        double[] times = {(from + to) / 2, from, Math.nextDown(to)};
        List<Relation> open = new ArrayList<>();
        for (Relation relation : relations) {
            if (motion.isTooLongToSample(relation.functions(), from, to)
                    || !isDecided(relation, relation.functions().over(variables), times)) {
                open.add(relation);
            }
        }
        if (open.isEmpty() || !motion.isDivisible(from, to)) {
            return;
        }
        if (++intervals > MAX_INTERVALS) {
            worst = worst.or(new Violation(Violation.NONE.reading(), open.get(0).text(), from, true));
        } else {
            search(open, from, times[0]);
            search(open, times[0], to);
        }
    }

    /** Reads a relation at the middle and the ends of an interval, as far as need be, and returns whether the rest is no worse. */
    private boolean isDecided(Relation relation, ChebyshevModel[] models, double[] times) {
        ChebyshevModel excess = models[Relation.EXCESS];
        double bound = relation.isEquality() ? Math.max(excess.high(), -excess.low()) : excess.high();
        if (bound <= 0 && excess.domainGap() == 0) {
            return true;
        }
        double side = Math.max(models[Relation.LEFT].leastMagnitude(), models[Relation.RIGHT].leastMagnitude());
        boolean decided = true;
        for (double t : times) {
            Arguments point = motion.at(t);
            worst = worst.or(new Violation(tolerance.read(relation, point), relation.text(), t, false));
            double level = worst.reading().holds() ? 1 : WORSE * worst.reading().ratio();
            decided = decided
                    && (bound <= level * RelationTolerance.SHARE * side
                            || bound <= level * tolerance.allowance(relation, point))
                    && (excess.domainGap() == 0
                            || excess.domainGap()
                                    <= tolerance.around(relation.functions(), point)[Relation.EXCESS].domainGap());
        }
        return decided || worst.reading().ratio() == Double.POSITIVE_INFINITY;
    }
}
