package org.gramsteer.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The outcome of a solve: a control that reaches the target, or else the best attempt and why it fell short. It holds
 * nothing of the backend, and threads may share it.
 */
public interface Result {
    /**
     * Returns whether a fresh integration of the control brought every fixed component within the tolerance, and kept
     * every relation: to 1e-6 of its larger side, or to what that tolerance explains. With {@link #feedback()}, that integration is of the closed loop.
     */
    boolean reached();

    /** Returns why the target was not reached, or nothing if it was. */
    Optional<Cause> cause();

    /** Returns, for people, what went wrong and what to try, or a warning about a target that was reached. */
    Optional<String> message();

    /** Returns whether the stopping rule was met. If not, a control that reaches the target may not be the cheapest. */
    boolean converged();

    /** Returns the control u(t), within the horizon. As a guess or in a simulation, it stands for its {@link #controlPieces()}. */
    Curve control();

    /** Returns the same control as exact pieces, which tile the horizon and need no clipping. They are made on demand. */
    default PiecewisePolynomial controlPieces() {
        throw new UnsupportedOperationException("this result does not keep its control as pieces");
    }

    /** Returns the regulator along the answer, if the problem asks for one and its Riccati equation has a solution. */
    default Optional<FeedbackLaw> feedback() {
        return Optional.empty();
    }

    /** Returns T, at which the control and the trajectory end. */
    default double endTime() {
        return problem().endTime();
    }

    /** Returns the value that was chosen for each of the problem's unknowns, by name. */
    default Map<String, Double> unknowns() {
        return Map.of();
    }

    /** Returns the time at which each of the problem's phases ends. */
    default List<Double> phaseTimes() {
        return List.of();
    }

    /** Returns the times between t₀ and T, ascending, at which a relation or the final cost reads a state. */
    default List<Double> waypointTimes() {
        return List.of();
    }

    /** Returns the names that the system defines or solves for. */
    default List<String> definitionNames() {
        return List.of();
    }

    /** Returns their values along the trajectory. */
    default Curve definitions() {
        return t -> new double[0];
    }

    /**
     * Returns the problem with its start, its unknowns, its phases' durations and T fixed where this result has them. That is the one to
     * simulate the control in.
     */
    default Problem fixedProblem() {
        Problem stated = problem();
        double from = stated.startTime();
        Problem fixed = stated.from(trajectory().at(from)).freeAtStart().between(from, endTime());
        for (Map.Entry<String, Double> unknown : unknowns().entrySet()) {
            fixed = fixed.withUnknown(unknown.getKey(), unknown.getValue(), unknown.getValue());
        }
        List<Phase> phases = new ArrayList<>();
        for (double to : phaseTimes()) {
            phases.add(stated.phases().get(phases.size()).withDuration(to - from, to - from));
            from = to;
        }
        return fixed.withPhases(phases);
    }

    /** Returns the state x(t) under the control. It is NaN from wherever the integration failed. */
    Curve trajectory();

    /** Returns |x(T) − x¹| over the fixed components, from that fresh integration; infinite if it failed. */
    double endpointError();

    /** Returns the worst violation of a constraint, a state's limit or an end condition, on a scale where 1e-6 is allowed. */
    default double constraintViolation() {
        return 0;
    }

    /**
     * Returns the left and the right side of each of the problem's constraints along the trajectory, by the text of the
     * relation. A chain counts as one relation for each of its signs.
     */
    default Map<String, Curve> constraintSides() {
        return Map.of();
    }

    /** Returns ½∫|u|² dt. */
    double energy();

    /** Returns √∫|u|² dt. */
    default double controlNorm() {
        return Math.sqrt(2 * energy());
    }

    /** Returns the energy by input name, in the order of the inputs. */
    Map<String, Double> inputEnergy();

    /** Returns the value of the objective, which is the energy unless the problem has costs of its own. */
    double cost();

    /** Returns which conditions for a minimum are known to hold. */
    default Optimality optimality() {
        return Optimality.FEASIBLE;
    }

    /** Returns the derivatives of the least cost, if {@link Settings#sensitivities()} asked for them. */
    default Optional<Sensitivities> sensitivities() {
        return Optional.empty();
    }

    /** Returns, for people, what the solve has to say beside its answer. */
    default List<String> warnings() {
        return List.of();
    }

    /** Returns the general map's certificate ½yᵀλ, which equals the energy at its fixed point. */
    OptionalDouble certificate();

    /** Returns the iterates of the attempt that gave this control, from its first guess on. */
    List<Iterate> history();

    /** Returns the number of steps in the history. */
    default int iterations() {
        return history().size() - 1;
    }

    /** Returns how the solve came to this control. */
    Route route();

    /** Returns the distinct answers that reached the target, the cheapest first. A cheaper one may still exist. */
    List<LocalMinimum> localMinima();

    /** Returns the wall-clock time of the solve. */
    double seconds();

    /** Returns the problem that was solved. */
    Problem problem();

    /** Returns the settings, with the names of the backend and the integrator that really ran. */
    Settings settings();
}
