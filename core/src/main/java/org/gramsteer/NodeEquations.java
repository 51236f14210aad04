package org.gramsteer;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.LookupTable;
import org.gramsteer.internal.network.NodeAdditions;
import org.gramsteer.internal.network.NodeChecks;
import org.gramsteer.internal.network.NodeDefinition;
import org.gramsteer.internal.network.NodeSystem;
import org.gramsteer.internal.spectrum.SpectralRadius;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.SparseMatrix;

/**
 * Builds a system from {@linkplain Formulas formulas} that hold at every node of a network. Each variable and input has a
 * value for each node, and a matrix is applied like a function: {@code W(f)} is W times the values of f. They need not
 * be affine in the inputs. Their derivatives are exact.
 *
 * <pre>{@code
 * ControlAffineSystem kuramoto = NodeEquations.inputs("u")
 *         .matrix("W", connectome)
 *         .parameter("omega", frequencies)
 *         .variable("phase", "omega + cos(phase)*W(sin(phase)) - sin(phase)*W(cos(phase)) + u")
 *         .build();
 * }</pre>
 *
 * <p>States are ordered by variable and then by node, and are named like {@code phase[7]}; so are inputs. An input that a
 * rectangular matrix spreads over the nodes, as in {@code F(u)}, has a value for each column of the matrix.
 *
 * <p>There may be 1,000,000 nodes, 100,000,000 edges in a matrix, 100 variables, 100 inputs and 10,000,000 states. Arrays
 * are copied. A value that cannot be used gives a {@link BadInputException}.
 */
public final class NodeEquations {
    private final List<String> inputs;
    private final Map<String, SparseMatrix> matrices = new LinkedHashMap<>();
    private final Map<String, String> equations = new LinkedHashMap<>();
    private final Map<String, double[]> drives = new LinkedHashMap<>();
    private final Map<String, double[]> values = new LinkedHashMap<>();
    private final Map<String, String> formulas = new LinkedHashMap<>();
    private final Map<String, String> definitions = new LinkedHashMap<>();
    private final Map<String, List<LookupTable>> tables = new LinkedHashMap<>();
    private final Map<String, NodeAdditions.EdgeDelays> delays = new LinkedHashMap<>();
    private double speed = 1;
    private List<String> labels = List.of();

    private NodeEquations(List<String> inputs) {
        this.inputs = inputs;
    }

    /** Begins a system with these inputs, in order. */
    public static NodeEquations inputs(String... names) {
        return new NodeEquations(List.of(names));
    }

    /** Adds a matrix, whose row i is what node i receives. */
    public NodeEquations matrix(String name, double[][] rows) {
        return matrix(name, NodeChecks.rectangular(rows, "system", "matrices", name));
    }

    /** Adds a matrix, whose row i is what node i receives. */
    public NodeEquations matrix(String name, SparseMatrix matrix) {
        return add(matrices, "matrices", name, NodeChecks.matrix(matrix, "system", "matrices", name));
    }

    /** Divides a square matrix that has been added by {@code c} plus its spectral radius. */
    public NodeEquations normalize(String name, double c) {
        String[] keys = {"system", "matrices", name};
        SparseMatrix matrix = matrices.get(name);
        if (matrix == null || matrix.rows() != matrix.columns()) {
            throw NodeChecks.refuse("is not a square matrix, so it cannot be normalised", keys);
        }
        double divisor = c + SpectralRadius.of(matrix);
        if (!(divisor > 0 && Double.isFinite(divisor))) {
            throw NodeChecks.refuse(
                    "cannot be divided by " + c + " plus its spectral radius, which is " + divisor, keys);
        }
        matrices.put(name, matrix.scaled(1, divisor));
        return this;
    }

    /** Adds a parameter with one value for all nodes, or a value for each. */
    public NodeEquations parameter(String name, double... byNode) {
        return add(values, "parameters", name, NodeChecks.finite(byNode, "system", "parameters", name));
    }

    /** Adds a parameter that is a formula in the other parameters and the matrices, such as {@code W(1)}. */
    public NodeEquations parameter(String name, String formula) {
        return add(formulas, "parameters", name, formula);
    }

    /** Adds a named formula, which every other formula may use, whatever their order. */
    public NodeEquations define(String name, String formula) {
        return add(definitions, "define", name, formula);
    }

    /**
     * Adds a function from data, which formulas call by this name, as in {@code wanted(t)}.
     *
     * @param byNode one table for all nodes, or one for each. Those have one argument, the same rows and the same interpolation
     */
    public NodeEquations table(String name, LookupTable... byNode) {
        return add(tables, "tables", name, NodeChecks.columns(List.of(byNode), "system", "tables", name));
    }

    /** Delays all edges of a matrix alike: {@code W(f)} then sums Wᵢⱼ fⱼ(t − delay/speed). Before the start, f has its first value. */
    public NodeEquations delays(String matrix, double delay) {
        return add(delays, "delays", matrix, new NodeAdditions.EdgeDelays(null, delay));
    }

    /** Delays each edge of a matrix by its entry in another of the same shape, divided by the speed. It may be zero. */
    public NodeEquations delays(String matrix, SparseMatrix byEdge) {
        return add(
                delays,
                "delays",
                matrix,
                new NodeAdditions.EdgeDelays(NodeChecks.matrix(byEdge, "system", "delays", matrix), 0));
    }

    /** Sets the speed that turns the lengths given as {@code delays} into times; by default 1. */
    public NodeEquations speed(double speed) {
        this.speed = NodeChecks.speed(speed);
        return this;
    }

    /** Adds the next variable, with the formula for its rate of change. */
    public NodeEquations variable(String name, String rate) {
        return add(equations, "equations", name, rate);
    }

    /** Sets the gain of an input, by node; by default 1. A node whose drive is 0 has no such input. */
    public NodeEquations drive(String input, double... byNode) {
        return add(drives, "drive", input, NodeChecks.finite(byNode, "system", "drive", input));
    }

    /** Names the nodes; by default they are numbered from 1. */
    public NodeEquations labels(List<String> labels) {
        this.labels = List.copyOf(labels);
        return this;
    }

    /** Returns the number of nodes, which is the number of rows of the first matrix that the formulas apply. */
    public int nodes() {
        return definition().nodes();
    }

    /** Returns the system, which is immutable and {@link java.io.Serializable}. */
    public ControlAffineSystem build() {
        return new NodeSystem(definition());
    }

    private NodeDefinition definition() {
        return new NodeDefinition(
                matrices,
                equations,
                inputs,
                drives,
                values,
                formulas,
                labels,
                null,
                new NodeAdditions(definitions, tables, delays, speed),
                false);
    }

    private <T> NodeEquations add(Map<String, T> map, String key, String name, T value) {
        if (map.putIfAbsent(name, value) != null) {
            throw NodeChecks.refuse("is given twice", "system", key, name);
        }
        return this;
    }
}
