package org.gramsteer.api;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What is known of an answer beforehand: any of its control, its trajectory, its final time, its unknowns and its phases' ends. It need
 * not obey the equations. A guess is immutable, and serialisable if its curves are.
 */
public final class Guess implements Serializable {
    private static final long serialVersionUID = 1;

    private final @Nullable Curve control;
    private final @Nullable Curve trajectory;
    private final List<Double> endTimes;
    private final Map<String, Double> unknowns;

    private Guess(
            @Nullable Curve control, @Nullable Curve trajectory, List<Double> endTimes, Map<String, Double> unknowns) {
        this.control = control;
        this.trajectory = trajectory;
        this.endTimes = List.copyOf(endTimes);
        this.unknowns = Map.copyOf(unknowns);
    }

    /** Returns the guess that knows nothing. */
    public static Guess none() {
        return new Guess(null, null, List.of(), Map.of());
    }

    /** Returns all of an earlier answer. */
    public static Guess of(Result earlier) {
        return new Guess(
                earlier.controlPieces(),
                earlier.trajectory(),
                earlier.phaseTimes().isEmpty() ? List.of(earlier.endTime()) : earlier.phaseTimes(),
                earlier.unknowns());
    }

    /** Guesses the inputs, as a curve in the time of the problem. */
    public Guess withControl(Curve inputs) {
        return new Guess(inputs, trajectory, endTimes, unknowns);
    }

    /** Guesses the states. A component may be NaN wherever it is not known. */
    public Guess withTrajectory(Curve states) {
        return new Guess(control, states, endTimes, unknowns);
    }

    /** Says when each phase of the guess ends, or its final time alone. */
    public Guess withEndTimes(List<Double> times) {
        return new Guess(control, trajectory, times, unknowns);
    }

    /** Guesses the values of any of the unknowns, by name. */
    public Guess withUnknowns(Map<String, Double> values) {
        return new Guess(control, trajectory, endTimes, values);
    }

    /** Returns the inputs. */
    public Optional<Curve> control() {
        return Optional.ofNullable(control);
    }

    /** Returns the states. A component is NaN wherever it is not guessed, and is then drawn straight between what is known. */
    public Optional<Curve> trajectory() {
        return Optional.ofNullable(trajectory);
    }

    /** Returns when each phase ends, or the final time alone, or nothing. The curves are stretched from that to a horizon that is fixed. */
    public List<Double> endTimes() {
        return endTimes;
    }

    /** Returns the values of any of the unknowns. */
    public Map<String, Double> unknowns() {
        return unknowns;
    }

    /** Returns whether it knows nothing. */
    public boolean isEmpty() {
        return control == null && trajectory == null && endTimes.isEmpty() && unknowns.isEmpty();
    }

    @Override
    public String toString() {
        return new Outline("Guess")
                .add("control", control != null)
                .add("trajectory", trajectory != null)
                .add("endTimes", endTimes)
                .add("unknowns", new TreeMap<>(unknowns))
                .toString();
    }
}
