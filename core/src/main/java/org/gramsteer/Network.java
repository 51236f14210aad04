package org.gramsteer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gramsteer.api.BadInputException;
import org.gramsteer.internal.formula.Text;
import org.gramsteer.internal.network.Activation;
import org.gramsteer.internal.network.NetworkSystem;
import org.gramsteer.internal.network.SpectralRadius;
import org.gramsteer.spi.ControlAffineSystem;

/**
 * Builds the system x' = coupling · W activation(x) − decay ∘ x + bias + drive ∘ u, where ∘ multiplies node by node.
 *
 * <pre>{@code
 * ControlAffineSystem brain = Network.weights(connectome).normalize(1).activation("tanh(x)").labels(regions).build();
 * }</pre>
 *
 * <p>Where a method takes values by node, it also takes one value for all. Arrays are copied. A value that cannot be used
 * gives a {@link BadInputException}.
 */
public final class Network {
    private final double[][] weights;
    private final Map<String, double[]> parameters = new LinkedHashMap<>();
    private String activation = "tanh(x)";
    private double coupling = 1;
    private double divisor = 1;
    private double[] decay;
    private double[] bias;
    private double[] drive;
    private List<String> labels = List.of();

    private Network(double[][] weights) {
        this.weights = weights;
        decay = byNode("decay", weights.length, 1);
        bias = byNode("bias", weights.length, 0);
        drive = byNode("drive", weights.length, 1);
    }

    /** Begins a network with a square matrix W, whose row i is what node i receives. */
    public static Network weights(double[][] weights) {
        if (weights.length == 0) {
            throw refuse("weights", "must have at least one row");
        }
        double[][] copy = new double[weights.length][];
        for (int i = 0; i < copy.length; i++) {
            copy[i] = weights[i].clone();
            if (copy[i].length != copy.length) {
                throw refuse(
                        "weights",
                        "must be a square matrix, but it has " + copy.length + " rows, and row " + (i + 1) + " has "
                                + copy[i].length + " columns");
            }
            for (int j = 0; j < copy.length; j++) {
                if (!Double.isFinite(copy[i][j])) {
                    throw refuse("weights", "has " + copy[i][j] + " in row " + (i + 1) + ", column " + (j + 1));
                }
            }
        }
        return new Network(copy);
    }

    /** Sets the activation, a {@linkplain Formulas formula} in {@code x} and the parameters; by default {@code tanh(x)}. */
    public Network activation(String formula) {
        activation = formula;
        return this;
    }

    /** Sets a parameter of the activation, by node. */
    public Network parameter(String name, double... values) {
        parameters.put(name, byNode(name, weights.length, values));
        return this;
    }

    /** Divides W by {@code c} plus its spectral radius, so that a linear network with decay 1 is stable if c is positive. */
    public Network normalize(double c) {
        double sum = byNode("normalize", 1, c)[0] + SpectralRadius.of(weights);
        if (sum <= 0 || Double.isInfinite(sum)) {
            throw refuse("normalize", "plus the spectral radius of the weights must be positive, but it is " + sum);
        }
        divisor = sum;
        return this;
    }

    /** Sets the factor on W, which applies after normalising; by default 1. */
    public Network coupling(double coupling) {
        this.coupling = byNode("coupling", 1, coupling)[0];
        return this;
    }

    /** Sets the rate of decay, by node; by default 1. */
    public Network decay(double... values) {
        decay = byNode("decay", weights.length, values);
        return this;
    }

    /** Sets the constant term, by node; by default 0. */
    public Network bias(double... values) {
        bias = byNode("bias", weights.length, values);
        return this;
    }

    /** Sets the gain of the input, by node; by default 1. A node whose drive is 0 has no input. */
    public Network drive(double... values) {
        drive = byNode("drive", weights.length, values);
        return this;
    }

    /**
     * Names the nodes; an input has the name of its node. Without labels, node 7 is {@code x7}, and its input is {@code
     * u7}.
     */
    public Network labels(List<String> labels) {
        if (labels.size() != weights.length) {
            throw refuse("labels", "has " + labels.size() + " names, but there are " + weights.length + " nodes");
        }
        Set<String> seen = new HashSet<>();
        for (String label : labels) {
            if (label.isBlank() || !seen.add(label)) {
                throw refuse("labels", label.isBlank() ? "has an empty name" : "has " + Text.quote(label) + " twice");
            }
        }
        this.labels = List.copyOf(labels);
        return this;
    }

    /** Returns the names that the nodes have so far: their labels, or else {@code x1}, {@code x2} and so on. */
    public List<String> states() {
        List<String> states = new ArrayList<>();
        for (int node = 0; node < weights.length; node++) {
            states.add(name("x", node));
        }
        return List.copyOf(states);
    }

    /** Returns the system, which is immutable and {@link java.io.Serializable}. */
    public ControlAffineSystem build() {
        int nodes = weights.length;
        List<String> inputs = new ArrayList<>();
        double[] scaled = new double[nodes * nodes];
        for (int node = 0; node < nodes; node++) {
            if (drive[node] != 0) {
                inputs.add(name("u", node));
            }
            for (int sender = 0; sender < nodes; sender++) {
                scaled[sender * nodes + node] = coupling * (weights[node][sender] / divisor);
            }
        }
        if (inputs.isEmpty()) {
            throw refuse("drive", "is 0 for every node, so the network has no input");
        }
        return new NetworkSystem(
                states(), List.copyOf(inputs), scaled, new Activation(activation, parameters), decay, bias, drive);
    }

    private String name(String prefix, int node) {
        return labels.isEmpty() ? prefix + (node + 1) : labels.get(node);
    }

    private static double[] byNode(String option, int nodes, double... values) {
        if (values.length != 1 && values.length != nodes) {
            throw refuse(option, "has " + values.length + " values, but there are " + nodes + " nodes");
        }
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                throw refuse(option, "is " + values[i] + (values.length > 1 ? " for node " + (i + 1) : ""));
            }
        }
        double[] all = Arrays.copyOf(values, nodes);
        Arrays.fill(all, values.length, nodes, values[0]);
        return all;
    }

    private static BadInputException refuse(String option, String reason) {
        return new BadInputException(Text.quote(option) + " " + reason, "system", option);
    }
}
