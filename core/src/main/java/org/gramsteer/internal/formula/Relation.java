package org.gramsteer.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gramsteer.api.BadInputException;
import org.gramsteer.internal.Recent;

/** One comparison of two formulas, as g ≤ 0 or g = 0. A limit is one too. Threads may share it. */
public final class Relation {
    /** The rows of its {@link #functions}. */
    public static final int LEFT = 0;

    public static final int RIGHT = 1;
    public static final int EXCESS = 2;

    private static final double[] ALWAYS = {Double.NEGATIVE_INFINITY};

    /** Each start of a solve asks for the limits again, and so does each verdict. This holds those of any problem for collocation. */
    private static final Recent<List<Object>, List<Relation>> LIMITS = new Recent<>(256);

    final Expression excess;
    private final Comparison comparison;
    private final boolean equality;
    private final boolean readsInput;

    private final boolean readsState;
    private final PointFunctions functions;

    /** The times since t₀ at which it comes into force and lets go, in turn. */
    private final double[] window;

    /** Makes a relation that holds at all times. */
    public Relation(Graph graph, int states, Comparison comparison) {
        this(graph, states, comparison, ALWAYS);
    }

    /** Makes one that comes into force and lets go, in turn, at some times since t₀. */
    public Relation(Graph graph, int states, Comparison comparison, double[] window) {
        Expression left = comparison.left();
        Expression right = comparison.right();
        this.window = window;
        this.comparison = comparison;
        equality = comparison.sign().equals("==");
        excess = comparison.sign().equals(">=") ? graph.subtract(right, left) : graph.subtract(left, right);
        readsInput = Summands.reads(excess, Operations.INPUT);
        readsState = Summands.reads(excess, Operations.STATE);
        functions = new PointFunctions(List.of(left, right, excess), states);
    }

    /**
     * Returns the relations that keep a variable within limits: none, one for each that is finite, or an equality.
     *
     * @param variable as {@link Arguments} numbers it
     */
    public static List<Relation> limits(String name, int variable, int states, double low, double high) {
        List<Object> key = List.of(name, variable, states, low, high);
        List<Relation> limits = LIMITS.get(key);
        if (limits == null) {
            limits = List.copyOf(compiledLimits(name, variable, states, low, high));
            LIMITS.put(key, limits);
        }
        return limits;
    }

    private static List<Relation> compiledLimits(String name, int variable, int states, double low, double high) {
        var graph = new Graph();
        Expression value = variable <= states
                ? graph.operand(Operations.STATE, variable - 1)
                : graph.operand(Operations.INPUT, variable - 1 - states);
        List<String> keys = List.of("limits", name);
        String text = Double.isFinite(high)
                ? (Double.isFinite(low) ? number(low) + " <= " : "") + name + " <= " + number(high)
                : name + " >= " + number(low);
        List<Relation> limits = new ArrayList<>();
        if (Double.isFinite(high)) {
            limits.add(new Relation(
                    graph, states, new Comparison(text, value, low == high ? "==" : "<=", graph.constant(high), keys)));
        }
        if (Double.isFinite(low) && low < high) {
            limits.add(new Relation(graph, states, new Comparison(text, value, ">=", graph.constant(low), keys)));
        }
        return limits;
    }

    private static String number(double value) {
        return Float.toString((float) value).replaceFirst("\\.0$", "");
    }

    /** Returns the relation as its user wrote it. */
    public String text() {
        return comparison.text();
    }

    /** Returns whether it is in force at a time since t₀, or just after if that is where it begins or ends. */
    public boolean appliesAt(double time) {
        int found = Arrays.binarySearch(window, time);
        return (found >= 0 ? found + 1 : -found - 1) % 2 == 1;
    }

    /** Returns whether g must be zero, and not just at most zero. */
    public boolean isEquality() {
        return equality;
    }

    /** Returns whether g depends on an input. */
    public boolean readsInput() {
        return readsInput;
    }

    /** Returns an exception to throw, whose reason continues a sentence that has the relation as its subject. */
    public BadInputException refuse(String reason) {
        return comparison.refuse(reason);
    }

    /** Returns whether g depends on a state. */
    public boolean readsState() {
        return readsState;
    }

    /** Returns the two sides and g. */
    public PointFunctions functions() {
        return functions;
    }
}
