package org.gramsteer.internal.collocation;

import java.util.Locale;
import java.util.Objects;
import org.gramsteer.api.Cause;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.verify.Attempt;
import org.gramsteer.internal.verify.Failure;
import org.gramsteer.internal.verify.History;
import org.gramsteer.internal.verify.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * Gives the last word to a fresh integration. Whatever the true motion misses at the end, the path is moved by as much the
 * other way, along the solution's own sensitivity (a chord method). That leaves the inputs at their limits where they are.
 */
final class EndPointCorrection {
    /** Each correction gains several digits, or else the grid is too coarse for it to work. */
    private static final int MOST_CORRECTIONS = 6;

    private static final double LEAST_GAIN = 2;

    /** A motion whose free states end further than this share of their sizes from the path's has another cost. */
    private static final double ASTRAY = 1e-3;

    /** Past this growth of errors, a user's integrator that steps over the joints of the control's pieces misses visibly. */
    private static final double HARMLESS_GROWTH = 1e3;

    private final Subproblem at;
    private final History history;
    private final boolean converged;
    private final double growth;

    /** Whether the control is given as one polynomial, which has no joints. */
    private final boolean merges;

    private EndPointCorrection(Subproblem at, History history, boolean converged) {
        this.at = at;
        this.history = history;
        this.converged = converged;
        at.program.samples.evaluate(at.path().values());
        at.program.samples.differentiate();
        growth = at.task.problem.stated().feedback().isPresent()
                ? 1
                : ErrorGrowth.along(at.task, at.path(), at.program.samples.rates, Subproblem.sizes(at.task, at.path()));
        merges = growth > HARMLESS_GROWTH && isOnePolynomial();
    }

    /** Returns whether the control is free and smooth, and one polynomial changes its cost by less than the tolerance. */
    private boolean isOnePolynomial() {
        Task task = at.task;
        if (task.inputSet.isLimited()
                || !task.cost.hasControlLaw()
                || !task.problem.path().isEmpty()
                || at.path().grid().phases().size() > 1) {
            return false;
        }
        Piecewise pieces = Subproblem.control(task, at.path());
        Piecewise difference = pieces.plus(-1, pieces.merged().on(pieces.mesh()));
        double[] metric = task.cost.metric();
        return difference.dot(difference, metric) <= task.settings.controlTolerance() * pieces.dot(pieces, metric);
    }

    /**
     * Verifies the iterate's control, and corrects it if need be.
     *
     * @param converged whether the iterate meets the stopping rule
     */
    static Attempt run(Subproblem at, History history, boolean converged) {
        return new EndPointCorrection(at, history, converged).run();
    }

    private Attempt run() {
        DiscretePath path = at.path();
        double[] shift = new double[at.program.rows.size()];
        double nearest = Double.POSITIVE_INFINITY;
        Attempt best = null;
        for (int count = 0; ; count++) {
            Attempt attempt = verify(path, count == 0);
            Verdict verdict = attempt.verdict();
            double distance =
                    Math.max(verdict.relativeMiss(), verdict.constraints().atEnd());
            boolean gains = distance < nearest / LEAST_GAIN;
            if (best == null || (distance < nearest && (attempt.reached() || !best.reached()))) {
                best = attempt;
                nearest = distance;
            }
            Piecewise trajectory = verdict.trajectory();
            if (distance <= at.task.settings.tolerance()
                    || !gains
                    || count == MOST_CORRECTIONS
                    || trajectory == null
                    || verdict.isBeyondHelp()) {
                return best;
            }
            addMiss(path, trajectory.at(path.grid().span()), shift);
            path = at.program.shape.with(at.solver.response(shift));
        }
    }

    /** Adds what each row at the end is violated by, when the final state is the given one. */
    private void addMiss(DiscretePath path, double[] end, double[] shift) {
        RowLayout rows = at.program.rows;
        double[] values = new double[shift.length];
        at.program.samples.evaluate(path.values());
        at.program.samples.evaluateEnd(end);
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
        double[] end = path.stateAt(path.grid().span());
        Verdict verdict = Verdict.ofPath(
                task, control, path::trajectory, Subproblem.sizes(task, path), untouched ? end : null, growth);
        if (converged && Verdict.magnifies(growth, task.settings.tolerance())) {
            verdict = verdict.rejected(tooSensitive(String.format(Locale.ROOT, "%.0e times", growth)));
        }
        history.add(control, verdict.endpointError());
        Failure failure = verdict.failure() != null ? verdict.failure() : failure(task, verdict, end);
        return new Attempt(control, at.finalCostate(), history.iterates(), verdict, failure == null, failure);
    }

    private @Nullable Failure failure(Task task, Verdict verdict, double[] end) {
        if (verdict.relativeMiss() <= task.settings.tolerance()
                && !verdict.constraints().holds()) {
            return verdict.constraints().failure(task);
        }
        if (!converged) {
            return Failure.of(Cause.STALLED, "Collocation stopped short of its tolerances.");
        }
        double[] reached = Objects.requireNonNull(verdict.trajectory()).at(task.horizon.span());
        double astray = 0;
        for (int i = 0; i < end.length; i++) {
            astray = Math.max(
                    astray,
                    Math.abs(reached[i] - end[i])
                            / Math.max(verdict.sizes().scales()[i], ASTRAY * at.scales.of(1 + i)));
        }
        return verdict.reached() && astray <= ASTRAY ? null : tooSensitive("so much");
    }

    private Failure tooSensitive(String amount) {
        return Failure.of(
                Cause.TOO_SENSITIVE,
                "A path was found, at cost %.7g, but errors grow %s along it, and only feedback keeps the system on it.",
                at.solver.objective(),
                amount);
    }
}
