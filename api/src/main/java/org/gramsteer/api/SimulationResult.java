package org.gramsteer.api;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A problem's motion under a given control, with its cost and its worst violation. Threads may share it. */
public interface SimulationResult {
    /**
     * The relation that is broken most, for its size.
     *
     * @param relation its text
     * @param time when it is broken most
     * @param amount by how much, in its own unit; infinite if it has no value
     * @param relative its violation on the scale of {@link Result#constraintViolation()}, where 1e-6 is allowed
     */
    record WorstViolation(String relation, double time, double amount, double relative) {}

    /** Returns the problem that was integrated. Its final time is fixed, and it has a target, if only a free one. */
    Problem problem();

    /** Returns whether the integration got to the final time. If not, the cost is NaN, and no relation is checked. */
    default boolean completed() {
        return message().isEmpty();
    }

    /** Returns why the integration stopped early, if it did. */
    Optional<String> message();

    /** Returns the state x(t). It is NaN from wherever the integration failed. */
    Curve trajectory();

    /** Returns the inputs that were applied. Limits do not clip them. */
    PiecewisePolynomial control();

    /** Returns the value of the problem's objective. */
    double cost();

    /** Returns ½∫u² dt by input name, in the order of the inputs. */
    Map<String, Double> inputEnergy();

    /** Returns |x(T) − x¹| over the fixed components of the target; infinite if there is no x(T). */
    double endpointError();

    /** Returns the worst of the constraints, limits and end conditions that do not hold, if there is one. */
    Optional<WorstViolation> worstViolation();

    /** Returns the time at which each of the problem's phases ends. */
    List<Double> phaseTimes();

    /** Returns the names that the system defines or solves for. */
    List<String> definitionNames();

    /** Returns their values along the trajectory. */
    Curve definitions();

    /** Returns both sides of each constraint, as {@link Result#constraintSides()} does. */
    Map<String, Curve> constraintSides();

    /** Returns, for people, what there is to say beside the figures. */
    List<String> warnings();

    /** Returns the settings, with the names of the backend and the integrator that ran. */
    Settings settings();
}
