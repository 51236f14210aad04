package org.gramsteer.internal.collocation;

import org.gramsteer.api.Settings;

/** Counts the steps and the multiplications of one start, and says when they are used up. It never looks at the clock. */
final class WorkAllowance {
    /** The multiplications that one run toward a goal may take, a few seconds' worth. */
    private static final double WORK = 3e9;

    /** On a large grid it gets this many steps anyway. */
    private static final int MIN_STEPS = 10 * InnerIteration.MAX_STEPS;

    private final int mostSteps;
    private int steps;
    private double work;
    private double effort;

    WorkAllowance(Settings settings) {
        mostSteps = settings.maxIterations();
    }

    void countStep(Subproblem at, int factorizations) {
        steps++;
        work += factorizations * at.work();
    }

    int steps() {
        return steps;
    }

    boolean isOutOfSteps() {
        return steps >= mostSteps;
    }

    boolean isSpent(Subproblem at) {
        return work >= allowed(at) || isOutOfSteps();
    }

    /** Once half of the work or of the usual steps is spent, a feasible path matters more than the last of its cost. */
    boolean isHurried(Subproblem at) {
        return work > allowed(at) / 2 || steps > Settings.defaults().maxIterations() / 2;
    }

    /** Ends a run toward a goal, and returns the work of all runs so far, where 1 is all that one is allowed. */
    double endRun(Subproblem at) {
        effort += work / allowed(at);
        work = 0;
        return effort;
    }

    private static double allowed(Subproblem at) {
        return Math.max(WORK, MIN_STEPS * at.work());
    }
}
