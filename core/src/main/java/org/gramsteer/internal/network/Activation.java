package org.gramsteer.internal.network;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gramsteer.internal.formula.Scope;
import org.gramsteer.spi.Formula;
import org.gramsteer.spi.Primitive;

/**
 * A network's activation ψ(x) and its slope ψ′(x). The operands of both are x and then the parameters that differ between
 * nodes; the others are folded in as numbers. It is serialised as its text.
 */
public final class Activation implements Serializable {
    private static final long serialVersionUID = 1;
    private static final String[] KEYS = {"system", "activation"};

    private final String text;
    private final Map<String, double[]> parameters;
    final transient List<double[]> operands = new ArrayList<>();
    final transient Formula value;
    final transient Formula slope;

    /** Reads a formula in {@code x} and in parameters that have a value for each node, or refuses it. */
    public Activation(String text, Map<String, double[]> parameters) {
        this.text = text;
        this.parameters = new LinkedHashMap<>(parameters);
        Scope scope = new Scope();
        scope.defineOperand("x", "the state of a node", 0, Formula.SAME_ROW);
        for (Map.Entry<String, double[]> parameter : parameters.entrySet()) {
            double[] values = parameter.getValue();
            if (isUniform(values)) {
                scope.defineConstant(parameter.getKey(), values[0], KEYS);
            } else {
                operands.add(values);
                scope.defineOperand(parameter.getKey(), "a parameter", operands.size(), Formula.SAME_ROW, KEYS);
            }
        }
        value = scope.elementwise(text, KEYS);
        slope = scope.slope(text, 0, KEYS);
    }

    String text() {
        return text;
    }

    /** Returns whether ψ(x) = x. */
    boolean isIdentity() {
        Formula.Node root = value.nodes().get(value.outputs().get(0));
        return root.primitive() == Primitive.OPERAND && root.first() == 0;
    }

    private static boolean isUniform(double[] values) {
        return Arrays.equals(values, 1, values.length, values, 0, values.length - 1);
    }

    private Object readResolve() {
        return new Activation(text, parameters);
    }
}
