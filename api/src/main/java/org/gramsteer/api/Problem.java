package org.gramsteer.api;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.gramsteer.api.internal.ProblemSources;
import org.gramsteer.spi.ControlAffineSystem;
import org.jspecify.annotations.Nullable;

/**
 * A transfer to make: steer a system from x⁰ at t₀ to x¹ at T, within limits and constraints, at the least
 *
 * <pre>
 * ∫ ½ Σ rᵢuᵢ² + ½ Σ qⱼ(xⱼ − zⱼ)² + running(t, x, u) dt + ½ Σ mⱼ(xⱼ(T) − x¹ⱼ)² + final(T, x(T)).
 * </pre>
 *
 * <pre>{@code
 * Problem.of(system).from(0, 0).to(Math.PI, 0).within(6)
 * }</pre>
 *
 * <p>A problem is immutable: each step returns a changed copy, or throws a {@link BadInputException}. Formulas are read,
 * and refused, when it is solved. Wherever a vector is asked for, one number stands for all its components. A problem is
 * serialisable if its system is, for passing it between processes of one version.
 */
public final class Problem implements Serializable {
    private static final long serialVersionUID = 1;

    /** Each unknown widens every block of the solver's matrix, as an input does. */
    private static final int MAX_UNKNOWNS = 50;

    /** Each step, and each phase, takes at least one interval of a mesh, which has room for 2,000. */
    private static final int MAX_STEPS = 1000;

    private static final int MAX_PHASES = 50;

    static {
        ProblemSources.register(new SourceLink.LinkAccessor());
    }

    /** The values, which never change once they are here. */
    final ProblemParts parts;

    Problem(ProblemParts parts) {
        this.parts = parts;
    }

    /** Begins a problem, which still needs {@link #from}, a horizon, and something to reach or to minimise. */
    public static Problem of(ControlAffineSystem system) {
        if (system.states().isEmpty()) {
            throw new BadInputException("a system needs at least one state", "system");
        }
        return new Problem(new ProblemParts(system));
    }

    /** Sets the start x⁰. */
    public Problem from(double... start) {
        return with(p -> p.start = Components.FINITE.of(start, states(), "from"));
    }

    /** Sets the target x¹. Without one, every state may end anywhere. */
    public Problem to(double... target) {
        return with(p -> p.target = Components.FINITE.of(target, states(), "to"));
    }

    /** Lets these states, and no others, end anywhere. Their components of the target are ignored. */
    public Problem free(String... states) {
        return with(p -> p.free = Components.among(states, states(), "to"));
    }

    /** Lets the solver choose where these states, and no others, start. Their components of the start are first guesses, unless they are 0. */
    public Problem freeAtStart(String... states) {
        return with(p -> p.freeAtStart = Components.among(states, states(), "from"));
    }

    /**
     * Lets the solver choose a constant, up to 50 in all, within limits that may be infinite. A parameter of the system that has this name
     * becomes that constant, and is its first guess. Any other name is new, and serves the problem's formulas.
     */
    public Problem withUnknown(String name, double low, double high) {
        Components.requireRange(low, high, "unknowns", name);
        if (parts.unknowns.size() == MAX_UNKNOWNS && !parts.unknowns.containsKey(name)) {
            throw new BadInputException("a problem takes at most " + MAX_UNKNOWNS + " unknowns", "unknowns");
        }
        return with(p -> p.unknowns = ProblemParts.plus(p.unknowns, name, new double[] {low, high}));
    }

    /** Holds the inputs constant on each of this many equal parts of the horizon, from 1 to 1,000. */
    public Problem withSteps(int count) {
        if (count < 1 || count > MAX_STEPS) {
            throw new BadInputException("'steps' must be from 1 to " + MAX_STEPS + ", not " + count, "steps");
        }
        return with(p -> p.steps = count);
    }

    /** Cuts the horizon into these phases, up to 50. It still bounds the sum of their durations. */
    public Problem withPhases(List<Phase> phases) {
        if (phases.size() > MAX_PHASES) {
            throw new BadInputException(
                    "a problem takes at most " + MAX_PHASES + " phases, not " + phases.size(), "phases");
        }
        return with(p -> p.phases = List.copyOf(phases));
    }

