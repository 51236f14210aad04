package org.gramsteer.internal.ode;

import org.gramsteer.spi.Block;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;

/** Takes single DOP853 steps on a backend's blocks. A step's error is that of its worst column. */
final class BlockStepper implements OneStepMethod {
    private final LinearAlgebraBackend backend;
    private final VectorField field;
    private final BlockSolution solution;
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

    BlockStepper(LinearAlgebraBackend backend, VectorField field, BlockSolution solution, StepControl control) {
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
        advance(Dop853Tableau.END, end - t, next);
        measure(Dop853Tableau.FIFTH, end - t, fifth);
        measure(Dop853Tableau.THIRD, end - t, third);
        double worst = 0;
        for (int j = 0; j < fifth.length; j++) {
            worst = Math.max(worst, Dop853Tableau.error(fifth[j] * fifth[j], third[j] * third[j]));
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
            for (int i = 0; i < Dop853Tableau.DENSE_ROWS; i++) {
                backend.combine(gather(Dop853Tableau.DENSE + i, end - t), weights, terms, solution.addTerm());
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
        advance(i, end - t, stage);
        field.evaluate(Dop853Tableau.time(i, t, end), stage, slopes[i]);
    }

    /** The state is added last, so that the small terms are rounded among themselves first. */
    private void advance(int row, double step, Block out) {
        int count = gather(row, step);
        weights[count] = 1;
        terms[count] = solution.end();
        backend.combine(count + 1, weights, terms, out);
    }

    private void measure(int row, double step, double[] norms) {
        backend.combine(gather(row, step), weights, terms, stage);
        backend.errorNorms(stage, solution.end(), next, control.absolute(), control.relative(), norms);
    }

    private void keep(Block slope, double step) {
        weights[0] = step;
        terms[0] = slope;
        backend.combine(1, weights, terms, solution.addTerm());
    }

    @SuppressWarnings("ReferenceEquality")
    private int gather(int row, double step) {
        Dop853Tableau.Sum sum = Dop853Tableau.ROWS[row];
        int[] stages = sum.stages();
        for (int i = 0; i < stages.length; i++) {
            weights[i] = step * sum.weights()[i];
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
