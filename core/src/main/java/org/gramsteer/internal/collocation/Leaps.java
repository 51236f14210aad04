package org.gramsteer.internal.collocation;

import java.util.Arrays;
import org.gramsteer.internal.Vectors;

/**
 * Notices a path that leaps over a region that is ruled out, between its points. Each finer grid shows the violation anew, and the next leap
 * is faster and dearer. Such a start would take all the work, and leave none for another that finds a way around.
 */
final class Leaps {
    /** A finer grid that shows a relation broken by this share of its size has found a leap. */
    private static final double VIOLATION = 3e-3;

    /** A narrow passage raises the cost too, but seldom by this factor. */
    private static final double MAX_COST_GROWTH = 1000;

    private double firstCost = Double.POSITIVE_INFINITY;

    /** Takes note of an iterate that has just been moved to a finer grid, and returns whether its leaps have no end. */
    boolean diverge(Subproblem at) {
        int first = at.task.states;
        if (!(Vectors.largest(Arrays.copyOfRange(at.violations(), first, first + at.program.rows.along.length))
                > VIOLATION)) {
            return false;
        }
        firstCost = Math.min(firstCost, at.scales.cost());
        return at.scales.cost() > MAX_COST_GROWTH * firstCost;
    }
}
