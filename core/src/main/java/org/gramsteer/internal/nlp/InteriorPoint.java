package org.gramsteer.internal.nlp;

import org.gramsteer.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Damped primal-dual Newton steps on F plus an {@link AugmentedLagrangian}. The caller updates that term's parameters. The
 * damping rises until the matrix is definite and a step lowers the merit, and falls after each full step (Levenberg 1944;
 * Marquardt 1963).
 */
public final class InteriorPoint {
    /** The damping at which a step moves the variables by about their sizes. */
    public static final double FIRST_DAMPING = 1e-2;

    /** Curvature below this is rounding error, and the matrix of a symmetric problem is singular without it. */
    private static final double MIN_DAMPING = 1e-10;

    /** A step under this much damping is lost in rounding. */
    private static final double MAX_DAMPING = 1e16;

    /** The factors on the damping: when there is no step, after a poor one, and after a full one. */
    private static final double AFTER_FAILURE = 6;

    private static final double AFTER_POOR_STEP = 3;
    private static final double AFTER_FULL_STEP = 0.4;

    /** The share of the promised decrease that a step must bring (Armijo 1966). */
    private static final double SUFFICIENT = 1e-4;

    /** A step that has to be halved more often is not worth having: more damping gives a better direction. */
    private static final int MAX_HALVINGS = 4;

    /** A step is poor if the merit cuts it to less than this share, or if it brings less than this share of its promise. */
    private static final double POOR = 0.3;

    /** A step of this share of Newton's has only been kept off a boundary. */
    private static final double NEARLY_FULL = 0.8;

    /** However well a step fits its model, this share of its decrease is taken to be still ahead. */
    private static final double MIN_MISFIT = 0.01;

    /** The merit is a sum of thousands of terms, and is known to this share of the cost's scale. */
    private static final double NOISE = 1e-13;

    /** A Hessian counts as positive semidefinite if this much damping makes it definite: rounding hides the rest. */
    private static final double FLAT = 1e-5;

    /** The longest and the shortest step along negative curvature, in sizes of the variables, and the factor between two. */
    private static final double LONGEST_ESCAPE = 1;

    private static final double SHORTEST_ESCAPE = 1e-4;
    private static final double SHORTER_ESCAPE = 1 / 3.0;

    /** Multiplier updates within a linear response. Each cuts the share that the violations take by the penalty's factor. */
    private static final int RESPONSE_UPDATES = 3;

    /** Which second derivatives a step uses. */
    public enum Curvature {
        /** Only the convex terms, as in the Gauss–Newton method. */
        CONVEX,
        /** All of them where that gives a definite matrix, and else the convex ones. Far from feasible, that is quicker. */
        EXACT_IF_DEFINITE,
        /** All of them, with as much damping as it takes. */
        EXACT
    }

    private final AugmentedLagrangian lagrangian;
    private final NonlinearProgram program;
    private final NewtonSystem system;
    private final Centrality centrality;
    private final CurvedSearch search;
    private final double costScale;
    private final double[] y;
    private MeritPoint current;
    private double damping;
    private boolean exact;

    /** The end of a step that changed next to nothing, and whose exact matrix was definite with next to no damping. */
    private double @Nullable [] definiteAt;

    private boolean cautious;
    private double length;

    /**
     * Starts from variables and multipliers, and keeps both arrays.
     *
     * @param metric the diagonal of M, such that a change of a variable by its size has wᵀM w of about the cost's scale
     */
    public InteriorPoint(
            NonlinearProgram program,
            Retraction retraction,
            AugmentedLagrangian lagrangian,
            double[] w,
            double[] y,
            double[] metric,
            double costScale,
            double damping) {
        this.lagrangian = lagrangian;
        this.y = y;
        this.program = program;
        this.costScale = costScale;
        this.damping = Math.max(MIN_DAMPING, damping);
        system = new NewtonSystem(program, y.length, metric);
        centrality = new Centrality(lagrangian, system, y);
        search = new CurvedSearch(program, retraction, lagrangian, system);
        current = search.evaluate(w);
        for (int row = 0; row < y.length; row++) {
            if (lagrangian.isInequality(row) && (current.rows()[row] < 0 || !(y[row] > 0))) {
                y[row] = Math.max(y[row], lagrangian.slope(row, current.rows()[row]));
            }
        }
    }

