package org.gramsteer.internal.nlp;

import org.gramsteer.internal.Vectors;

/** Keeps the slacks and multipliers of the inequalities positive, and their products near the barrier parameter. */
final class Centrality {
    /** How much of the way to the boundary a slack goes in a long step, and in a very short one (Wächter and Biegler 2006). */
    private static final double TO_BOUNDARY = 0.995;

    private static final double TO_BOUNDARY_IF_SHORT = 0.9;

    /** A multiplier stays above this share of its central value, so that its row is never without curvature. */
    private static final double MIN_MULTIPLIER = 0.3;

    /** Correctors push a product up to this share of the barrier parameter. Two bring most of what more would. */
    private static final double MIN_PRODUCT = 0.1;

    private static final int MAX_CORRECTORS = 2;

    /** A corrector aims at twice the step that can be taken, and this much more. It is kept if it gains this factor. */
    private static final double AIM = 0.2;

    private static final double MIN_GAIN = 1.05;

    private final AugmentedLagrangian lagrangian;
    private final NewtonSystem system;
    private final double[] y;
    private final int[] inequalities;

    /** Each inequality's slack at the iterate, and zero for each equality. */
    private final double[] slacks;

    /** The slopes z of the rows' terms there. */
    final double[] slopes;

    /** Works on multipliers that the caller shares. */
    Centrality(AugmentedLagrangian lagrangian, NewtonSystem system, double[] y) {
        this.lagrangian = lagrangian;
        this.system = system;
        this.y = y;
        inequalities = lagrangian.inequalities();
        slacks = new double[y.length];
        slopes = new double[y.length];
    }

    /** Sets the slacks, the slopes and the Newton system's weights for the rows of an iterate. */
    void moveTo(double[] rows) {
        for (int row = 0; row < y.length; row++) {
            slopes[row] = lagrangian.slope(row, rows[row]);
            if (lagrangian.isInequality(row)) {
                slacks[row] = lagrangian.slack(row, rows[row]);
                y[row] = Math.max(y[row], MIN_MULTIPLIER * slopes[row]);
            }
            system.weights[row] = slacks[row] > 0
                    ? y[row] / (lagrangian.compliance(row) * y[row] + slacks[row])
                    : 1 / lagrangian.compliance(row);
        }
    }

    /** Solves the factorised system, and bends the direction away from the slacks that would cut it short (Gondzio 1996). */
    NewtonDirection direction() {
        double[] descent = system.descent(slopes);
        NewtonDirection best = direction(system.solve(descent), slopes, descent);
        double reach = longestStep(best.change(), false);
        double[] pull = slopes;
        for (int count = 0; count < MAX_CORRECTORS && reach < TO_BOUNDARY_IF_SHORT; count++) {
            double[] forces = centringForces(best, Math.min(1, 2 * reach + AIM));
            pull = Vectors.plus(pull, 1, forces);
            NewtonDirection corrected =
                    direction(Vectors.plus(best.variables(), 1, system.response(forces)), pull, descent);
            double further = longestStep(corrected.change(), false);
            if (!(further * corrected.promised() > MIN_GAIN * reach * best.promised())) {
                break;
            }
            best = corrected;
            reach = further;
        }
        return best;
    }

    /** Returns the longest step, up to 1, that keeps the slacks positive: of the rows that may not be violated, or of all. */
    double longestStep(double[] change, boolean hardOnly) {
        double longest = 2;
        for (int row : inequalities) {
            double use = system.weights[row] * change[row];
            if (use * longest > y[row] && slacks[row] > 0 && (!hardOnly || lagrangian.compliance(row) == 0)) {
                longest = y[row] / use;
            }
        }
        return Math.min(
                1, longest * (TO_BOUNDARY_IF_SHORT + (TO_BOUNDARY - TO_BOUNDARY_IF_SHORT) * Math.min(1, longest)));
    }

    /** Moves an equality's multiplier as far as the variables went, and an inequality's as far as it can go. */
    void moveMultipliers(NewtonDirection direction, double length) {
        for (int row = 0; row < y.length; row++) {
            double full = direction.multipliers()[row];
            y[row] = slacks[row] > 0 ? Math.max((1 - TO_BOUNDARY) * y[row], full) : y[row] + length * (full - y[row]);
        }
    }

    private NewtonDirection direction(double[] variables, double[] pull, double[] descent) {
        double[] change = system.change(variables);
        double[] multipliers = new double[y.length];
        for (int row = 0; row < y.length; row++) {
            multipliers[row] = pull[row] + system.weights[row] * change[row];
        }
        return new NewtonDirection(variables, change, multipliers, Vectors.dot(descent, variables));
    }

    private double[] centringForces(NewtonDirection direction, double length) {
        double[] forces = new double[y.length];
        for (int row : inequalities) {
            if (slacks[row] > 0) {
                double slack = slacks[row]
                        * (1 - length * system.weights[row] * direction.change()[row] / y[row]);
                double multiplier = Math.max(0, y[row] + length * (direction.multipliers()[row] - y[row]));
                double lacking = MIN_PRODUCT * slacks[row] * slopes[row] - slack * multiplier;
                forces[row] = system.weights[row] * Math.max(0, lacking) / y[row];
            }
        }
        return forces;
    }
}
