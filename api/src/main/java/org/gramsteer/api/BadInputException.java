package org.gramsteer.api;

import java.util.List;

/** A problem, a setting or a file cannot be used. The message is written for the person who gave it. */
public final class BadInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** The keys of a problem file that lead to the fault. */
    private final String[] keys;

    /**
     * Says what is wrong.
     *
     * @param keys the keys of a problem file that lead to the value at fault, if any do
     */
    public BadInputException(String message, String... keys) {
        super(message);
        this.keys = keys.clone();
    }

    /** Returns the keys of a problem file that lead to the value at fault, such as {@code [system, equations, v]}. */
    public List<String> keys() {
        return List.of(keys);
    }
}
