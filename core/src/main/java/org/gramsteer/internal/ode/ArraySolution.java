package org.gramsteer.internal.ode;

import java.util.Arrays;
import org.gramsteer.internal.Vectors;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.StepControl;

/** The solution of an {@link ArrayField}, whose steps are kept on the host. */
public final class ArraySolution extends DenseSolution {
    /** The value at the end. Each step changes it in place. */
    final double[] last;

    private final ArrayField field;
    private final Block end;

    /** With dense output, the terms of each step: all those of one entry, and then those of the next. */
    private double[][] terms = new double[FIRST_CAPACITY][];

    private boolean closed;

    ArraySolution(LinearAlgebraBackend backend, ArrayField field, Block start, double from, boolean dense) {
        super(from, dense);
        this.field = field;
        last = start.read();
        end = backend.upload(start.rows(), start.columns(), last);
    }

    @Override
    OneStepMethod explicitMethod(StepControl control) {
        return new ArrayStepper(field, this, control);
    }

    /** Returns the array in which to put the terms of the step being added. */
    double[] addTerms() {
        terms = steps() < terms.length ? terms : Arrays.copyOf(terms, 2 * steps());
        terms[steps()] = new double[TERMS * last.length];
        return terms[steps()];
    }

    void moveEnd(double[] value) {
        System.arraycopy(value, 0, last, 0, last.length);
        end.write(last);
    }

    @Override
    void keepStages(double[] y, double[][] increments) {
        if (dense) {
            Arrays.setAll(
                    addTerms(), at -> y[at / TERMS] + (at % TERMS == 0 ? 0 : increments[at % TERMS - 1][at / TERMS]));
        }
        moveEnd(Vectors.plus(y, 1, increments[increments.length - 1]));
    }

    @Override
    public Block end() {
        return end;
    }

    @Override
    public void at(double t, Block out) {
        double[] value = new double[last.length];
        at(t, value, 0);
        out.write(value);
    }

    /** Puts the value at a time into an array, from an index on. */
    public void at(double t, double[] out, int first) {
        int step = stepAt(t);
        if (steps() == 0) {
            System.arraycopy(last, 0, out, first, last.length);
        } else if (isImplicit(step)) {
            double[] weights = RadauCoefficients.basis(share(step, t));
            for (int i = 0; i < last.length; i++) {
                out[first + i] = sum(weights, terms[step], i * TERMS);
            }
        } else {
            // Apart from the other branch, these weights stay in registers.
            double[] weights = explicitWeights(share(step, t));
            for (int i = 0; i < last.length; i++) {
                out[first + i] = sum(weights, terms[step], i * TERMS);
            }
        }
    }

    private static double sum(double[] w, double[] terms, int at) {
        double inner = (w[1] * terms[at + 1] + w[2] * terms[at + 2])
                + (w[3] * terms[at + 3] + w[4] * terms[at + 4])
                + (w[5] * terms[at + 5] + w[6] * terms[at + 6]);
        return inner + (w[0] * terms[at] + w[7] * terms[at + 7]);
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            end.close();
        }
    }
}
