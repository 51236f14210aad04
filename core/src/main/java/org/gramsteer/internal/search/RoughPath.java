package org.gramsteer.internal.search;

import org.gramsteer.internal.collocation.Collocation;
import org.gramsteer.internal.collocation.KnownAnswer;
import org.gramsteer.internal.collocation.Relaxation;
import org.jspecify.annotations.Nullable;

/** A start of collocation that has gone as far as it takes to compare starts. */
record RoughPath(Collocation collocation, Relaxation relaxation) {
    /** The violation below which it is worth finishing, even if its penalties have given up. */
    private static final double NEARLY_FEASIBLE = 1e-3;

    static RoughPath of(Collocation collocation, double toBeat, @Nullable KnownAnswer known) {
        return new RoughPath(collocation, collocation.relax(toBeat, known));
    }

    boolean isAboutFeasible() {
        return (relaxation.violation() < NEARLY_FEASIBLE || relaxation.ending() == Relaxation.Ending.FEASIBLE)
                && collocation.isTight();
    }

    /** Returns whether it may lead to another answer than a known one, at a lower cost. */
    boolean promises(double toBeat) {
        return relaxation.ending() != Relaxation.Ending.RUNAWAY
                && relaxation.ending() != Relaxation.Ending.UNDEFINED
                && relaxation.ending() != Relaxation.Ending.KNOWN
                && !(relaxation.cost() > toBeat - KnownAnswer.COST_ERROR * Math.abs(relaxation.cost()));
    }
}
