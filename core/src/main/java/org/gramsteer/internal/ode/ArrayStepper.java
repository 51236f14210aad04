package org.gramsteer.internal.ode;

import static org.gramsteer.internal.ode.Dop853Tableau.END;
import static org.gramsteer.internal.ode.Dop853Tableau.STAGES;

import org.gramsteer.spi.StepControl;

/** Takes the steps of a {@link BlockStepper} on the host, one entry after another. */
final class ArrayStepper implements OneStepMethod {
    private final ArrayField field;
    private final ArraySolution solution;
    private final double relative;
    private final double[] absolute;
    private final double[] y;
    private final double[] next;
    private final double[] stage;

    /** The slope at the start of the step, and that of the latest stage. */
    private final double[] first;

    private final double[] latest;

    /** All the slopes of one entry, and then those of the next. Each is filed here by the loop that first needs it. */
    private final double[] slopes;

    private boolean started;

    ArrayStepper(ArrayField field, ArraySolution solution, StepControl control) {
        this.field = field;
        this.solution = solution;
        relative = control.relative();
        absolute = control.absolute().read();
        y = solution.last;
        next = new double[y.length];
        stage = new double[y.length];
        first = new double[y.length];
        latest = new double[y.length];
        slopes = new double[STAGES * y.length];
    }

    @Override
    public double attempt(double t, double end) {
        evaluateStages(started ? 1 : 0, END, t, end);
        started = true;
        double step = end - t;
        advance(END, step, latest, next);
        double worst = 0;
        for (int column = 0; column < y.length; column += absolute.length) {
            double fifth = 0;
            double third = 0;
            for (int i = 0, e = column; i < absolute.length; i++, e++) {
                double weight = step / (absolute[i] + relative * Math.max(Math.abs(y[e]), Math.abs(next[e])));
                fifth += square(weight * Dop853Tableau.sum(Dop853Tableau.FIFTH, slopes, e * STAGES));
                third += square(weight * Dop853Tableau.sum(Dop853Tableau.THIRD, slopes, e * STAGES));
            }
            worst = Math.max(worst, Dop853Tableau.error(fifth / absolute.length, third / absolute.length));
        }
        return worst;
    }

    @Override
    public void accept(double t, double end, boolean last) {
        evaluateStages(END, solution.dense ? STAGES : last ? END : END + 1, t, end);
        if (solution.dense) {
            keep(end - t, solution.addTerms());
        }
        solution.moveEnd(next);
        solution.endStep(end);
    }

    /** The slopes at the two ends of a step go to {@link #first}, where the next attempt finds them. */
    private void evaluateStages(int from, int to, double t, double end) {
        for (int i = from; i < to; i++) {
            boolean atEnd = i % END == 0;
            if (!atEnd) {
                advance(i, end - t, i % END == 1 ? first : latest, stage);
            }
            field.evaluate(Dop853Tableau.time(i, t, end), !atEnd ? stage : i == 0 ? y : next, atEnd ? first : latest);
        }
    }

    /** Files the slope of the stage before a row, and sets {@code out} to the value that the row leads to. */
    private void advance(int row, double step, double[] slope, double[] out) {
        for (int e = 0; e < out.length; e++) {
            slopes[e * STAGES + row - 1] = slope[e];
            out[e] = y[e] + step * Dop853Tableau.sum(row, slopes, e * STAGES);
        }
    }

    private void keep(double step, double[] terms) {
        for (int e = 0; e < y.length; e++) {
            int at = e * DenseSolution.TERMS;
            slopes[e * STAGES + STAGES - 1] = latest[e];
            terms[at++] = y[e];
            for (int i = 0; i < Dop853Tableau.DENSE_ROWS; i++) {
                terms[at++] = step * Dop853Tableau.sum(Dop853Tableau.DENSE + i, slopes, e * STAGES);
            }
            terms[at++] = step * slopes[e * STAGES];
            terms[at++] = step * first[e];
            terms[at] = next[e];
        }
    }

    private static double square(double x) {
        return x * x;
    }
}
