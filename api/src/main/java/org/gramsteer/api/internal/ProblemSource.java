package org.gramsteer.api.internal;

import java.util.Set;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Sensitivities;

/**
 * What a problem was read from, where a parameter may also stand in a horizon, an end, a limit or a weight. A {@link Problem} holds those as
 * plain numbers, so {@link Sensitivities} ask its source how they change. Threads may share it.
 */
public interface ProblemSource {
    /** Returns the names of the system's parameters that the user wrote as such. */
    Set<String> parameters();

    /** Returns those of them, and the matrices, from which any number of the problem was computed, and {@code tf} if one was from a fixed final time. */
    Set<String> parametersInNumbers();

    /**
     * Returns the problem as it reads with another value of a parameter, or of that {@code tf}.
     *
     * @throws BadInputException if it cannot have that value
     */
    Problem read(String parameter, double value);
}