    /** Sets the horizon to [0, T]. */
    public Problem within(double endTime) {
        return between(0, endTime);
    }

    /** Sets the horizon to [t₀, T]. */
    public Problem between(double startTime, double endTime) {
        return withFreeEndTime(startTime, endTime, endTime);
    }

    /** Sets t₀, and leaves T to the solver, from the earliest end to the latest. The earliest may be t₀ itself. */
    public Problem withFreeEndTime(double startTime, double earliestEnd, double latestEnd) {
        if (!(startTime < latestEnd && Double.isFinite(latestEnd - startTime))) {
            throw new BadInputException(
                    "time must run forward over a finite span, not from " + startTime + " to " + latestEnd, "time");
        }
        if (!(startTime <= earliestEnd && earliestEnd <= latestEnd)) {
            throw new BadInputException(
                    "'min' must lie between the start " + startTime + " and 'max' " + latestEnd + ", but is "
                            + earliestEnd,
                    "time",
                    "min");
        }
        return with(p -> p.horizon = new double[] {startTime, latestEnd, earliestEnd});
    }

    /** Sets the weights r of the inputs, which are 1 by default. One may be 0 if something else bounds its input. */
    public Problem withInputCost(double... weights) {
        return with(p -> p.inputCost = Components.NOT_NEGATIVE.of(weights, inputs(), "cost", "input"));
    }

    /** Sets the weights q of the states' distance from the reference, which are 0 by default. */
    public Problem withStateCost(double... weights) {
        return with(p -> p.stateCost = Components.NOT_NEGATIVE.of(weights, states(), "cost", "state"));
    }

    /** Sets the reference z of the state cost, which is 0 by default. */
    public Problem withReference(double... state) {
        return with(p -> {
            p.reference = Components.FINITE.of(state, states(), "cost", "reference");
            p.referenceRule = null;
        });
    }

    /** Makes the reference of one state, or of a variable at every node, a formula such as one in {@code t}, in place of its part of z. */
    public Problem withReference(String state, String formula) {
        if (Components.named(state, states()).length == 0) {
            throw new BadInputException("the system has no state named '" + state + "'", "cost", "reference");
        }
        return with(p -> p.referenceFormulas = ProblemParts.plus(p.referenceFormulas, state, formula));
    }

    /** Lets the reference z of the state cost follow the start, the target or both. */
    public Problem withReference(Reference rule) {
        return with(p -> p.referenceRule = rule);
    }

    /** Sets the terminal penalties m, which are 0 by default. A component that has one is not enforced. */
    public Problem withMissCost(double... penalties) {
        return with(p -> p.missCost = Components.NOT_NEGATIVE.of(penalties, states(), "cost", "miss"));
    }

    /** Sets a formula in the states, the inputs and {@code t}, whose integral is added to the cost. */
    public Problem withRunningCost(String formula) {
        return with(p -> p.runningCost = formula);
    }

    /** Sets a formula in the final states and {@code t}, which is T, that is added to the cost. */
    public Problem withFinalCost(String formula) {
        return with(p -> p.finalCost = formula);
    }

    /**
     * Lets a name stand for a Java function of (t, x, u) in the problem's formulas: in a running cost, a constraint, a limit or an
     * integral, and in those of its phases.
     *
     * <pre>{@code
     * problem.withFunction("power", (t, x, u) -> u[0] * x[1]).withConstraint("power <= 2")
     * }</pre>
     */
    public Problem withFunction(String name, ScalarFunction function) {
        Objects.requireNonNull(function, "function");
        return with(p -> p.functions = ProblemParts.plus(p.functions, name, function));
    }

    /** Lets a name stand for a Java function of (t, x), which a final cost and a condition at the end may use too. */
    public Problem withFunction(String name, ScalarFunction.OfState function) {
        return withFunction(name, (ScalarFunction) function);
    }

    /** Keeps every input within limits, either of which may be infinite. */
    public Problem withLimits(double low, double high) {
        return withLimits(new double[] {low}, new double[] {high});
    }

    /** Keeps each input within its own limits. Equal limits pin it. */
    public Problem withLimits(double[] low, double[] high) {
        return with(p -> p.inputLimits = Components.limits(low, high, inputs()));
    }

