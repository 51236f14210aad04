package org.gramsteer.internal.ode;

import java.util.Arrays;
import org.gramsteer.internal.Vectors;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;

/** A solution whose steps are kept on a backend. */
final class BlockSolution extends DenseSolution {
    private final LinearAlgebraBackend backend;
    private final VectorField field;

    /** With dense output, the blocks of each step, and of the one being added. Neighbours share the value between them. */
    private Block[][] terms = new Block[FIRST_CAPACITY][];

    private int added;
    private Block end;
    private boolean closed;

    BlockSolution(LinearAlgebraBackend backend, VectorField field, Block start, double from, boolean dense) {
        super(from, dense);
        this.backend = backend;
        this.field = field;
        end = backend.allocate(start.rows(), start.columns());
        backend.combine(1, new double[] {1}, new Block[] {start}, end);
    }

    @Override
    OneStepMethod explicitMethod(StepControl control) {
        return new BlockStepper(backend, field, this, control);
    }

    /** Returns a block of the solution's shape, which the caller owns. */
    Block allocate() {
        return backend.allocate(end.rows(), end.columns());
    }

    /** Returns the block in which to put the next term of the step being added. */
    Block addTerm() {
        if (added == 0) {
            terms = steps() < terms.length ? terms : Arrays.copyOf(terms, 2 * steps());
            terms[steps()] = new Block[TERMS];
            terms[steps()][0] = end;
        }
        Block term = allocate();
        terms[steps()][++added] = term;
        return term;
    }

    /** Completes a DOP853 step. It takes over {@code value}, and returns another block in exchange. */
    Block advance(double time, Block value) {
        Block before = moveEnd(value);
        endStep(time);
        return dense ? allocate() : before;
    }

    @Override
    void keepStages(double[] y, double[][] increments) {
        for (int stage = 0; dense && stage < increments.length - 1; stage++) {
            addTerm().write(Vectors.plus(y, 1, increments[stage]));
        }
        if (dense) {
            moveEnd(allocate());
        }
        end.write(Vectors.plus(y, 1, increments[increments.length - 1]));
    }

    /** Returns the block that held the end before. */
    private Block moveEnd(Block value) {
        Block before = end;
        if (dense) {
            terms[steps()][TERMS - 1] = value;
            added = 0;
        }
        end = value;
        return before;
    }

    @Override
    public Block end() {
        return end;
    }

    @Override
    public void at(double t, Block out) {
        int step = stepAt(t);
        if (steps() == 0) {
            backend.combine(1, new double[] {1}, new Block[] {end}, out);
            return;
        }
        double s = share(step, t);
        backend.combine(TERMS, isImplicit(step) ? RadauCoefficients.basis(s) : explicitWeights(s), terms[step], out);
    }

    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        for (int step = 0; dense && step <= steps(); step++) {
            for (int i = step < steps() ? 0 : 1; i <= (step < steps() ? TERMS - 2 : added); i++) {
                terms[step][i].close();
            }
        }
        end.close();
    }
}
