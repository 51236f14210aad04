package org.gramsteer.internal.collocation;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.gramsteer.api.Cause;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.Feature;
import org.gramsteer.internal.ocp.Knot;
import org.gramsteer.internal.ocp.PathFunctions;
import org.gramsteer.internal.ocp.StateSizes;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Attempt;
import org.gramsteer.internal.verify.Failure;
import org.gramsteer.internal.verify.History;
import org.gramsteer.internal.verify.Verdict;
import org.gramsteer.internal.verify.Verifier;
import org.jspecify.annotations.Nullable;

/**
 * Gives the last word to a fresh integration. Whatever the true motion misses at the end, the path is moved by as much the
 * other way, along the solution's own sensitivity (a chord method). That leaves the inputs at their limits where they are.
 */
final class EndPointCorrection {
    /** Each correction gains several digits, or else the grid is too coarse for it to work. */
    private static final int MAX_CORRECTIONS = 6;

    private static final double MIN_GAIN = 2;

    /** A trajectory that departs from the path by more than this share of the states' sizes is not the one that was optimised. */
    private static final double MAX_DEPARTURE = 1e-3;

    /** Past this growth of errors, a user's integrator that steps over the joints of the control's pieces misses visibly. */
    private static final double HARMLESS_GROWTH = 1e3;

    private final Subproblem at;
    private final History history;
    private final @Nullable Failure shortfall;
    private final double growth;

    /** Whether the control is only judged in the closed loop along the path. Where it can, it must do without that first. */
    private final boolean needsFeedback;

    /** Whether the control is given as one polynomial, which has no joints. */
    private final boolean merges;

    private EndPointCorrection(Subproblem at, History history, @Nullable Failure shortfall) {
        this.at = at;
        this.history = history;
        this.shortfall = shortfall;
        at.program.samples.evaluate(at.path().values());
        at.program.samples.differentiate();
        growth = ErrorGrowth.along(at, false);
        needsFeedback = at.task.problem.feedback() != null && ErrorGrowth.along(at, true) > HARMLESS_GROWTH;
        merges = growth > HARMLESS_GROWTH && !needsFeedback && isOnePolynomial();
    }

    /** Returns whether the control is free and smooth, and one polynomial changes its cost by less than the tolerance. */
    private boolean isOnePolynomial() {
        Task task = at.task;
        if (task.inputSet.isLimited()
                || !task.problem.hasOnly(Feature.OF_CONTINUOUS_CONTROL)
                || at.path().grid().arcs().size() > 1) {
            return false;
        }
        Piecewise pieces = Subproblem.control(task, at.path());
        Piecewise difference = pieces.plus(-1, pieces.merged().on(pieces.mesh()));

        return task.controls.dot(difference, difference)
                <= task.settings.controlTolerance() * task.controls.dot(pieces, pieces);
    }

    /**
     * Verifies the iterate's control, and corrects it if need be.
     *
     * @param shortfall why the iterate does not meet the stopping rule, unless it does
     */
    static Attempt run(Subproblem at, History history, @Nullable Failure shortfall) {
        return new EndPointCorrection(at, history, shortfall).run().underFeedback(at.task);
    }

    private Attempt run() {
        DiscretePath path = at.path();
        double[] shift = new double[at.program.rows.size()];
        double nearest = Double.POSITIVE_INFINITY;
        Attempt best = null;
        for (int count = 0; ; count++) {
            Attempt attempt = verify(path, count == 0);
            Verdict verdict = attempt.verdict();
            double distance = verdict.endDistance();
            boolean gains = distance < nearest / MIN_GAIN;
            if (best == null || (distance < nearest && (attempt.reached() || !best.reached()))) {
                best = attempt;
                nearest = distance;
            }
            Piecewise trajectory = verdict.trajectory();
            if (distance <= at.task.settings.tolerance()
                    || !gains
                    || count == MAX_CORRECTIONS
                    || trajectory == null
                    || verdict.isBeyondHelp()) {
                return best;
            }
            addMiss(path, trajectory, shift);
            path = at.program.shape.with(at.solver.response(shift));
        }
    }

