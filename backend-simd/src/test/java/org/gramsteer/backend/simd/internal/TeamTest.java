package org.gramsteer.backend.simd.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The time limit only turns a deadlock into a failure. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TeamTest {
    private final Team team = new Team(2);

    /** Two tasks that both arrive here are running side by side. */
    private final Phaser meeting = new Phaser(2);

    @Test
    void runsEveryTaskOnceWhenNestedAndCalledFromSeveralThreads() {
        var runs = new AtomicIntegerArray(4 * 7 * 3);
        var large = new Team(4);
        IntStream.range(0, 4).parallel().forEach(caller -> {
            for (int round = 0; round < 2000; round++) {
                large.forEach(7, i -> large.forEach(3, j -> runs.incrementAndGet((caller * 7 + i) * 3 + j)));
            }
        });
        for (int i = 0; i < runs.length(); i++) {
            assertEquals(2000, runs.get(i));
        }
    }

    @Test
    void throwsTheFailureOfTheFirstTaskAndCarriesOn() {
        Error[] failures = {new AssertionError(), new StackOverflowError()};
        for (int round = 0; round < 20; round++) {
            Error thrown = assertThrows(
                    Error.class,
                    () -> team.forEach(2, i -> {
                        meeting.arriveAndAwaitAdvance();
                        throw failures[i];
                    }));
            assertSame(failures[0], thrown);
        }
    }

    @Test
    void passesAnInterruptOnAndKeepsIt() {
        Thread caller = Thread.currentThread();
        caller.interrupt();
        assertThrows(
                CancellationException.class,
                () -> team.forEach(2, i -> {
                    meeting.arriveAndAwaitAdvance();
                    if (Thread.currentThread() != caller) {
                        awaitInterrupt();
                    }
                }));
        assertTrue(Thread.interrupted());
        team.forEach(2, i -> {
            meeting.arriveAndAwaitAdvance();
            assertFalse(Thread.currentThread().isInterrupted());
        });
    }

    private static void awaitInterrupt() {
        try {
            new CountDownLatch(1).await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }

    @Test
    void readsTheNumberOfThreads() {
        assertEquals(Runtime.getRuntime().availableProcessors(), Team.threadCount(null));
        assertEquals(3, Team.threadCount("3"));
        for (String bad : new String[] {"0", "-1", "two", "", "1025", "99999999999"}) {
            var refusal = assertThrows(IllegalArgumentException.class, () -> Team.threadCount(bad));
            assertTrue(String.valueOf(refusal.getMessage()).contains(Team.THREADS_PROPERTY));
        }
    }
}
