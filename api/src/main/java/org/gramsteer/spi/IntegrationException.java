package org.gramsteer.spi;

/** An integration could not reach the end of its span. */
public final class IntegrationException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** How far the integration came. */
    private final double time;

    /** Says why the integration stopped, and at what time. */
    public IntegrationException(String message, double time) {
        super(message);
        this.time = time;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }

    /** Returns how far the integration came. */
    public double time() {
        return time;
    }
}