    /** Adds what each row at the end is violated by, or at a knot, along a trajectory. That has made its resets exactly. */
    private void addMiss(DiscretePath path, Piecewise trajectory, double[] shift) {
        RowLayout rows = at.program.rows;
        double[] values = new double[shift.length];
        at.program.samples.evaluate(path.values());
        List<PathFunctions.Site> sites = at.functions.sites;
        for (int map = 0; map < sites.size(); map++) {
            Knot knot = sites.get(map).knot();
            if (knot == null || !knot.isReset()) {
                at.program.samples.evaluateEnd(
                        map, trajectory.at(knot == null ? path.grid().span() : knot.time()));
            }
        }
        at.program.setEndRows(values);
        for (int r = 0; r < rows.atEnd.length; r++) {
            double value = values[rows.endRow(r)];
            shift[rows.endRow(r)] += rows.atEnd[r].equality() ? value : Math.max(0, value);
        }
    }

    private Attempt verify(DiscretePath path, boolean untouched) {
        Task task = at.task.with(at.task.problem.endingAt(path.grid().span()));
        Piecewise pieces = Subproblem.control(task, path);
        var control = new Control(task.inputSet, merges ? pieces.merged() : pieces);
        double[] end = task.problem.knots().list().isEmpty()
                ? at.path().stateAt(at.path().grid().span())
                : null;
        StateSizes sizes = Subproblem.sizes(task, path);
        Verdict integrated = needsFeedback
                ? Verifier.judgeClosedLoop(task, control, path.trajectory(), sizes)
                : untouched
                        ? Verifier.judgePath(task, control, sizes, end, growth)
                        : Verifier.judgeCorrected(task, control, sizes, end, growth);
        Verdict verdict = unlessTooSensitive(integrated, path);
        history.add(control, verdict.endpointError());
        Failure failure = verdict.failure(task).or(() -> failure(verdict, path)).orElse(null);
        return new Attempt(verdict, at.finalCostate(), history.iterates(), failure == null, failure);
    }

    /** Rejects a control whose errors would undo its relations, or have carried it off its path, and from there into one. */
    private Verdict unlessTooSensitive(Verdict verdict, DiscretePath path) {
        if (needsFeedback || !(shortfall == null || verdict.reached())) {
            return verdict;
        }
        boolean departs =
                !verdict.reached() && verdict.trajectory() != null && departure(verdict, path) > MAX_DEPARTURE;
        double factor = departs ? Math.max(growth, ErrorGrowth.along(at, true)) : growth;
        return Verifier.magnifies(factor, at.task.settings.tolerance())
                ? verdict.rejected(tooSensitive(String.format(Locale.ROOT, "%.0e times", factor)))
                : verdict;
    }

    /** Returns why a control that breaks no relation is still not known to be the cheapest. */
    private Optional<Failure> failure(Verdict verdict, DiscretePath path) {
        if (shortfall != null) {
            return Optional.of(shortfall);
        }
        if (!verdict.reached() || departure(verdict, path) > MAX_DEPARTURE) {
            return Optional.of(
                    growth > HARMLESS_GROWTH && !needsFeedback
                            ? tooSensitive("so much")
                            : Failure.of(
                                    Cause.STALLED,
                                    "A path was found, at cost %.7g, but its control does not keep the system on it.",
                                    at.solver.objective()));
        }
        double own = at.solver.objective();
        return Attempt.isSameCost(verdict.cost(), own, at.scales.objective())
                ? Optional.empty()
                : Optional.of(verdict.costDiffersFrom(own));
    }

    /** Returns the largest distance of the integrated states from the path's at the breaks, relative to their sizes. */
    private double departure(Verdict verdict, DiscretePath path) {
        double largest = 0;
        for (double t : path.grid().breaks()) {
            double[] difference =
                    Vectors.plus(Objects.requireNonNull(verdict.trajectory()).at(t), -1, path.stateAt(t));
            for (int i = 0; i < difference.length; i++) {
                double size = Math.max(verdict.sizes().scales()[i], MAX_DEPARTURE * at.scales.of(1 + i));
                largest = Math.max(largest, Math.abs(difference[i]) / size);
            }
        }
        return largest;
    }

    private Failure tooSensitive(String amount) {
        return Failure.of(
                Cause.TOO_SENSITIVE,
                "A path was found, at cost %.7g, but errors grow %s along it, and only feedback keeps the system on it.",
                at.solver.objective(),
                amount);
    }
}
