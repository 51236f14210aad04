package org.gramsteer.internal.nlp;

import java.util.Arrays;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.formula.Sparsity;

/** The Jacobian J of a program's constraints. Each row lies within one block, and numbers its columns there. */
public final class SparseJacobian {
    /** The rows of the intervals, and then those of single times. */
    private static final int PASSES = 2;

    private final BlockChain chain;
    private final CompressedRows rows;

    /** The rows come in passes along the chain. For each pass, the first row of each block and the one after its last. */
    private final int[][] firstRows;

    private final int[][] endRows;
    /** For each row, the later one that is its negative and has no entries of its own, or 0. */
    private final int[] opposites;

    private final double[] local;
    private int pass;
    private int latestBlock = -1;

    /** Makes room for this many rows. */
    public SparseJacobian(BlockChain chain, int rows) {
        this.chain = chain;
        this.rows = new CompressedRows(rows);
        firstRows = new int[PASSES][chain.blocks()];
        endRows = new int[PASSES][chain.blocks()];
        opposites = new int[rows];
        local = new double[chain.blockSize()];
    }

    /** Forgets all rows. */
    public void clear() {
        rows.clear();
        pass = 0;
        latestBlock = -1;
    }

    /** Adds a row with an entry for each variable of a block. The blocks come in order, and may do so a second time. */
    public void addRow(int block, double[] entries) {
        append(entries);
        noteRows(block, 1);
    }

    /** Adds several rows, whose pattern has ascending columns. */
    public void addRows(int block, Sparsity pattern, double[] entries) {
        int[] starts = pattern.starts();
        int[] columns = pattern.columns();
        rows.reserve(columns.length);
        for (int row = 1; row < starts.length; row++) {
            for (int at = starts[row - 1]; at < starts[row]; at++) {
                rows.append(columns[at], entries[at]);
            }
            rows.endRow();
        }
        noteRows(block, pattern.rows());
    }

    /** Says that a row without entries is always the negative of an earlier one in its block, as a lower limit's is of the upper's. */
    public void setOpposite(int row, int earlier) {
        opposites[earlier] = row;
    }

    /** Replaces the latest rows, which lie in one block, by a square matrix times them. */
    public void combineLastRows(double[][] matrix) {
        int first = rows.rows() - matrix.length;
        double[][] combined = Vectors.zeros(matrix.length, local.length);
        for (int row = 0; row < matrix.length; row++) {
            for (int old = 0; old < matrix.length; old++) {
                rows.subtractFrom(first + old, -matrix[row][old], combined[row]);
            }
        }
        rows.keep(first);
        Arrays.stream(combined).forEach(this::append);
    }

    /** Sets {@code out} to J v. */
    public void multiply(double[] v, double[] out) {
        for (int block = 0; block < chain.blocks(); block++) {
            chain.gather(block, v, local);
            for (int p = 0; p <= pass; p++) {
                for (int row = endRows[p][block] - 1; row >= firstRows[p][block]; row--) {
                    out[row] = rows.dot(row, local);
                    if (opposites[row] > 0) {
                        out[opposites[row]] = -out[row];
                    }
                }
            }
        }
    }

    /** Subtracts Jᵀy from {@code out}. */
    public void subtractTransposed(double[] y, double[] out) {
        for (int block = 0; block < chain.blocks(); block++) {
            chain.gather(block, out, local);
            for (int p = 0; p <= pass; p++) {
                for (int row = firstRows[p][block]; row < endRows[p][block]; row++) {
                    rows.subtractFrom(row, opposites[row] > 0 ? y[row] - y[opposites[row]] : y[row], local);
                }
            }
            chain.scatter(block, local, out);
        }
    }

    /** Adds one block's part of Jᵀ diag(weights) J. */
    public void addNormalMatrix(int block, double[] weights, Front matrix) {
        for (int p = 0; p <= pass; p++) {
            for (int row = firstRows[p][block]; row < endRows[p][block]; row++) {
                matrix.addOuterProduct(
                        opposites[row] > 0 ? weights[row] + weights[opposites[row]] : weights[row], rows, row);
            }
        }
    }

    private void append(double[] entries) {
        rows.reserve(entries.length);
        for (int column = 0; column < entries.length; column++) {
            rows.append(column, entries[column]);
        }
        rows.endRow();
    }

    private void noteRows(int block, int count) {
        if (block != latestBlock) {
            pass += block < latestBlock ? 1 : 0;
            firstRows[pass][block] = rows.rows() - count;
            latestBlock = block;
        }
        endRows[pass][block] = rows.rows();
    }
}
