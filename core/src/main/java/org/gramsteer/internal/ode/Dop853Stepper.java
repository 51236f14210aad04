package org.gramsteer.internal.ode;

import org.gramsteer.spi.Block;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;

/**
 * Takes single DOP853 steps from the end of a solution. With e₅ and e₃ the scaled norms of a column's two estimates, its
 * error is e₅² / √(e₅² + 0.01 e₃²), and a step's error is that of its worst column.
 */
final class Dop853Stepper implements OneStepMethod, AutoCloseable {
    /** The weight of the third-order estimate in that blend, which is Hairer's. */
    private static final double THIRD_WEIGHT = 0.01;

    private final LinearAlgebraBackend backend;
    private final VectorField field;
    private final DenseSolution solution;
    private final StepControl control;
    private final Block[] slopes = new Block[Dop853Tableau.STAGES];
    private final Block[] terms = new Block[Dop853Tableau.STAGES + 1];
    private final double[] weights = new double[Dop853Tableau.STAGES + 1];
    private final double[] fifth;
    private final double[] third;
    private final Block stage;
    private final int owned;
    private Block next;
    private boolean started;

    Dop853Stepper(LinearAlgebraBackend backend, VectorField field, DenseSolution solution, StepControl control) {
        this.backend = backend;
        this.field = field;
        this.solution = solution;
        this.control = control;
        fifth = new double[solution.end().columns()];
        third = new double[fifth.length];
        stage = solution.allocate();
        next = solution.allocate();
        // Later stages take over the blocks of stages 1 to 4, whose slopes are no longer needed by then.
        owned = Dop853Tableau.END - 2;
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

    @Override
    public double attempt(double t, double end) {
        if (!started) {
            field.evaluate(t, solution.end(), slopes[0]);
            started = true;
        }
        for (int i = 1; i < Dop853Tableau.END; i++) {
            evaluateStage(i, t, end);
        }
        advance(Dop853Tableau.WEIGHTS[Dop853Tableau.END], end - t, next);
        measure(Dop853Tableau.FIFTH, end - t, fifth);
        measure(Dop853Tableau.THIRD, end - t, third);
        double worst = 0;
        for (int j = 0; j < fifth.length; j++) {
            double square = fifth[j] * fifth[j];
            double blend = square + THIRD_WEIGHT * third[j] * third[j];
            worst = Math.max(worst, blend == 0 ? 0 : square / Math.sqrt(blend));
        }
        return worst;
    }

    @Override
    public void accept(double t, double end, boolean last) {
        if (control.dense() || !last) {
            field.evaluate(end, next, slopes[Dop853Tableau.END]);
        }
        if (control.dense()) {
            for (int i = Dop853Tableau.END + 1; i < Dop853Tableau.STAGES; i++) {
                evaluateStage(i, t, end);
            }
            for (Dop853Tableau.Sum row : Dop853Tableau.DENSE) {
                backend.combine(gather(row, end - t), weights, terms, solution.addTerm());
            }
            keep(slopes[0], end - t);
            keep(slopes[Dop853Tableau.END], end - t);
        }
        next = solution.advance(end, next);
        Block first = slopes[0];
        slopes[0] = slopes[Dop853Tableau.END];
        slopes[3] = first;
        slopes[Dop853Tableau.END] = first;
    }

    private void evaluateStage(int i, double t, double end) {
        advance(Dop853Tableau.WEIGHTS[i], end - t, stage);
        field.evaluate(Dop853Tableau.TIMES[i] == 1 ? end : t + Dop853Tableau.TIMES[i] * (end - t), stage, slopes[i]);
    }

    /** The state is added last, so that the small terms are rounded among themselves first. */
    private void advance(Dop853Tableau.Sum row, double step, Block out) {
        int count = gather(row, step);
        weights[count] = 1;
        terms[count] = solution.end();
        backend.combine(count + 1, weights, terms, out);
    }

    private void measure(Dop853Tableau.Sum row, double step, double[] norms) {
        backend.combine(gather(row, step), weights, terms, stage);
        backend.errorNorms(stage, solution.end(), next, control.absolute(), control.relative(), norms);
    }

    private void keep(Block slope, double step) {
        weights[0] = step;
        terms[0] = slope;
        backend.combine(1, weights, terms, solution.addTerm());
    }

    @SuppressWarnings("ReferenceEquality")
    private int gather(Dop853Tableau.Sum row, double step) {
        int[] stages = row.stages();
        for (int i = 0; i < stages.length; i++) {
            weights[i] = step * row.weights()[i];
            // Successive rows share most of their terms, and storing a reference costs more than the test.
            if (terms[i] != slopes[stages[i]]) {
                terms[i] = slopes[stages[i]];
            }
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
