package org.gramsteer.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C or a termination signal into an interrupt of the command, and gives it a moment to tidy up. */
final class Interruption extends Thread {
    private static final int PATIENCE_SECONDS = 3;

    private final Thread command = Thread.currentThread();
    private final CountDownLatch finished = new CountDownLatch(1);
    private volatile boolean signalled;

    private Interruption() {
        super("gramsteer-interruption");
    }

    /** Begins to watch on behalf of the calling thread. */
    static Interruption ofThisThread() {
        var hook = new Interruption();
        Runtime.getRuntime().addShutdownHook(hook);
        return hook;
    }

    /** Ends the process. After a signal it is already ending, with the signal's status. */
    void exit(int status) {
        finished.countDown();
        if (!signalled) {
            System.exit(status);
        }
    }

    @Override
    public void run() {
        if (finished.getCount() > 0) {
            signalled = true;
            command.interrupt();
            try {
                boolean unused = finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                interrupt();
            }
        }
    }
}
