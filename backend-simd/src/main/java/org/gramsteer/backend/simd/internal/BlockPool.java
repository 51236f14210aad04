package org.gramsteer.backend.simd.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Hands out closed blocks again. Each thread keeps those that it closed itself, so nothing is locked, and a block is
 * usually still in the cache of the core that takes it.
 */
final class BlockPool {
    private static final int MAX_SHAPES = 32;

    /** The most that one thread keeps, in doubles: 16 MB. */
    private static final long MAX_SIZE = 1 << 21;

    /** Of tall blocks it may keep this many columns all the same, which a trajectory and its costate take and give back. */
    private static final long MAX_TALL_COLUMNS = 200;

    // A ThreadLocal would keep the blocks of other threads after the pool is closed.
    private final Map<Thread, Shelf> shelves = new ConcurrentHashMap<>();
    private final Thread creator = Thread.currentThread();
    private volatile @Nullable Shelf creatorShelf = new Shelf();

    ColumnBlock take(int rows, int columns) {
        Shelf shelf = shelf();
        ColumnBlock block = shelf == null ? null : shelf.pop(rows, columns);
        return block != null ? block : create(rows, columns);
    }

    void give(ColumnBlock block) {
        Shelf shelf = shelf();
        if (shelf != null) {
            shelf.push(block);
        }
    }

    /** Lets go of every block, and keeps none from now on. */
    void close() {
        creatorShelf = null;
        shelves.clear();
    }

    private ColumnBlock create(int rows, int columns) {
        if (rows < 0 || columns < 0) {
            throw new IllegalArgumentException("a block cannot be " + rows + " by " + columns);
        }
        return new ColumnBlock(rows, ColumnArrays.zeros(rows, columns), this);
    }

    /** Returns the calling thread's shelf, or null if the pool is closed. */
    private @Nullable Shelf shelf() {
        Shelf first = creatorShelf;
        Thread thread = Thread.currentThread();
        if (first == null || thread == creator) {
            return first;
        }
        Shelf shelf = shelves.get(thread);
        return shelf != null ? shelf : addShelf(thread);
    }

    private Shelf addShelf(Thread thread) {
        shelves.keySet().removeIf(other -> !other.isAlive());
        var shelf = new Shelf();
        shelves.put(thread, shelf);
        return shelf;
    }

    /** One thread's blocks, in a stack for each shape. When it is full it starts afresh, which drops stale shapes. */
    private static final class Shelf {
        private final long[] shapes = new long[MAX_SHAPES];
        private final @Nullable ColumnBlock[] tops = new ColumnBlock[MAX_SHAPES];
        private int shapeCount;
        private long size;
        private int tallest;

        @Nullable
        ColumnBlock pop(int rows, int columns) {
            int stack = find(shape(rows, columns));
            ColumnBlock block = stack < shapeCount ? tops[stack] : null;
            if (block != null) {
                tops[stack] = block.next;
                block.next = null;
                block.closed = false;
                size -= sizeOf(block);
            }
            return block;
        }

        void push(ColumnBlock block) {
            tallest = Math.max(tallest, block.rows());
            long limit = Math.max(MAX_SIZE, MAX_TALL_COLUMNS * tallest);
            if (sizeOf(block) > limit) {
                return;
            }
            long shape = shape(block.rows(), block.columns());
            int stack = find(shape);
            if (stack == MAX_SHAPES || size + sizeOf(block) > limit) {
                Arrays.fill(tops, null);
                shapeCount = 0;
                size = 0;
                stack = 0;
            }
            if (stack == shapeCount) {
                shapes[shapeCount++] = shape;
            }
            block.next = tops[stack];
            tops[stack] = block;
            size += sizeOf(block);
        }

        private int find(long shape) {
            int stack = 0;
            while (stack < shapeCount && shapes[stack] != shape) {
                stack++;
            }
            return stack;
        }

        private static long shape(int rows, int columns) {
            return (long) rows << 32 | Integer.toUnsignedLong(columns);
        }

        /** Counts the headers of the arrays and of the block too, which outweigh a tiny block's entries. */
        private static long sizeOf(ColumnBlock block) {
            return (block.rows() + 3L) * block.columns() + 6;
        }
    }
}