    /**
     * Keeps one input, or else the state of that name, within limits, either of which may be infinite. In equations over nodes, the name of a
     * variable or an input stands for its value at every node.
     */
    public Problem withLimits(String name, double low, double high) {
        int[] inputs = Components.named(name, inputs());
        boolean isInput = inputs.length > 0;
        int[] limited = isInput ? inputs : Components.named(name, states());
        if (limited.length == 0) {
            throw new BadInputException("the system has no input or state named '" + name + "'", "limits", name);
        }
        Components.requireRange(low, high, "limits", name);
        double[][] changed = isInput
                ? new double[][] {lowerLimits(), upperLimits()}
                : new double[][] {lowerStateLimits(), upperStateLimits()};
        for (int i : limited) {
            changed[0][i] = low;
            changed[1][i] = high;
        }
        return with(isInput ? p -> p.inputLimits = changed : p -> p.stateLimits = changed);
    }

    /** Likewise with limits that are formulas, in place of any that are numbers. */
    public Problem withLimits(String name, Limits range) {
        return withLimits(name, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
                .with(p -> p.limitFormulas = ProblemParts.plus(p.limitFormulas, name, range));
    }

    /** Keeps each state within its own limits at all times. */
    public Problem withStateLimits(double[] low, double[] high) {
        return with(p -> p.stateLimits = Components.limits(low, high, states()));
    }

    /**
     * Adds a relation in the states, the inputs and {@code t} that holds at all times, up to 200 in all. It has
     * {@code <=}, {@code >=} or {@code ==}, or a chain of them, as in {@code -3 <= v <= 0.5*h}.
     */
    public Problem withConstraint(String relation) {
        return with(p -> p.constraints = ProblemParts.plusRelation(p.constraints, relation, "constraints"));
    }

    /**
     * Adds a relation in the final states and {@code t} that holds at T, up to 200 in all. Like a final cost, it may use a state at another
     * time, as in {@code x == x(0)} or {@code x(tf/2) >= 1}, and {@code integral(f)} of a formula over the horizon.
     */
    public Problem withEndCondition(String relation) {
        return with(p -> p.endConditions = ProblemParts.plusRelation(p.endConditions, relation, "end"));
    }

    /** Asks for a regulator along the answer, and has the answer verified in closed loop. */
    public Problem withFeedback(FeedbackWeights weights) {
        return with(p -> p.feedback = new FeedbackWeights(
                Components.NOT_NEGATIVE.of(weights.state(), states(), "feedback", "state"),
                Components.POSITIVE.of(weights.input(), inputs(), "feedback", "input"),
                Components.NOT_NEGATIVE.of(weights.finalState(), states(), "feedback", "final")));
    }

    /**
     * Gives a parameter of the system another value: one number or, in a network, one for each node. Every formula that uses it follows,
     * other parameters too. A {@code Network} also has {@code coupling}, {@code normalize}, {@code decay}, {@code bias} and {@code drive}.
     */
    public Problem withParameter(String name, double... values) {
        ControlAffineSystem changed = parts.system.withParameter(name, values.clone());
        if (!changed.states().equals(states()) || !changed.inputs().equals(inputs())) {
            throw new BadInputException(
                    "this value of '" + name + "' would change which states or inputs the system has", "system");
        }
        return with(p -> {
            p.system = changed;
            p.link = null;
        });
    }

    /** Returns the system. */
    public ControlAffineSystem system() {
        return parts.system;
    }

    /** Returns x⁰. */
    public double[] start() {
        return given(parts.start, "from").clone();
    }

    /** Returns whether a target was set. The problem of a {@link Result} always has one, if only a free one. */
    public boolean hasTarget() {
        return parts.target != null;
    }

    /** Returns x¹, whose {@linkplain #isFree free} components mean nothing. */
    public double[] target() {
        return given(parts.target, "to").clone();
    }

    /** Returns whether the state with this index may end anywhere. */
    public boolean isFree(int state) {
        return parts.free[state];
    }

    /** Returns whether the solver chooses where the state with this index starts. */
    public boolean isFreeAtStart(int state) {
        return parts.freeAtStart[state];
    }

    /** Returns the lower and the upper limit of each unknown, by name. */
    public Map<String, double[]> unknowns() {
        Map<String, double[]> copy = new LinkedHashMap<>();
        parts.unknowns.forEach((name, range) -> copy.put(name, range.clone()));
        return copy;
    }

    /** Returns the number of parts on which the inputs are held, or 0 if they are not. */
    public int steps() {
        return parts.steps;
    }

    /** Returns the phases, of which there are none by default. */
    public List<Phase> phases() {
        return parts.phases;
    }

    /** Returns the limits that are formulas, by the name of their input, state or variable. */
    public Map<String, Limits> limitFormulas() {
        return parts.limitFormulas;
    }

    /** Returns the components of z that are formulas, by state or variable. */
    public Map<String, String> referenceFormulas() {
        return parts.referenceFormulas;
    }

    /** Returns t₀. */
    public double startTime() {
        return given(parts.horizon, "time")[0];
    }

    /** Returns T, or the latest T if that is left to the solver. */
    public double endTime() {
        return given(parts.horizon, "time")[1];
    }

    /** Returns the earliest T, which is {@link #endTime()} unless T is left to the solver. */
    public double earliestEndTime() {
        return given(parts.horizon, "time")[2];
    }

    /** Returns r. */
    public double[] inputCost() {
        return parts.inputCost.clone();
    }

    /** Returns q. */
    public double[] stateCost() {
        return parts.stateCost.clone();
    }

    /** Returns z. */
    public double[] reference() {
        Reference rule = parts.referenceRule;
        if (rule == null) {
            return parts.reference.clone();
        }
        double[] reference = start();
        double[] target = rule == Reference.FROM ? reference : given(parts.target, "to");
        for (int i = 0; i < reference.length; i++) {
            double end = isFree(i) ? reference[i] : target[i];
            reference[i] = rule == Reference.MIDPOINT ? (reference[i] + end) / 2 : end;
        }
        return reference;
    }

    /** Returns what z follows, unless it is a vector of its own. */
    public Optional<Reference> referenceRule() {
        return Optional.ofNullable(parts.referenceRule);
    }

    /** Returns m. */
    public double[] missCost() {
        return parts.missCost.clone();
    }

    /** Returns the formula of the running cost, if there is one. */
    public Optional<String> runningCost() {
        return Optional.ofNullable(parts.runningCost);
    }

    /** Returns the formula of the final cost, if there is one. */
    public Optional<String> finalCost() {
        return Optional.ofNullable(parts.finalCost);
    }

    /** Returns each input's lower limit, which is −∞ by default. */
    public double[] lowerLimits() {
        return parts.inputLimits[0].clone();
    }

    /** Returns each input's upper limit, which is +∞ by default. */
    public double[] upperLimits() {
        return parts.inputLimits[1].clone();
    }

    /** Returns each state's lower limit, which is −∞ by default. */
    public double[] lowerStateLimits() {
        return parts.stateLimits[0].clone();
    }

    /** Returns each state's upper limit, which is +∞ by default. */
    public double[] upperStateLimits() {
        return parts.stateLimits[1].clone();
    }

    /** Returns the Java functions that its formulas may use, by name. */
    public Map<String, ScalarFunction> functions() {
        return parts.functions;
    }

    /** Returns the relations that hold at all times. */
    public List<String> constraints() {
        return parts.constraints;
    }

    /** Returns the relations that hold at T. */
    public List<String> endConditions() {
        return parts.endConditions;
    }

    /** Returns the regulator's weights, each with all its components, if one was asked for. */
    public Optional<FeedbackWeights> feedback() {
        return Optional.ofNullable(parts.feedback);
    }

    @Override
    public String toString() {
        return parts.toString();
    }

    private List<String> states() {
        return parts.system.states();
    }

    private List<String> inputs() {
        return parts.system.inputs();
    }

    private Problem with(Consumer<ProblemParts> change) {
        ProblemParts copy = parts.copy();
        change.accept(copy);
        return new Problem(copy);
    }

    private static double[] given(double @Nullable [] value, String key) {
        if (value == null) {
            throw new BadInputException("the problem has no '" + key + "'", key);
        }
        return value;
    }
}
