package org.gramsteer.internal.sweep;

import org.gramsteer.spi.Block;

/** A split of {@code columns} columns into {@code count} nearly equal runs. */
public record Chunks(int columns, int count) {
    /** Returns the fewest runs that are no wider than {@code widest}. */
    public static Chunks of(int columns, int widest) {
        return new Chunks(columns, columns == 0 ? 0 : (columns - 1) / Math.max(1, widest) + 1);
    }

    /** Returns a run's first column. */
    public int first(int chunk) {
        return (int) ((long) chunk * columns / count);
    }

    /** Returns a run's number of columns. */
    public int width(int chunk) {
        return first(chunk + 1) - first(chunk);
    }

    /** Returns a run of a block's columns. */
    public Block view(Block block, int chunk) {
        return block.view(first(chunk), width(chunk));
    }
}
