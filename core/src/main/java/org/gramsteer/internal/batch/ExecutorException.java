package org.gramsteer.internal.batch;

/** An executor could not start or go on, through no fault of the batch. The message is written for people. */
public final class ExecutorException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    /** Says what went wrong. */
    public ExecutorException(String message, Throwable cause) {
        super(message, cause);
    }
}
