package org.gramsteer.backend.nd4j.internal;

import java.util.Arrays;
import java.util.List;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Formula;
import org.gramsteer.spi.Formula.Node;
import org.gramsteer.spi.Primitive;

/**
 * Evaluates a formula's tree node by node, each on a whole block. A node's value is only as tall and as wide as its
 * arguments, so what depends on a narrow operand alone is computed once for all the columns that it serves.
 */
final class TreeWalk {
    private final Formula formula;
    private final List<Node> nodes;
    private final Pool pool;
    private final Primitives primitives;

    /** The value of each constant node. The others have none. */
    private final Nd4jBlock[] constants;

    /** For each node, the node after which its value is no longer needed. */
    private final int[] lastUse;

    TreeWalk(Formula formula, Pool pool) {
        this.formula = formula;
        this.pool = pool;
        nodes = formula.nodes();
        primitives = new Primitives(pool);
        constants = new Nd4jBlock[nodes.size()];
        lastUse = new int[nodes.size()];
        for (int i = 0; i < nodes.size(); i++) {
            Node node = nodes.get(i);
            if (node.primitive() == Primitive.CONSTANT) {
                constants[i] = pool.allocate(1, 1);
                constants[i].fill(node.value());
            }
            for (int argument : arguments(node)) {
                lastUse[argument] = i;
            }
        }
        formula.outputs().forEach(output -> lastUse[output] = nodes.size());
    }

    private static int[] arguments(Node node) {
        return Arrays.copyOf(
                new int[] {node.first(), node.second()}, node.primitive().arity());
    }

    void evaluate(Nd4jBlock out, Block[] operands) {
        if (out.isEmpty()) {
            return;
        }
        check(out, operands);
        Nd4jBlock[] values = new Nd4jBlock[nodes.size()];
        for (int i = 0; i < values.length; i++) {
            Node node = nodes.get(i);
            values[i] = switch (node.primitive()) {
                case CONSTANT -> constants[i].borrow();
                case OPERAND -> operand(Nd4jBlock.of(operands[node.first()]), node.second(), out.rows());
                default -> operation(node, values);
            };
            for (int argument : arguments(node)) {
                if (lastUse[argument] == i) {
                    values[argument].close();
                }
            }
        }
        for (int row = 0; row < (formula.elementwise() ? 1 : out.rows()); row++) {
            try (Nd4jBlock value = widen(values[formula.outputs().get(row)], out.columns())) {
                Ops.assign(value.array(), formula.elementwise() ? out.array() : out.rowRange(row, 1));
            }
        }
        Arrays.stream(values).forEach(Nd4jBlock::close);
    }

    private void check(Block out, Block[] operands) {
        for (Block operand : operands) {
            if (operand.columns() == 0 || out.columns() % operand.columns() != 0) {
                throw new IllegalArgumentException(operand + " cannot serve the columns of " + out);
            }
        }
        if (!formula.elementwise() && formula.outputs().size() < out.rows()) {
            throw new IllegalArgumentException("the formula has too few rows for " + out);
        }
        for (Node node : nodes) {
            int rows = node.second() == Formula.SAME_ROW ? out.rows() : node.second() + 1;
            if (node.primitive() == Primitive.OPERAND
                    && (node.first() >= operands.length || operands[node.first()].rows() < rows)) {
                throw new IllegalArgumentException("the formula reads " + rows + " rows of operand " + node.first());
            }
        }
    }

    private Nd4jBlock operand(Nd4jBlock operand, int row, int height) {
        int count = row == Formula.SAME_ROW ? height : 1;
        if (count == operand.rows()) {
            return operand.borrow();
        }
        Nd4jBlock part = pool.allocate(count, operand.columns());
        Ops.assign(operand.rowRange(Math.max(0, row), count), part.array());
        return part;
    }

    private Nd4jBlock operation(Node node, Nd4jBlock[] values) {
        Nd4jBlock a = values[node.first()];
        if (node.primitive().arity() == 1) {
            Nd4jBlock result = pool.allocate(a.rows(), a.columns());
            primitives.unary(node.primitive(), a, result);
            return result;
        }
        Nd4jBlock b = values[node.second()];
        int width = Math.max(a.columns(), b.columns());
        int columns = width;
        while (columns % a.columns() != 0 || columns % b.columns() != 0) {
            columns += width;
        }
        Nd4jBlock result = pool.allocate(Math.max(a.rows(), b.rows()), columns);
        try (Nd4jBlock wideA = widen(a, columns);
                Nd4jBlock wideB = widen(b, columns)) {
            primitives.binary(node.primitive(), wideA, wideB, result);
        }
        return result;
    }

    /** Repeats each column over its run, unless ND4J can broadcast the value as it is. The caller closes the result. */
    private Nd4jBlock widen(Nd4jBlock value, int columns) {
        if (value.columns() == 1 || value.columns() == columns) {
            return value.borrow();
        }
        Nd4jBlock wide = pool.allocate(value.rows(), columns);
        Ops.assign(value.runs(value.columns()), wide.runs(value.columns()));
        return wide;
    }
}
