package org.gramsteer.internal.nlp;

import java.util.List;

/**
 * How a program's variables fall into blocks. A block's last {@code overlap} variables are the next one's first, and the
 * parameters, which follow all blocks, belong to each of them. The first block's first {@code overlap} never move.
 *
 * @param stride how many variables each block adds
 * @param sparse how many of those, from the first on, touch few others. The next block shares none of them
 */
public record BlockChain(int blocks, int overlap, int stride, int parameters, int sparse, List<Tie> ties) {
    /** Makes a chain whose variables all move by themselves. */
    public BlockChain(int blocks, int overlap, int stride, int parameters) {
        this(blocks, overlap, stride, parameters, 0, List.of());
    }
    /** Returns the number of all variables. */
    public int size() {
        return blocks * stride + overlap + parameters;
    }

    /** Returns the number of one block's variables, with the parameters. */
    public int blockSize() {
        return stride + overlap + parameters;
    }

    /** Returns the index among all variables of one that is numbered within a block. */
    public int global(int block, int local) {
        return local + stride * (local < stride + overlap ? block : blocks - 1);
    }

    /** Copies a block's variables out of a vector of all. */
    void gather(int block, double[] all, double[] local) {
        System.arraycopy(all, block * stride, local, 0, stride + overlap);
        System.arraycopy(all, all.length - parameters, local, stride + overlap, parameters);
    }

    /** Copies them back. */
    void scatter(int block, double[] local, double[] all) {
        System.arraycopy(local, 0, all, block * stride, stride + overlap);
        System.arraycopy(local, stride + overlap, all, all.length - parameters, parameters);
    }
}
