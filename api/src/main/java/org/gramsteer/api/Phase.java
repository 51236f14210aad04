package org.gramsteer.api;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One part of a {@link Problem}'s horizon, with what is different during it. It is immutable: each step returns a changed copy.
 *
 * <pre>{@code
 * Phase.named("first stage").withDuration(0, 30).withEndCondition("m == 0.5").withReset("m", "m - 0.1")
 * }</pre>
 */
public final class Phase implements Serializable {
    private static final long serialVersionUID = 1;

    /** What messages call it. */
    private final String name;

    /** The least duration. */
    private double minDuration;

    /** The greatest duration. */
    private double maxDuration = Double.POSITIVE_INFINITY;

    /** The formulas that replace the system's parameters. */
    private Map<String, String> parameters = Map.of();

    /** The formulas that replace the system's rates. */
    private Map<String, String> equations = Map.of();

    /** The limits that replace the problem's. */
    private Map<String, Limits> limits = Map.of();

    /** The formula that replaces the problem's running cost. */
    private @Nullable String runningCost;

    /** The relations that hold during it. */
    private List<String> constraints = List.of();

    /** The relations that hold at its end. */
    private List<String> endConditions = List.of();

    /** The states' values after it. */
    private Map<String, String> resets = Map.of();

    private Phase(String name) {
        this.name = name;
    }

    /** Begins a phase of any duration, in which nothing is different. Messages and the report use its name, or its number if that is empty. */
    public static Phase named(String name) {
        return new Phase(name);
    }

    /** Keeps its duration between two numbers, which may be equal. The second may be infinite. */
    public Phase withDuration(double least, double most) {
        if (!(least >= 0 && least <= most && Double.isFinite(least))) {
            throw new BadInputException(
                    "a duration cannot be negative, nor its 'min' above its 'max', but this one is from " + least
                            + " to " + most);
        }
        return with(phase -> {
            phase.minDuration = least;
            phase.maxDuration = most;
        });
    }

    /** Gives a parameter of the system another value during the phase, by a constant formula. */
    public Phase withParameter(String parameter, String formula) {
        return with(phase -> phase.parameters = ProblemParts.plus(parameters, parameter, formula));
    }

    /** Gives a state another rate during the phase. */
    public Phase withEquation(String state, String rate) {
        return with(phase -> phase.equations = ProblemParts.plus(equations, state, rate));
    }

    /** Replaces the problem's limits of an input or a state during the phase. */
    public Phase withLimits(String variable, Limits range) {
        return with(phase -> phase.limits = ProblemParts.plus(limits, variable, range));
    }

    /** Replaces the problem's formula for the running cost during the phase. The weights of the inputs and the states stay. */
    public Phase withRunningCost(String formula) {
        return with(phase -> phase.runningCost = formula);
    }

    /** Adds a relation that holds during the phase, beside the problem's own. */
    public Phase withConstraint(String relation) {
        return with(phase -> phase.constraints = ProblemParts.plusRelation(constraints, relation, "constraints"));
    }

    /** Adds a relation that holds at the phase's end, before its resets. */
    public Phase withEndCondition(String relation) {
        return with(phase -> phase.endConditions = ProblemParts.plusRelation(endConditions, relation, "end"));
    }

    /** Gives a state a new value as the phase ends, by a formula in the states before any of its resets. */
    public Phase withReset(String state, String formula) {
        return with(phase -> phase.resets = ProblemParts.plus(resets, state, formula));
    }

    /** Returns its name, which may be empty. */
    public String name() {
        return name;
    }

    /** Returns the least duration, which is 0 by default. */
    public double minDuration() {
        return minDuration;
    }

    /** Returns the greatest duration, which is infinite by default. */
    public double maxDuration() {
        return maxDuration;
    }

    /** Returns the formulas that replace the system's parameters. */
    public Map<String, String> parameters() {
        return parameters;
    }

    /** Returns the formulas that replace the system's rates, by state. */
    public Map<String, String> equations() {
        return equations;
    }

    /** Returns the limits that replace the problem's. */
    public Map<String, Limits> limits() {
        return limits;
    }

    /** Returns the formula that replaces the problem's running cost, if there is one. */
    public Optional<String> runningCost() {
        return Optional.ofNullable(runningCost);
    }

    /** Returns the relations that hold during it. */
    public List<String> constraints() {
        return constraints;
    }

    /** Returns the relations that hold at its end. */
    public List<String> endConditions() {
        return endConditions;
    }

    /** Returns the formulas of the states' new values, by state. */
    public Map<String, String> resets() {
        return resets;
    }

    @Override
    public String toString() {
        return new Outline("Phase")
                .add("name", name)
                .add("minDuration", minDuration, 0.0)
                .add("maxDuration", maxDuration, Double.POSITIVE_INFINITY)
                .add("parameters", parameters)
                .add("equations", equations)
                .add("limits", limits)
                .add("runningCost", runningCost)
                .add("constraints", constraints)
                .add("endConditions", endConditions)
                .add("resets", resets)
                .toString();
    }

    private Phase with(Consumer<Phase> change) {
        var copy = new Phase(name);
        copy.minDuration = minDuration;
        copy.maxDuration = maxDuration;
        copy.parameters = parameters;
        copy.equations = equations;
        copy.limits = limits;
        copy.runningCost = runningCost;
        copy.constraints = constraints;
        copy.endConditions = endConditions;
        copy.resets = resets;
        change.accept(copy);
        return copy;
    }
}