    /** Keeps every step within the linearisation of every inequality. None can then leap over a convex region that is ruled out. */
    public void keepWithinAllRows() {
        cautious = true;
    }

    /** Returns w. */
    public double[] variables() {
        return current.w();
    }

    /** Returns y. */
    public double[] multipliers() {
        return y;
    }

    /** Returns c. */
    public double[] rows() {
        return current.rows();
    }

    /** Returns F. */
    public double objective() {
        return current.objective();
    }

    /** Returns by how much F can change when each variable does so by its own value, to first order. */
    public double sensitivity() {
        return system.sensitivity(variables());
    }

    /** Returns whether every function has a value here. */
    public boolean isDefined() {
        return Double.isFinite(current.merit());
    }

    /** Returns the damping. */
    public double damping() {
        return damping;
    }

    /** Returns the length of the last step as a share of Newton's. */
    public double stepLength() {
        return length;
    }

    /** Returns whether the last step was taken with the exact matrix. */
    public boolean wasExact() {
        return exact;
    }

    /** Returns whether it was about Newton's own: exact, hardly damped, and hardly cut short. */
    public boolean wasNewtonStep() {
        return exact && damping < FIRST_DAMPING && length > NEARLY_FULL;
    }

    /** Returns how many factorisations were made so far. */
    public int factorizations() {
        return system.factorizations();
    }

    /** Returns the slope that the proximal term holds back: by how much the merit would fall over the variables' sizes. */
    public double proximalSlope() {
        return Math.sqrt(2 * system.proximalWeight * system.proximalTerm(variables()) * costScale);
    }

    /**
     * Takes note that the Lagrangian's parameters have changed.
     *
     * @param proximalWeight that of a term which holds the variables near their present values, in the unit of the damping
     */
    public void refresh(double proximalWeight) {
        system.setProximalTerm(proximalWeight, variables());
        definiteAt = null;
        current = new MeritPoint(variables(), objective(), rows(), objective() + lagrangian.value(rows()));
    }

    /** Lowers the damping to that of a first step, and returns whether it was higher. Under more, any step looks like the last. */
    public boolean lowerDamping() {
        boolean higher = damping > FIRST_DAMPING;
        damping = Math.min(damping, FIRST_DAMPING);
        return higher;
    }

    /** Takes a step, and estimates by how much the merit can still fall. That is zero if no step lowers it. */
    public double step(Curvature curvature) {
        linearize();
        for (exact = curvature != Curvature.CONVEX; damping < MAX_DAMPING; damping *= AFTER_FAILURE) {
            boolean definite = system.factorize(exact, damping);
            if (!definite && exact && curvature == Curvature.EXACT_IF_DEFINITE) {
                exact = false;
                definite = system.factorize(false, damping);
            }
            if (definite) {
                NewtonDirection direction = centrality.direction();
                MeritPoint next = lineSearch(direction);
                if (next != null) {
                    return accept(direction, next);
                }
            }
        }
        damping = FIRST_DAMPING;
        length = 0;
        return 0;
    }

    /** Sets y to its least-squares estimate, and leaves the variables as they are. */
    public void estimateMultipliers() {
        linearize();
        makeDefinite(false, FLAT);
        centrality.moveMultipliers(centrality.direction(), 1);
    }

    /** Returns the multipliers of a full Newton step. They make the Lagrangian stationary, which y, being kept near the central path, may not. */
    public double[] stationaryMultipliers() {
        linearize();
        makeDefinite(true, FLAT);
        return centrality.direction().multipliers();
    }

    /** Returns whether the exact matrix here is positive semidefinite. */
    public boolean hasPositiveCurvature() {
        if (variables() == definiteAt) {
            return true;
        }
        linearize();
        return system.factorize(true, FLAT - system.proximalWeight);
    }

