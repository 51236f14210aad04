package org.gramsteer.internal.ode;

import org.gramsteer.spi.Block;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;

/**
 * Takes single DOP853 steps from the end of a solution. With e₅ and e₃ the scaled norms of a column's two estimates, its
 * error is e₅² / √(e₅² + 0.01 e₃²), and a step's error is that of its worst column.
 */
final class Stepper implements AutoCloseable {
    private final LinearAlgebraBackend backend;
    private final VectorField field;
    private final DenseSolution solution;
    private final StepControl control;
    private final Block[] slopes = new Block[Tableau.STAGES];
    private final Block[] terms = new Block[Tableau.STAGES + 1];
    private final double[] weights = new double[Tableau.STAGES + 1];
    private final double[] fifth;
    private final double[] third;
    private final Block stage;
    private final int owned;
    private Block next;
    private boolean started;

    Stepper(LinearAlgebraBackend backend, VectorField field, DenseSolution solution, StepControl control) {
        this.backend = backend;
        this.field = field;
        this.solution = solution;
        this.control = control;
        fifth = new double[solution.end().columns()];
        third = new double[fifth.length];
        stage = solution.allocate();
        next = solution.allocate();
        // Later stages take over the blocks of stages 1 to 4, whose slopes are no longer needed by then.
        owned = Tableau.END - 2;
        for (int i = 0; i < owned; i++) {
            slopes[i] = solution.allocate();
        }
        slopes[10] = slopes[1];
        slopes[11] = slopes[2];
        slopes[12] = slopes[3];
        slopes[13] = slopes[4];
        slopes[14] = control.dense() ? solution.allocate() : stage;
        slopes[15] = control.dense() ? solution.allocate() : stage;
    }

    /** Tries a step, and returns its error relative to the tolerance; NaN if the field lost its value. */
    double attempt(double t, double end) {
        if (!started) {
            field.evaluate(t, solution.end(), slopes[0]);
            started = true;
        }
        for (int i = 1; i < Tableau.END; i++) {
            evaluateStage(i, t, end);
        }
        advance(Tableau.WEIGHTS[Tableau.END], end - t, next);
        measure(Tableau.FIFTH, end - t, fifth);
        measure(Tableau.THIRD, end - t, third);
        double worst = 0;
        for (int j = 0; j < fifth.length; j++) {
            double square = fifth[j] * fifth[j];
            double blend = square + 0.01 * third[j] * third[j];
            worst = Math.max(worst, blend == 0 ? 0 : square / Math.sqrt(blend));
        }
        return worst;
    }

    /** Adds the step just tried to the solution. */
    void accept(double t, double end, boolean last) {
        if (control.dense() || !last) {
            field.evaluate(end, next, slopes[Tableau.END]);
        }
        if (control.dense()) {
            for (int i = Tableau.END + 1; i < Tableau.STAGES; i++) {
                evaluateStage(i, t, end);
            }
            for (Tableau.Sum row : Tableau.DENSE) {
                backend.combine(gather(row, end - t), weights, terms, solution.addTerm());
            }
            keep(slopes[0], end - t);
            keep(slopes[Tableau.END], end - t);
        }
        next = solution.advance(end, next);
        Block first = slopes[0];
        slopes[0] = slopes[Tableau.END];
        slopes[3] = first;
        slopes[Tableau.END] = first;
    }

    private void evaluateStage(int i, double t, double end) {
        advance(Tableau.WEIGHTS[i], end - t, stage);
        field.evaluate(Tableau.TIMES[i] == 1 ? end : t + Tableau.TIMES[i] * (end - t), stage, slopes[i]);
    }

    /** The state is added last, so that the small terms are rounded among themselves first. */
    private void advance(Tableau.Sum row, double step, Block out) {
        int count = gather(row, step);
        weights[count] = 1;
        terms[count] = solution.end();
        backend.combine(count + 1, weights, terms, out);
    }

    private void measure(Tableau.Sum row, double step, double[] norms) {
        backend.combine(gather(row, step), weights, terms, stage);
        backend.errorNorms(stage, solution.end(), next, control.absolute(), control.relative(), norms);
    }

    private void keep(Block slope, double step) {
        weights[0] = step;
        terms[0] = slope;
        backend.combine(1, weights, terms, solution.addTerm());
    }

    private int gather(Tableau.Sum row, double step) {
        int[] stages = row.stages();
        for (int i = 0; i < stages.length; i++) {
            weights[i] = step * row.weights()[i];
            terms[i] = slopes[stages[i]];
        }
        return stages.length;
    }

    @Override
    public void close() {
        for (int i = 0; i < owned; i++) {
            slopes[i].close();
        }
        if (control.dense()) {
            slopes[14].close();
            slopes[15].close();
        }
        stage.close();
        next.close();
    }
}
