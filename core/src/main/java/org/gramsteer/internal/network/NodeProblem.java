package org.gramsteer.internal.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.gramsteer.internal.formula.Expression;
import org.gramsteer.internal.formula.Scope;
import org.gramsteer.internal.formula.Text;
import org.gramsteer.spi.Primitive;
import org.jspecify.annotations.Nullable;

/** All the formulas of a problem whose system is a {@link NodeSystem}, read into one graph. Threads may share it. */
public final class NodeProblem {
    /** A free horizon keeps this share of its longest, so that its steps stay distinct. */
    private static final double SHORTEST = 1e-6;

    final NodeScope scope;
    final NodeGraph graph;
    final NodeBoundary boundary;
    final NodeVectorTerms vectors;
    final List<Expression> rates;
    final List<Expression> unknowns;
    final List<Expression> magnitudes;

    /** The running cost without the energy, and the final cost without that of a miss. Each is one number. */
    final Expression runningCost;

    final Expression finalCost;

    private final Problem problem;
    private final NodeSystem system;
    private final NodeDefinition definition;
    private final NodeInputs inputs;
    private final Map<String, double[]> ranges = new LinkedHashMap<>();
    private final List<NodeRelation> path = new ArrayList<>();
    private final List<NodeRelation> conditions;
    private final List<String> warnings;
    private final FrameLayout layout;
    private final List<DelayedEdges> edges;
    private final NodeFunctions functions;
    private final RunningModels runningModels;
    private final int numericLimits;
    private @Nullable NodeFunctions forDescent;

    /** Reads a problem that has a target, or refuses it. */
    public NodeProblem(Problem problem, NodeSystem system) {
        this(problem, system, null);
    }

    /** Reads it with shifts, if it is to be differentiated by its parameters. */
    NodeProblem(Problem problem, NodeSystem system, @Nullable NodeShifts shifts) {
        this.problem = problem;
        this.system = system;
        definition = system.definition();
        inputs = new NodeInputs(definition, system.inputSizes());
        scope = NodeScope.onHost(definition, system.inputSizes(), shifts, givenNames());
        graph = scope.graph;
        unknowns = ranges.keySet().stream().map(scope::given).toList();
        magnitudes = scope.inputs.stream()
                .map(input -> graph.newOperand("magnitude", NodeOperand.INPUT, graph.rows(input)))
                .toList();
        rates = definition.texts().stream().map(scope::parse).toList();
        scope.withBareInputs();
        vectors = new NodeVectorTerms(scope, definition, problem, inputs);
        var reader = new NodeFormulaReader(system, scope, hasFreeEnd());
        Expression formula = problem.runningCost().map(reader::runningCost).orElse(graph.algebra.constant(0));
        runningCost = graph.algebra.add(formula, vectors.stateCost());
        path.addAll(vectors.numericLimits());
        numericLimits = path.size();
        path.addAll(vectors.limitFormulas());
        boundary = new NodeBoundary(scope, definition, problem, scope.given(Scope.FINAL_TIME));
        finalCost = problem.finalCost()
                .map(text -> reader.finalCost(text, boundary))
                .orElse(graph.algebra.constant(0));
        reader.readRelations(problem.constraints(), "constraints", boundary);
        reader.readRelations(problem.endConditions(), "end", boundary);
        path.addAll(reader.path);
        conditions = List.copyOf(reader.conditions);
        warnings = List.copyOf(reader.warnings);
        requireUseOfUnknowns();
        layout = new FrameLayout(
                unknowns.size(),
                rates.size(),
                definition.nodes(),
                system.inputSizes(),
                graph.sizes(scope.delayed.operands));
        edges = scope.delayed.edges();
        functions = NodeFunctions.asStated(this);
        runningModels = new RunningModels(this);
    }

    /** A free final time is the last unknown. */
    private Map<String, Double> givenNames() {
        Map<String, Double> given = new LinkedHashMap<>();
        problem.unknowns().forEach((name, range) -> {
            if (name.equals(Scope.FINAL_TIME)) {
                throw new BadInputException(
                        "'tf' is the final time; to leave it free, give 'time' a 'max'", "unknowns", name);
            }
            given.put(name, range[0] < range[1] ? Double.NaN : range[0]);
            if (range[0] < range[1]) {
                ranges.put(name, range);
            }
        });
        given.put(Scope.FINAL_TIME, hasFreeEnd() ? Double.NaN : problem.endTime());
        if (hasFreeEnd()) {
            ranges.put(Scope.FINAL_TIME, new double[] {
                Math.max(
                        problem.earliestEndTime(),
                        problem.startTime() + SHORTEST * (problem.endTime() - problem.startTime())),
                problem.endTime()
            });
        }
        return given;
    }

    private void requireUseOfUnknowns() {
        Set<Expression> used = new HashSet<>(graph.inOrder(all()));
        for (String name : ranges.keySet()) {
            if (!name.equals(Scope.FINAL_TIME) && !used.contains(scope.given(name))) {
                throw new BadInputException(
                        "the unknown " + Text.quote(name) + " is used by no equation, cost or relation",
                        "unknowns",
                        name);
            }
        }
    }

