package org.gramsteer.internal.formula;

import java.util.ArrayList;
import java.util.List;
import org.gramsteer.spi.Formula;
import org.jspecify.annotations.Nullable;

/** Expressions frozen into a {@link Formula}, which is compiled when it is first run. */
final class Program implements Formula {
    private final boolean elementwise;
    private final List<Node> nodes;
    private final List<Integer> outputs;
    private volatile @Nullable MachineCode code;

    private Program(boolean elementwise, List<Expression> roots) {
        List<Expression> order = Expression.inOrder(roots);
        int lastId = 0;
        for (Expression root : roots) {
            lastId = Math.max(lastId, root.id);
        }
        int[] position = new int[lastId + 1];
        List<Node> nodes = new ArrayList<>();
        for (Expression e : order) {
            position[e.id] = nodes.size();
            int first = e.arguments.isEmpty() ? e.operand : position[e.first().id];
            int second = e.arguments.size() < 2 ? e.row : position[e.second().id];
            nodes.add(new Node(e.primitive, first, second, e.value));
        }
        List<Integer> outputs = new ArrayList<>();
        for (Expression root : roots) {
            outputs.add(position[root.id]);
        }
        this.elementwise = elementwise;
        this.nodes = List.copyOf(nodes);
        this.outputs = List.copyOf(outputs);
    }

    /** Returns the formula in which one expression gives every row. */
    static Program forEveryRow(Expression expression) {
        return new Program(true, List.of(expression));
    }

    /** Returns the formula in which each row has its own expression. */
    static Program ofRows(List<Expression> rows) {
        return new Program(false, rows);
    }

    @Override
    public boolean elementwise() {
        return elementwise;
    }

    @Override
    public List<Node> nodes() {
        return nodes;
    }

    @Override
    public List<Integer> outputs() {
        return outputs;
    }

    @Override
    public void run(double[][] operands, double[] out, int rows) {
        MachineCode compiled = code;
        (compiled == null ? compile() : compiled).run(operands, out, rows);
    }

    /** Does what {@link #run} does, to the same bits, by walking the tree. */
    void interpret(double[][] operands, double[] out, int rows) {
        double[] values = new double[nodes.size()];
        for (int row = 0; row < rows; row++) {
            if (elementwise || row == 0) {
                walk(operands, row, values);
            }
            out[row] = values[outputs.get(elementwise ? 0 : row)];
        }
    }

    private void walk(double[][] operands, int row, double[] values) {
        for (int i = 0; i < values.length; i++) {
            Node node = nodes.get(i);
            values[i] = switch (node.primitive()) {
                case CONSTANT -> node.value();
                case OPERAND -> operands[node.first()][node.second() == SAME_ROW ? row : node.second()];
                default -> Arithmetic.apply(node.primitive(), values[node.first()], values[node.second()]);
            };
        }
    }

    private synchronized MachineCode compile() {
        MachineCode compiled = code;
        if (compiled == null) {
            compiled = new MachineCode(this);
            code = compiled;
        }
        return compiled;
    }
}
