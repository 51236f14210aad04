package org.gramsteer.io.internal.problem;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.gramsteer.api.Limits;
import org.gramsteer.api.Problem;
import org.gramsteer.io.internal.problem.YamlNode.Mapping;
import org.gramsteer.io.internal.problem.YamlNode.Sequence;
import org.gramsteer.io.internal.table.Names;
import org.gramsteer.spi.ControlAffineSystem;

/** Gathers what {@code limits} says of the inputs, or of the states. */
final class LimitKeys {
    private static final double[] OPEN = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};

    private final List<String> names;
    private final Set<String> known;
    private final Map<String, NodeVariable> variables;
    private final Map<String, WrittenRange> ranges = new LinkedHashMap<>();

    /** The two sides of one input's or state's limits. */
    private record WrittenRange(YamlOption low, YamlOption high) {
        boolean varies() {
            return low.varies() || high.varies();
        }

        /** Returns the two as numbers, with a side that varies left open. */
        double[] numbers() {
            return new double[] {
                low.varies() ? Double.NEGATIVE_INFINITY : low.numberOrInfinity(),
                high.varies() ? Double.POSITIVE_INFINITY : high.numberOrInfinity()
            };
        }

        /** Returns the two as formulas, with a side that is a number left open or not. */
        Limits formulas(boolean withNumbers) {
            double[] sides = withNumbers ? numbers() : OPEN;
            Limits numbers = Limits.of(sides[0], sides[1]);
            return new Limits(low.varies() ? low.text() : numbers.low(), high.varies() ? high.text() : numbers.high());
        }
    }

    private LimitKeys(List<String> names) {
        this.names = names;
        known = new LinkedHashSet<>(names);
        variables = new HashMap<>(NodeVariable.among(names));
    }

    /** Adds the problem's own limits: as numbers, unless a side varies. */
    static Problem withLimits(Problem problem, YamlOption limits) {
        var inputs = new LimitKeys(problem.system().inputs());
        var states = new LimitKeys(problem.system().states());
        read(problem.system(), limits, inputs, states);
        double[][] ofInputs = inputs.numbers();
        double[][] ofStates = states.numbers();
        UnaryOperator<Problem> numbers =
                open -> open.withLimits(ofInputs[0], ofInputs[1]).withStateLimits(ofStates[0], ofStates[1]);
        inputs.ranges.values().removeIf(range -> !range.varies());
        states.ranges.values().removeIf(range -> !range.varies());
        Map<String, Limits> whole = NodeVariable.joined(formulas(inputs, states, true), problem.system());
        // One formula for all nodes stays one where the other side has a number for each.
        Map<String, Limits> sides = NodeVariable.joined(formulas(inputs, states, false), problem.system());
        boolean apart = sides.size() < whole.size();
        Map<String, Limits> formulas = apart ? sides : whole;
        Problem limited = numbers.apply(problem);
        ProblemKeys.requireFewFormulas(limits, formulas.size());
        for (Map.Entry<String, Limits> range : formulas.entrySet()) {
            limited = limited.withLimits(range.getKey(), range.getValue());
        }
        return apart ? numbers.apply(limited) : limited;
    }

    /** Returns a phase's limits, by input or state. */
    static Map<String, Limits> formulas(ControlAffineSystem system, YamlOption limits) {
        var inputs = new LimitKeys(system.inputs());
        var states = new LimitKeys(system.states());
        read(system, limits, inputs, states);
        ProblemKeys.requireFewFormulas(limits, inputs.ranges.size() + states.ranges.size());
        return formulas(inputs, states, true);
    }

    static void requireOrder(YamlOption range, double low, double high, String whose) {
        if (low > high || (low == high && Double.isInfinite(low))) {
            throw range.refuse("the lower limit " + low + " must be below the upper limit " + high + whose);
        }
    }

    /**
     * Reads one range for all inputs, or a range for each input, state or node variable. A name that is both an input's
     * and a state's, as a network's labels are, means the input. A single node overrides its variable.
     */
    private static void read(ControlAffineSystem system, YamlOption limits, LimitKeys inputs, LimitKeys states) {
        var allInputs = new NodeVariable(system.inputs(), system.inputs());
        if (!(limits.node() instanceof Mapping)) {
            if (system.inputs().isEmpty()) {
                throw limits.refuse("[low, high] limits the inputs, and there are none; write {name: [low, high]}");
            }
            inputs.set(allInputs, limits);
            return;
        }
        if (system.sharesUnits() && states.variables.isEmpty()) {
            inputs.variables.putIfAbsent("u", allInputs);
            states.variables.put("x", new NodeVariable(system.states(), system.states()));
        }
        Set<String> known = new LinkedHashSet<>(inputs.variables.keySet());
        known.addAll(states.variables.keySet());
        known.addAll(system.inputs());
        known.addAll(system.states());
        Map<String, YamlOption> single = new LinkedHashMap<>();
        limits.entries(known).forEach((key, range) -> {
            LimitKeys side = inputs.variables.containsKey(key) ? inputs : states;
            NodeVariable variable = side.variables.get(key);
            if (variable == null || inputs.known.contains(key) || states.known.contains(key)) {
                single.put(key, range);
            } else {
                side.set(variable, range);
            }
        });
        single.forEach((name, range) -> (inputs.known.contains(name) ? inputs : states)
                .set(new NodeVariable(List.of(name), List.of(name)), range));
    }

    private static Map<String, Limits> formulas(LimitKeys inputs, LimitKeys states, boolean withNumbers) {
        Map<String, Limits> formulas = new LinkedHashMap<>();
        inputs.ranges.forEach((name, range) -> formulas.put(name, range.formulas(withNumbers)));
        states.ranges.forEach((name, range) -> {
            if (inputs.known.contains(name)) {
                throw range.low.refuse("the state " + Names.quote(name)
                        + " shares its name with an input, so its limits must be the same numbers at all times");
            }
            formulas.put(name, range.formulas(withNumbers));
        });
        return formulas;
    }

    private void set(NodeVariable variable, YamlOption range) {
        if (!(range.node() instanceof Sequence pair)
                || pair.items().size() != 2
                || pair.items().stream().anyMatch(Sequence.class::isInstance)) {
            throw range.refuse("limits are written [low, high], or {name: [low, high]} for each input or state");
        }
        List<YamlOption> lower = side(range.items().get(0), variable.labels(), "-inf");
        List<YamlOption> upper = side(range.items().get(1), variable.labels(), "inf");
        for (int i = 0; i < lower.size(); i++) {
            String name = variable.names().get(i);
            var written = new WrittenRange(lower.get(i), upper.get(i));
            if (!written.varies()) {
                requireOrder(
                        range,
                        written.low.numberOrInfinity(),
                        written.high.numberOrInfinity(),
                        lower.size() > 1 ? " for " + name : "");
            }
            ranges.put(name, written);
        }
    }

    /** Returns the lower limits and the upper ones, which are open where none is given or they are formulas. */
    private double[][] numbers() {
        double[][] numbers = new double[2][names.size()];
        for (int i = 0; i < names.size(); i++) {
            WrittenRange range = ranges.get(names.get(i));
            double[] sides = range == null ? OPEN : range.numbers();
            numbers[0][i] = sides[0];
            numbers[1][i] = sides[1];
        }
        return numbers;
    }

    /** Reads one side for all, or one for each from a file or a map. */
    private static List<YamlOption> side(YamlOption limit, List<String> labels, String byDefault) {
        return limit.isInfinite()
                ? Collections.nCopies(labels.size(), limit)
                : VectorComponents.of(limit, labels, byDefault);
    }
}
