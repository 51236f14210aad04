package org.gramsteer.backend.simd.internal;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Daemon threads that join a caller in a loop of tasks, one loop at a time.
 *
 * <p>The caller starts on the tasks at once and never waits for a worker to wake, so a short loop loses little. Workers
 * spin for a moment before they sleep, since loops come in quick succession, and end after a long rest. A nested loop
 * runs on its caller alone, and so do all loops while several threads are calling: those have taken the cores.
 */
final class Team {
    /** The system property that sets the number of threads, the caller's included. */
    static final String THREADS_PROPERTY = "gramsteer.threads";

    /** Runs every loop on its caller. */
    static final Team ALONE = new Team(1);

    private static final int MAX_THREADS = 1024;
    private static final long SPIN_NANOS = 50_000;
    private static final long CROWD_NANOS = 20_000_000;
    private static final long RETIRE_NANOS = 5_000_000_000L;

    private static volatile @Nullable Team shared;

    private final @Nullable Thread[] workers;
    private final AtomicReference<@Nullable Loop> current = new AtomicReference<>();

    // Races on these three can only cost time.
    private volatile long lastCaller;
    private volatile long lastCall = System.nanoTime() - CROWD_NANOS;
    private volatile long crowdedUntil = lastCall;

    Team(int threads) {
        workers = new Thread[threads - 1];
    }

    /** Returns the team of this process. */
    static synchronized Team shared() {
        Team team = shared;
        if (team == null) {
            team = new Team(threadCount(System.getProperty(THREADS_PROPERTY)));
            shared = team;
        }
        return team;
    }

    static int threadCount(@Nullable String setting) {
        if (setting == null) {
            return Runtime.getRuntime().availableProcessors();
        }
        int threads = setting.matches("[0-9]{1,4}") ? Integer.parseInt(setting) : 0;
        if (threads < 1 || threads > MAX_THREADS) {
            throw new IllegalArgumentException("the system property " + THREADS_PROPERTY
                    + " must be a whole number from 1 to " + MAX_THREADS + ", not '" + setting + "'");
        }
        return threads;
    }

    /** Returns the number of threads, the caller's included. */
    int threads() {
        return workers.length + 1;
    }

    /** Keeps the contract of {@link org.gramsteer.spi.LinearAlgebraBackend#forEach}. */
    void forEach(int count, IntConsumer task) {
        if (count > 1 && workers.length > 0 && current.get() == null && !crowded()) {
            var loop = new Loop(count, task);
            if (current.compareAndSet(null, loop)) {
                lead(loop);
                return;
            }
        }
        for (int i = 0; i < count; i++) {
            task.accept(i);
        }
    }

    /** Work on the items from {@code first} up to {@code end}. */
    interface RangeTask {
        void run(int first, int end);
    }

    /** Cuts items into a run for each thread, of at least {@code fewest}. The result must not depend on where. */
    void forRanges(int items, int fewest, RangeTask task) {
        int count = Math.max(1, Math.min(threads(), items / fewest));
        forEach(count, i -> task.run((int) ((long) items * i / count), (int) ((long) items * (i + 1) / count)));
    }

    /** Notes this call, and returns whether two threads have lately called in turn. */
    @SuppressWarnings("deprecation") // Thread.threadId needs Java 19.
    private boolean crowded() {
        long caller = Thread.currentThread().getId();
        long now = System.nanoTime();
        if (caller != lastCaller && now - lastCall < CROWD_NANOS) {
            crowdedUntil = now + CROWD_NANOS;
        }
        lastCaller = caller;
        lastCall = now;
        return now - crowdedUntil < 0;
    }

    private void lead(Loop loop) {
        try {
            wake(Math.min(workers.length, loop.count - 1));
            loop.work();
            await(loop);
        } finally {
            current.set(null);
        }
        loop.rethrow();
    }

    private void wake(int count) {
        for (int i = 0; i < count; i++) {
            Thread worker = workers[i];
            if (worker != null && worker.isAlive()) {
                LockSupport.unpark(worker);
            } else {
                worker = new Thread(null, this::serve, "gramsteer-simd-".concat(Integer.toString(i + 1)), 0, false);
                worker.setDaemon(true);
                worker.start();
                workers[i] = worker;
            }
        }
    }

    /** Waits for the tasks that workers took, and passes an interrupt on to them so that they can stop early. */
    private void await(Loop loop) {
        boolean interrupted = false;
        long start = System.nanoTime();
        while (loop.unfinished.get() > 0) {
            if (Thread.interrupted()) {
                interrupted = true;
                for (Thread worker : workers) {
                    if (worker != null) {
                        worker.interrupt();
                    }
                }
            }
            pause(start);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void serve() {
        long idleSince = System.nanoTime();
        while (System.nanoTime() - idleSince < RETIRE_NANOS) {
            if (join()) {
                idleSince = System.nanoTime();
            } else {
                pause(idleSince);
            }
        }
    }

    /** Works on the current loop, and returns whether it had tasks left. */
    private boolean join() {
        Loop loop = current.get();
        // An interrupt from before this point was meant for tasks that have ended.
        Thread.interrupted();
        if (loop == null || loop.next.get() >= loop.count) {
            return false;
        }
        Thread.currentThread().setContextClassLoader(loop.caller.getContextClassLoader());
        loop.work();
        LockSupport.unpark(loop.caller);
        return true;
    }

    private static void pause(long waitingSince) {
        if (System.nanoTime() - waitingSince < SPIN_NANOS) {
            Thread.onSpinWait();
        } else {
            LockSupport.parkNanos(RETIRE_NANOS);
        }
    }

    /** Tasks are taken in order, so all those before a failed one have started, and the first failure is certain. */
    private static final class Loop {
        final Thread caller = Thread.currentThread();
        final AtomicInteger next = new AtomicInteger();
        final AtomicInteger unfinished;
        final int count;
        private final IntConsumer task;
        private volatile int firstFailed = Integer.MAX_VALUE;
        private volatile @Nullable Throwable failure;

        Loop(int count, IntConsumer task) {
            this.count = count;
            this.task = task;
            unfinished = new AtomicInteger(count);
        }

        void work() {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                try {
                    if (i < firstFailed) {
                        task.accept(i);
                    }
                } catch (Throwable thrown) {
                    fail(i, thrown);
                }
                unfinished.decrementAndGet();
            }
        }

        private synchronized void fail(int index, Throwable thrown) {
            if (index < firstFailed) {
                firstFailed = index;
                failure = thrown;
            }
        }

        /** Throws the first failure as it is, whatever its type. */
        @SuppressWarnings("unchecked")
        <T extends Throwable> void rethrow() throws T {
            Throwable thrown = failure;
            if (thrown != null) {
                throw (T) thrown;
            }
        }
    }
}
