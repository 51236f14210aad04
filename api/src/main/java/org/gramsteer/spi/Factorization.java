package org.gramsteer.spi;

/** A factorised square matrix A. Threads may share it. */
public interface Factorization extends AutoCloseable {
    /** Solves A {@code out} = {@code right}, for every column. */
    void solve(Block right, Block out);

    /** Releases the factors. */
    @Override
    default void close() {}
}
