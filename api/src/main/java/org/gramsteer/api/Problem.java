package org.gramsteer.api;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import org.gramsteer.spi.ControlAffineSystem;
import org.jspecify.annotations.Nullable;

/**
 * A transfer to make: steer a system from x⁰ at t₀ to x¹ at T, at the least ½∫ Σ rᵢuᵢ² + Σ qⱼ(xⱼ − zⱼ)² dt.
 *
 * <pre>{@code
 * Problem.of(system).from(0, 0).to(Math.PI, 0).within(6)
 * }</pre>
 *
 * <p>A problem is immutable: each step returns a changed copy, or throws a {@link BadInputException}. Wherever a vector
 * is asked for, one number stands for all its components. A problem is serialisable if its system is, for passing it
 * between processes of one version.
 */
public final class Problem implements Serializable {
    private static final long serialVersionUID = 1;

    /** The values, which never change once they are here. */
    private final Parts parts;

    private Problem(Parts parts) {
        this.parts = parts;
    }

    /** Begins a problem, which still needs {@link #from}, {@link #to} and a horizon. */
    public static Problem of(ControlAffineSystem system) {
        if (system.states().isEmpty() || system.inputs().isEmpty()) {
            throw new BadInputException("a system needs at least one state and one input", "system");
        }
        return new Problem(new Parts(system));
    }

    /** Sets the start x⁰. */
    public Problem from(double... start) {
        return with(p -> p.start = vector(start, states(), Double::isFinite, "finite", "from"));
    }

    /** Sets the target x¹. */
    public Problem to(double... target) {
        return with(p -> p.target = vector(target, states(), Double::isFinite, "finite", "to"));
    }

    /** Lets these states, and no others, end anywhere. Their components of the target are ignored. */
    public Problem free(String... states) {
        boolean[] free = new boolean[states().size()];
        for (String state : states) {
            free[index(state, states(), "state", "to")] = true;
        }
        return with(p -> p.free = free);
    }

    /** Sets the horizon to [0, T]. */
    public Problem within(double endTime) {
        return between(0, endTime);
    }

    /** Sets the horizon to [t₀, T]. */
    public Problem between(double startTime, double endTime) {
        if (!(startTime < endTime && Double.isFinite(endTime - startTime))) {
            throw new BadInputException(
                    "time must run forward over a finite span, not from " + startTime + " to " + endTime, "time");
        }
        return with(p -> p.horizon = new double[] {startTime, endTime});
    }

    /** Sets the positive weights r of the inputs, which are 1 by default. */
    public Problem withInputCost(double... weights) {
        DoublePredicate positive = r -> r > 0 && Double.isFinite(r);
        return with(p -> p.inputCost = vector(weights, inputs(), positive, "positive", "cost", "input"));
    }

    /** Sets the weights q of the states' distance from the reference, which are 0 by default. */
    public Problem withStateCost(double... weights) {
        DoublePredicate allowed = q -> q >= 0 && Double.isFinite(q);
        return with(p -> p.stateCost = vector(weights, states(), allowed, "zero or positive", "cost", "state"));
    }

    /** Sets the reference z of the state cost, which is 0 by default. */
    public Problem withReference(double... state) {
        return with(p -> p.reference = vector(state, states(), Double::isFinite, "finite", "cost", "reference"));
    }

    /** Keeps every input within limits, either of which may be infinite. */
    public Problem withLimits(double low, double high) {
        requireRange(low, high, "limits");
        return with(p -> {
            p.low = filled(inputs().size(), low);
            p.high = filled(inputs().size(), high);
        });
    }

    /** Keeps one input within limits, either of which may be infinite. */
    public Problem withLimits(String input, double low, double high) {
        int index = index(input, inputs(), "input", "limits", input);
        requireRange(low, high, "limits", input);
        return with(p -> {
            p.low = lowerLimits();
            p.high = upperLimits();
            p.low[index] = low;
            p.high[index] = high;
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

    /** Returns x¹, whose {@linkplain #isFree free} components mean nothing. */
    public double[] target() {
        return given(parts.target, "to").clone();
    }

    /** Returns whether the state with this index may end anywhere. */
    public boolean isFree(int state) {
        return parts.free[state];
    }

    /** Returns t₀. */
    public double startTime() {
        return given(parts.horizon, "time")[0];
    }

    /** Returns T. */
    public double endTime() {
        return given(parts.horizon, "time")[1];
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
        return parts.reference.clone();
    }

    /** Returns each input's lower limit, which is −∞ by default. */
    public double[] lowerLimits() {
        return parts.low.clone();
    }

    /** Returns each input's upper limit, which is +∞ by default. */
    public double[] upperLimits() {
        return parts.high.clone();
    }

    private List<String> states() {
        return parts.system.states();
    }

    private List<String> inputs() {
        return parts.system.inputs();
    }

    private Problem with(Consumer<Parts> change) {
        Parts copy = parts.copy();
        change.accept(copy);
        return new Problem(copy);
    }

    private static double[] given(double @Nullable [] value, String key) {
        if (value == null) {
            throw new BadInputException("the problem has no '" + key + "'", key);
        }
        return value;
    }

    private static double[] vector(
            double[] values, List<String> names, DoublePredicate allowed, String rule, String... keys) {
        String key = "'" + String.join(".", keys) + "'";
        if (values.length != 1 && values.length != names.size()) {
            throw new BadInputException(key + " has " + values.length + " components, but needs " + names.size(), keys);
        }
        double[] vector = values.length == 1 ? filled(names.size(), values[0]) : values.clone();
        for (int i = 0; i < vector.length; i++) {
            if (!allowed.test(vector[i])) {
                throw new BadInputException(
                        key + " must be " + rule + ", but is " + vector[i] + " for " + names.get(i), keys);
            }
        }
        return vector;
    }

    private static int index(String name, List<String> names, String kind, String... keys) {
        int index = names.indexOf(name);
        if (index < 0) {
            throw new BadInputException("the system has no " + kind + " named '" + name + "'", keys);
        }
        return index;
    }

    private static void requireRange(double low, double high, String... keys) {
        if (!(low < high)) {
            throw new BadInputException("the lower limit " + low + " must be below the upper limit " + high, keys);
        }
    }

    private static double[] filled(int length, double value) {
        double[] vector = new double[length];
        Arrays.fill(vector, value);
        return vector;
    }

    private static final class Parts implements Cloneable, Serializable {
        private static final long serialVersionUID = 1;

        final ControlAffineSystem system;
        double @Nullable [] start;
        double @Nullable [] target;
        double @Nullable [] horizon;
        boolean[] free;
        double[] inputCost;
        double[] stateCost;
        double[] reference;
        double[] low;
        double[] high;

        Parts(ControlAffineSystem system) {
            int states = system.states().size();
            int inputs = system.inputs().size();
            this.system = system;
            free = new boolean[states];
            inputCost = filled(inputs, 1);
            stateCost = new double[states];
            reference = new double[states];
            low = filled(inputs, Double.NEGATIVE_INFINITY);
            high = filled(inputs, Double.POSITIVE_INFINITY);
        }

        Parts copy() {
            try {
                return (Parts) clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }
    }
}
