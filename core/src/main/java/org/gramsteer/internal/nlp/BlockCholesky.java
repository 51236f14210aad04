package org.gramsteer.internal.nlp;

import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The factors Uᵀ D U of a symmetric matrix that is a sum of dense terms, one for each block of a {@link BlockChain}.
 *
 * <p>Each block is assembled in the {@link Front}, which holds the Schur complement of the one before, and eliminates all but the variables
 * that it shares with the next (Irons 1970). Along a horizon that is a Riccati recursion in square-root-free form (Rao, Wright and Rawlings
 * 1998), so the work is linear in the number of blocks, and the pivots give the inertia. A block's sparse variables go first, while they
 * still touch few others.
 *
 * <p>The variables of a {@link Tie} are summed into one. That is handed on in a place of its own after the parameters, until the last block
 * of its run eliminates it.
 */
public final class BlockCholesky {
    private final BlockChain chain;
    private final int size;
    private final Front front;

    /** The places that are not sparse, in the order of their elimination. */
    private final int[] dense;

    /** The rows of U for those, past the diagonal, one after another in each block. */
    private final double[][] denseRows;

    /** The rows of U for the sparse places, through all blocks. */
    private final CompressedRows sparseRows;

    private final double[][] inversePivots;
    private final double[] local;

    /** What a solve has left of each tie's right-hand side, and then its solution. */
    private final double[] tied;

    /** Makes room for the matrices of a chain. */
    public BlockCholesky(BlockChain chain) {
        this.chain = chain;
        size = chain.blockSize() + chain.ties().size();
        front = new Front(size);
        dense = new int[size - chain.sparse()];
        Arrays.setAll(dense, n -> n < chain.overlap() ? n : n + chain.sparse());
        denseRows = new double[chain.blocks()][];
        inversePivots = new double[chain.blocks()][];
        for (int block = 0; block < denseRows.length; block++) {
            int entries = 0;
            for (int n = 0; n < densePivots(block); n++) {
                entries += size - 1 - dense[n];
            }
            denseRows[block] = new double[entries];
            inversePivots[block] = new double[size];
        }
        sparseRows = new CompressedRows(chain.blocks() * chain.sparse());
        local = new double[size];
        tied = new double[chain.ties().size()];
    }

    /** Returns the matrix to which a block's term is added. */
    public Front front() {
        return front;
    }

    /**
     * Factorises a matrix, and returns whether it is positive definite in the variables that move.
     *
     * @param assembly adds the term of the block that it is given to the front
     */
    public boolean factorize(IntConsumer assembly) {
        front.clear();
        sparseRows.clear();
        for (int block = 0; block < denseRows.length; block++) {
            assembly.accept(block);
            for (int place = 0; block == 0 && place < chain.overlap(); place++) {
                front.isolate(place);
            }
            mergeTies(block);
            if (!front.eliminateSparse(chain.overlap(), chain.sparse(), inversePivots[block], sparseRows)
                    || !front.eliminateDense(dense, densePivots(block), inversePivots[block], denseRows[block])) {
                return false;
            }
            front.moveToStart(chain.stride(), chain.overlap());
        }
        return true;
    }

    /** Overwrites a right-hand side with the solution, which is zero in the variables that never move. */
    public void solve(double[] vector) {
        Arrays.fill(vector, 0, chain.overlap(), 0);
        Arrays.fill(tied, 0);
        for (int block = 0; block < denseRows.length; block++) {
            chain.gather(block, vector, local);
            sumTies(block);
            substituteForward(block);
            System.arraycopy(local, chain.blockSize(), tied, 0, tied.length);
            chain.scatter(block, local, vector);
        }
        for (int block = denseRows.length - 1; block >= 0; block--) {
            chain.gather(block, vector, local);
            System.arraycopy(tied, 0, local, chain.blockSize(), tied.length);
            substituteBackward(block);
            spreadTies(block);
            chain.scatter(block, local, vector);
        }
    }

    private void substituteForward(int block) {
        double[] x = local;
        for (int n = 0; n < chain.sparse(); n++) {
            sparseRows.subtractFrom(block * chain.sparse() + n, x[chain.overlap() + n], x);
        }
        double[] entries = denseRows[block];
        for (int n = 0, at = 0, pivots = densePivots(block); n < pivots; n++) {
            int pivot = dense[n];
            double factor = x[pivot];
            int offset = at - pivot - 1;
            at = offset + x.length;
            if (n + 1 < pivots && dense[n + 1] == pivot + 1) {
                // Two rows at once halve the loads and stores.
                x[pivot + 1] -= factor * entries[offset + pivot + 1];
                double nextFactor = x[pivot + 1];
                int next = at - pivot - 2;
                for (int column = pivot + 2; column < x.length; column++) {
                    x[column] -= factor * entries[offset + column] + nextFactor * entries[next + column];
                }
                at = next + x.length;
                n++;
            } else {
                for (int column = pivot + 1; column < x.length; column++) {
                    x[column] -= factor * entries[offset + column];
                }
            }
        }
    }

    private void substituteBackward(int block) {
        double[] x = local;
        double[] entries = denseRows[block];
        double[] inverse = inversePivots[block];
        for (int n = densePivots(block) - 1, at = entries.length; n >= 0; n--) {
            int pivot = dense[n];
            double sum = x[pivot] * inverse[pivot];
            int offset = at - x.length;
            // The latest unknown comes last, so that the processor can work on several rows at once.
            for (int column = x.length - 1; column > pivot; column--) {
                sum -= entries[offset + column] * x[column];
            }
            x[pivot] = sum;
            at = offset + pivot + 1;
        }
        for (int n = chain.sparse() - 1; n >= 0; n--) {
            int pivot = chain.overlap() + n;
            x[pivot] = x[pivot] * inverse[pivot] - sparseRows.dot(block * chain.sparse() + n, x);
        }
    }

    private int densePivots(int block) {
        return (block == chain.blocks() - 1 ? chain.blockSize() : chain.stride()) - chain.sparse();
    }

    /** Returns the place that stands for all variables of a tie in a block. */
    private int placeOf(int tie, int block) {
        Tie variables = chain.ties().get(tie);
        return variables.lastBlocks().get(block) ? variables.places()[0] : chain.blockSize() + tie;
    }

    /** A variable that has been merged into another keeps a pivot of 1, and touches no other. */
    private void mergeTies(int block) {
        for (int tie = 0; tie < tied.length; tie++) {
            int kept = placeOf(tie, block);
            if (kept != chain.blockSize() + tie) {
                front.merge(chain.blockSize() + tie, kept);
            }
            for (int place : chain.ties().get(tie).places()) {
                if (place != kept) {
                    front.merge(place, kept);
                    front.add(place, place, 1);
                }
            }
        }
    }

    private void sumTies(int block) {
        for (int tie = 0; tie < tied.length; tie++) {
            double sum = tied[tie];
            for (int place : chain.ties().get(tie).places()) {
                sum += local[place];
                local[place] = 0;
            }
            local[chain.blockSize() + tie] = 0;
            local[placeOf(tie, block)] = sum;
        }
    }

    private void spreadTies(int block) {
        for (int tie = 0; tie < tied.length; tie++) {
            tied[tie] = local[placeOf(tie, block)];
            for (int place : chain.ties().get(tie).places()) {
                local[place] = tied[tie];
            }
        }
    }
}
