package org.gramsteer.internal.network;

import org.gramsteer.Formulas;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.Dynamics;
import org.gramsteer.spi.Formula;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.LinearMap;
import org.jspecify.annotations.Nullable;

/**
 * A {@link NetworkSystem} on one backend. Each operation is one product with W between element-wise passes:
 *
 * <pre>
 * f   = W ψ(x) − decay ∘ x + bias + B u
 * A v = W (ψ′(x) ∘ v) − decay ∘ v
 * Aᵀp = ψ′(x) ∘ Wᵀp − decay ∘ p
 * </pre>
 *
 * If every node is driven, B is diagonal and joins an element-wise pass. Otherwise it is a matrix, mostly of zeros.
 */
final class NetworkDynamics implements Dynamics {
    private static final Formula LEAK = Formulas.elementwise("bias - decay*x", "bias", "decay", "x");
    private static final Formula DRIVEN_LEAK =
            Formulas.elementwise("bias - decay*x + drive*u", "bias", "decay", "x", "drive", "u");
    private static final Formula PRODUCT = Formulas.elementwise("a*b", "a", "b");
    private static final Formula ADJOINT = Formulas.elementwise("slope*sent - decay*p", "slope", "sent", "decay", "p");

    private final LinearAlgebraBackend backend;
    private final int nodes;
    private final Activation activation;
    private final boolean linear;
    private final Block[] parameters;
    private final Block decay;
    private final Block bias;
    private final Block zero;
    private final Block drive;
    private final Matrix weights;
    private final @Nullable Matrix selection;

    /** A constant matrix, prepared for products from either side. */
    private record Matrix(LinearMap plain, LinearMap transposed) {}

    NetworkDynamics(NetworkSystem system, LinearAlgebraBackend backend) {
        this.backend = backend;
        nodes = system.states().size();
        activation = system.activation();
        linear = activation.isIdentity();
        parameters = new Block[activation.operands.size()];
        for (int i = 0; i < parameters.length; i++) {
            parameters[i] = backend.upload(nodes, 1, activation.operands.get(i));
        }
        decay = backend.upload(nodes, 1, system.decay());
        bias = backend.upload(nodes, 1, system.bias());
        zero = backend.upload(nodes, 1, new double[nodes]);
        drive = backend.upload(nodes, 1, system.drive());
        weights = prepare(backend, backend.upload(nodes, nodes, system.weights()));
        int inputs = system.inputs().size();
        selection = inputs == nodes
                ? null
                : prepare(backend, backend.upload(nodes, inputs, selection(system.drive(), inputs)));
    }

    @Override
    public void rate(Block t, Block x, @Nullable Block u, Block out) {
        if (u != null && selection == null) {
            backend.evaluate(DRIVEN_LEAK, out, bias, decay, x, drive, u);
        } else {
            backend.evaluate(LEAK, out, bias, decay, x);
        }
        if (u != null && selection != null) {
            selection.plain().addProduct(u, out);
        }
        if (linear) {
            weights.plain().addProduct(x, out);
            return;
        }
        try (Block activity = apply(activation.value, x)) {
            weights.plain().addProduct(activity, out);
        }
    }

    @Override
    public void input(Block t, Block x, Block w, Block out) {
        if (selection == null) {
            backend.evaluate(PRODUCT, out, drive, w);
        } else {
            out.fill(0);
            selection.plain().addProduct(w, out);
        }
    }

    @Override
    public void inputAdjoint(Block t, Block x, Block p, Block out) {
        if (selection == null) {
            backend.evaluate(PRODUCT, out, drive, p);
        } else {
            out.fill(0);
            selection.transposed().addProduct(p, out);
        }
    }

    @Override
    public void jacobian(Block t, Block x, @Nullable Block u, Block v, Block out) {
        backend.evaluate(LEAK, out, zero, decay, v);
        if (linear) {
            weights.plain().addProduct(v, out);
            return;
        }
        try (Block slope = apply(activation.slope, x);
                Block change = backend.allocate(nodes, v.columns())) {
            backend.evaluate(PRODUCT, change, slope, v);
            weights.plain().addProduct(change, out);
        }
    }

    @Override
    public void jacobianAdjoint(Block t, Block x, @Nullable Block u, Block p, Block out) {
        if (linear) {
            backend.evaluate(LEAK, out, zero, decay, p);
            weights.transposed().addProduct(p, out);
            return;
        }
        out.fill(0);
        weights.transposed().addProduct(p, out);
        try (Block slope = apply(activation.slope, x)) {
            backend.evaluate(ADJOINT, out, slope, out, decay, p);
        }
    }

    /** Returns a new block with the activation or its slope at each point. */
    private Block apply(Formula function, Block x) {
        Block[] operands = new Block[1 + parameters.length];
        operands[0] = x;
        System.arraycopy(parameters, 0, operands, 1, parameters.length);
        Block result = backend.allocate(nodes, x.columns());
        backend.evaluate(function, result, operands);
        return result;
    }

    /** Returns B, column after column. */
    private static double[] selection(double[] drive, int inputs) {
        double[] matrix = new double[drive.length * inputs];
        int column = 0;
        for (int node = 0; node < drive.length; node++) {
            if (drive[node] != 0) {
                matrix[column++ * drive.length + node] = drive[node];
            }
        }
        return matrix;
    }

    private static Matrix prepare(LinearAlgebraBackend backend, Block matrix) {
        return new Matrix(backend.prepare(matrix, false), backend.prepare(matrix, true));
    }
}
