package org.gramsteer.internal.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.gramsteer.api.BadInputException;
import org.gramsteer.internal.formula.Comparison;
import org.gramsteer.internal.formula.Expression;
import org.gramsteer.internal.formula.Summands;
import org.gramsteer.internal.formula.Text;

/** Reads the costs and the relations of a {@link NodeProblem} into its graph, or refuses them. */
final class NodeFormulaReader {
    /** The relations along the way. */
    final List<NodeRelation> path = new ArrayList<>();

    /** Those at the end. */
    final List<NodeRelation> conditions = new ArrayList<>();

    /** What the user may have meant otherwise. */
    final List<String> warnings = new ArrayList<>();

    private final NodeSystem system;
    private final NodeDefinition definition;
    private final NodeScope scope;
    private final NodeGraph graph;
    private final boolean freeEnd;

    NodeFormulaReader(NodeSystem system, NodeScope scope, boolean freeEnd) {
        this.system = system;
        this.scope = scope;
        this.freeEnd = freeEnd;
        definition = system.definition();
        graph = scope.graph;
    }

    /** A running cost is summed over the nodes, unless it names a {@code Network}'s single states. */
    Expression runningCost(String formula) {
        var text = new Text(formula, "cost", "running");
        Expression cost = scope.parse(text);
        if (!definition.isPlain() && system.namesSingleStates(text)) {
            return summed(cost, graph.rows(cost), text);
        }
        if (definition.nodes() > 1 && hasSharedTerm(cost)) {
            warnings.add(
                    "A term of the running cost has one value for all nodes, and is summed over them, so it counts "
                            + definition.nodes() + " times. To count it once, write integral(...) under 'cost.final'.");
        }
        return summed(cost, definition.nodes(), text);
    }

    /** A final cost that has a value for each node is summed too. */
    Expression finalCost(String formula, NodeBoundary boundary) {
        var text = new Text(formula, "cost", "final");
        Expression cost = scope.parse(text);
        Expression ending = atEnd(cost, boundary, text::refuse);
        if (graph.rows(cost) > 1 && hasSharedTerm(ending)) {
            warnings.add("The final cost has a value for each node, so a term that has one for all counts "
                    + graph.rows(cost) + " times. To count it once, put the other terms into sum(...).");
        }
        return summed(ending, graph.rows(cost), text);
    }

    /** Returns whether a cost has a term with one value for all nodes that moves the answer. */
    private boolean hasSharedTerm(Expression cost) {
        return new Summands(graph.algebra)
                .of(cost).stream()
                        .anyMatch(term ->
                                graph.rows(term) == 0 && (graph.readsMoreThanTime(term) || (freeEnd && !term.is(0))));
    }

    /** Sums terms over their own values, and those that have one value over this many. */
    private Expression summed(Expression cost, int count, Text text) {
        Expression sum = graph.algebra.constant(0);
        for (Map.Entry<Integer, Expression> terms :
                NodeCost.termsBySize(graph, cost, count).entrySet()) {
            new NodeSizes(graph, terms.getValue(), terms.getKey(), text).check();
            sum = graph.algebra.add(sum, graph.sum(terms.getValue(), terms.getKey()));
        }
        return sum;
    }

    private Expression atEnd(Expression e, NodeBoundary boundary, Function<String, BadInputException> refusal) {
        if (graph.reads(e, NodeOperand.INPUT) || graph.reads(e, NodeOperand.DELAYED)) {
            throw refusal.apply(
                    "has an input or a delayed term outside integral(...), and those have no value at a single time");
        }
        return boundary.atEnd(e);
    }

    /** Adds the relations under a key of the problem to {@link #path} or to {@link #conditions}. */
    void readRelations(List<String> lines, String key, NodeBoundary boundary) {
        for (int line = 0; line < lines.size(); line++) {
            String[] keys = {key, Integer.toString(line + 1)};
            for (Comparison read : Comparison.parse(scope.names(), lines.get(line), keys)) {
                Expression difference = graph.algebra.subtract(read.left(), read.right());
                int size = graph.rows(difference);
                var text = new Text(read.text(), keys);
                new NodeSizes(graph, difference, size, text).check();
                boundary.integrands.forEach(
                        integrand -> new NodeSizes(graph, integrand, graph.rows(integrand), text).check());
                boolean atEnd = key.equals("end") || boundary.isReadBy(difference);
                if (atEnd && !key.equals("end") && graph.reads(difference, NodeOperand.STATE)) {
                    warnings.add("The constraint " + read.text()
                            + " reads another time or an integral, and so holds only at the end.");
                }
                Comparison placed = atEnd ? read.map(side -> atEnd(side, boundary, read::refuse)) : read;
                (atEnd ? conditions : path)
                        .add(NodeRelation.of(
                                graph,
                                placed,
                                graph.algebra.constant(1),
                                node -> definition.atNode(read.text(), node, size)));
            }
        }
    }
}
