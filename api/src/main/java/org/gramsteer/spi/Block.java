package org.gramsteer.spi;

/**
 * A matrix of doubles that a {@link LinearAlgebraBackend} owns, perhaps on a device. Its columns are usually states.
 *
 * <p>Several threads may read a block at once, and may write to different columns of it.
 */
public interface Block extends AutoCloseable {
    /** Returns the number of rows. */
    int rows();

    /** Returns the number of columns. */
    int columns();

    /**
     * Returns {@code count} columns, starting at {@code first}, as a block that shares their storage. A view is cheap,
     * needs no closing, and lives as long as this block.
     */
    Block view(int first, int count);

    /** Sets every entry to {@code value}. */
    void fill(double value);

    /** Copies {@code rows() * columns()} values from the host, column after column. */
    void write(double[] values);

    /** Returns a copy of the entries on the host, column after column. */
    double[] read();

    /**
     * Gives the storage back to the backend, on any thread. The block must not be used or closed again. Closing a view
     * does nothing.
     */
    @Override
    void close();
}