    /** Steps along the direction of most negative curvature, and returns whether there is one that lowers the merit. */
    public boolean escape() {
        if (hasPositiveCurvature()) {
            return false;
        }
        double shift = makeDefinite(true, FLAT * AFTER_FAILURE);
        double[] direction = system.lowestMode(costScale);
        double[] change = system.change(direction);
        for (double size = LONGEST_ESCAPE; size > SHORTEST_ESCAPE; size *= SHORTER_ESCAPE) {
            double toBeat = current.merit() - SUFFICIENT * shift * size * size * costScale - noise();
            for (int sign = 1; sign >= -1; sign -= 2) {
                MeritPoint next = search.tryStep(current, sign * size, direction, change, toBeat);
                if (next != null) {
                    current = next;
                    damping = Math.max(damping, shift);
                    return true;
                }
            }
        }
        return false;
    }

    /** Moves the variables by a share of their sizes, in a generic direction along which the merit rises little. */
    public void perturb(double share) {
        linearize();
        makeDefinite(false, FLAT);
        double[] direction = Vectors.times(share, system.lowestMode(costScale));
        double[] change = system.change(direction);
        MeritPoint next =
                search.tryStep(current, centrality.longestStep(change, true), direction, change, Double.MAX_VALUE);
        current = next == null ? current : next;
    }

    /** Returns the variables that answer a shift of some rows, to first order and at the least cost. */
    public double[] response(double[] shift) {
        if (!system.isFactorized()) {
            linearize();
            makeDefinite(false, FLAT);
        }
        double[] forces = new double[shift.length];
        double[] change = new double[shift.length];
        double[] step = {};
        for (int count = 0; count <= RESPONSE_UPDATES; count++) {
            for (int row = 0; row < forces.length; row++) {
                forces[row] += count > 0 && lagrangian.isInequality(row)
                        ? 0
                        : system.weights[row] * (shift[row] + change[row]);
            }
            step = system.response(forces);
            change = system.change(step);
        }
        return Vectors.plus(variables(), centrality.longestStep(change, true), step);
    }

    private void linearize() {
        system.linearize(variables(), y);
        centrality.moveTo(rows());
    }

    /** Factorises with the least damping, from the given one up, that makes the matrix definite, and returns that. */
    private double makeDefinite(boolean exactMatrix, double least) {
        double shift = least;
        while (!system.factorize(exactMatrix, shift) && shift < MAX_DAMPING) {
            shift *= AFTER_FAILURE;
        }
        return shift;
    }

    /** Tries the longest step that the rows which may not be violated allow, then that of all rows, then shorter ones. */
    private @Nullable MeritPoint lineSearch(NewtonDirection direction) {
        length = Math.min(
                program.trustedShare(direction.variables()), centrality.longestStep(direction.change(), !cautious));
        for (int halvings = 0; halvings <= MAX_HALVINGS; halvings++) {
            double toBeat = current.merit() - SUFFICIENT * length * direction.promised() + noise();
            MeritPoint next = search.tryStep(current, length, direction.variables(), direction.change(), toBeat);
            if (next != null) {
                return next;
            }
            length = Math.min(length / 2, centrality.longestStep(direction.change(), false));
        }
        return null;
    }

    /** Moves on, and returns what the damping held back plus what the quadratic model may have got wrong. */
    private double accept(NewtonDirection direction, MeritPoint next) {
        double promised = direction.promised();
        double agreement = promised > noise() / MIN_MISFIT ? 2 * (current.merit() - next.merit()) / promised : 1;
        definiteAt = exact
                        && length == 1
                        && damping + system.proximalWeight <= FLAT
                        && system.square(direction.variables()) < FLAT * FLAT * costScale
                ? next.w()
                : null;
        double held = damping * system.square(direction.variables());
        boolean cut = length < Math.min(POOR, centrality.longestStep(direction.change(), false));
        // Gauss–Newton can overshoot for ever, where a little more damping makes the exact matrix definite.
        boolean overshot = !exact && agreement < POOR * length;
        damping =
                Math.max(MIN_DAMPING, damping * (cut || overshot ? AFTER_POOR_STEP : length < 1 ? 1 : AFTER_FULL_STEP));
        centrality.moveMultipliers(direction, length);
        current = next;
        return held
                + promised * (length < 1 || !exact ? 1 : Math.min(1, Math.max(Math.abs(1 - agreement), MIN_MISFIT)));
    }

    private double noise() {
        return NOISE * (costScale + Math.abs(current.merit()));
    }
}