    /** Returns all that is evaluated along the way. */
    List<Expression> alongTheWay() {
        return Stream.of(rates, scope.delayed.factors, List.of(runningCost), boundary.integrands, sides(path))
                .flatMap(List::stream)
                .toList();
    }

    private List<Expression> all() {
        return Stream.of(alongTheWay(), List.of(finalCost), sides(conditions))
                .flatMap(List::stream)
                .toList();
    }

    private static List<Expression> sides(List<NodeRelation> relations) {
        return relations.stream()
                .flatMap(relation -> relation.comparison().sides().stream())
                .toList();
    }

    /** Returns the operands of a {@link FrameLayout}. */
    List<Expression> leaves() {
        return Stream.of(
                        List.of(graph.time()),
                        unknowns,
                        scope.variables,
                        scope.inputs,
                        magnitudes,
                        scope.delayed.operands)
                .flatMap(List::stream)
                .toList();
    }

    /** Returns the problem as it was stated. */
    public Problem problem() {
        return problem;
    }

    /** Returns the rows that its functions of one time take. */
    public FrameLayout layout() {
        return layout;
    }

    /** Returns where the inputs lie in their rows. */
    public NodeInputs inputs() {
        return inputs;
    }

    /** Returns the edges of each delayed product. */
    public List<DelayedEdges> edges() {
        return edges;
    }

    /** Returns its functions as they were stated, without the energy and the target. */
    public NodeFunctions functions() {
        return functions;
    }

    /** Returns them as {@link NodeFunctions#forDescent} does. */
    public NodeFunctions forDescent() {
        synchronized (graph) {
            NodeFunctions known = forDescent != null ? forDescent : NodeFunctions.forDescent(this);
            forDescent = known;
            return known;
        }
    }

    /** Returns what encloses its running functions. */
    public RunningModels runningModels() {
        return runningModels;
    }

    /** Returns how many of the relations along the way, which come first, are limits given as numbers. */
    public int numericLimits() {
        return numericLimits;
    }

    /** Returns its definitions, and the arguments of its tables. */
    public NodeOutputs outputs() {
        synchronized (graph) {
            return new NodeOutputs(this, definition);
        }
    }

    /** Returns the value that each unknown has as a parameter, or NaN. Values by node give their mean. */
    public double[] parameterValues() {
        Map<String, double[]> parameters = ranges.isEmpty() ? Map.of() : system.parameterValues();
        return ranges.keySet().stream()
                .map(name -> parameters.getOrDefault(
                        name, parameters.getOrDefault(name + " of the activation", new double[0])))
                .mapToDouble(values -> Arrays.stream(values).average().orElse(Double.NaN))
                .toArray();
    }

    /** Returns the limits of each unknown that is free, and last those of a free final time. */
    public Map<String, double[]> ranges() {
        return Collections.unmodifiableMap(ranges);
    }

    /** Returns whether the solver chooses T. */
    public boolean hasFreeEnd() {
        return problem.earliestEndTime() < problem.endTime();
    }

    /** Returns the relations along the way. */
    public List<NodeRelation> path() {
        return Collections.unmodifiableList(path);
    }

    /** Returns those at the end. */
    public List<NodeRelation> conditions() {
        return conditions;
    }

    /** Returns what the user may have meant otherwise. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns the value of each unknown that the user has named, given those of the {@link #ranges}. */
    public Map<String, Double> unknownsAt(double[] values) {
        List<String> free = List.copyOf(ranges.keySet());
        Map<String, Double> byName = new LinkedHashMap<>();
        problem.unknowns()
                .forEach(
                        (name, range) -> byName.put(name, free.contains(name) ? values[free.indexOf(name)] : range[0]));
        return Collections.unmodifiableMap(byName);
    }

    /** Returns the system with those values. */
    public NodeSystem systemAt(double[] values) {
        Map<String, Double> numbers = new LinkedHashMap<>(unknownsAt(values));
        if (system.mentionsFinalTime()) {
            numbers.put(Scope.FINAL_TIME, hasFreeEnd() ? values[values.length - 1] : problem.endTime());
        }
        return system.fixing(numbers);
    }

    /** Returns the times at which any formula jumps or turns a corner, with those values. */
    public double[] jumps(double[] values, double from, double to) {
        synchronized (graph) {
            List<Expression> fixed = graph.rewritten(
                    alongTheWay(),
                    e -> unknowns.contains(e) ? graph.algebra.constant(values[unknowns.indexOf(e)]) : null);
            return NodeJumps.of(graph, fixed).between(from, to);
        }
    }

    /** Returns whether a formula has a step of anything but the time, which no derivative sees. */
    public boolean hasUnseenJumps() {
        synchronized (graph) {
            return graph.inOrder(all()).stream()
                    .anyMatch(e -> e.primitive == Primitive.STEP && graph.readsMoreThanTime(e));
        }
    }

    /** Returns whether it asks for more than the least energy. */
    public boolean asksSomething() {
        return !(runningCost.isConstant()
                && !hasFreeEnd()
                && finalCost.isConstant()
                && path.isEmpty()
                && conditions.isEmpty());
    }
}
