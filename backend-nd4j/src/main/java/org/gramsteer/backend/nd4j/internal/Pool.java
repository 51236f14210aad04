package org.gramsteer.backend.nd4j.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/** Owns one backend's native memory, and hands out again what was given back. */
final class Pool {
    /** Beyond this many idle doubles, which are 256 MB, storage that is given back is freed at once. */
    private static final long MOST_IDLE = 1L << 25;

    /** How many times the contents of a block have crossed between the host and ND4J. */
    final AtomicLong transfers = new AtomicLong();

    private final Set<Storage> owned = new HashSet<>();
    private final Map<Integer, Deque<Storage>> idleByLength = new HashMap<>();
    private long idle;

    synchronized Nd4jBlock allocate(int rows, int columns) {
        if (rows < 0 || columns < 0 || (long) rows * columns > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("a block cannot be " + rows + " by " + columns);
        }
        Storage storage = idle(rows * columns).poll();
        if (storage == null) {
            storage = new Storage(rows * columns);
            owned.add(storage);
        } else {
            idle -= storage.length;
        }
        return new Nd4jBlock(this, storage, rows, columns);
    }

    synchronized void giveBack(Storage storage) {
        if (!owned.contains(storage)) {
            return;
        }
        if (idle + storage.length > MOST_IDLE) {
            owned.remove(storage);
            storage.free();
        } else {
            idle += storage.length;
            idle(storage.length).push(storage);
        }
    }

    /** Frees all storage, in use or not. */
    synchronized void close() {
        owned.forEach(Storage::free);
        owned.clear();
        idleByLength.clear();
        idle = 0;
    }

    private Deque<Storage> idle(int length) {
        return idleByLength.computeIfAbsent(length, unused -> new ArrayDeque<>());
    }
}
