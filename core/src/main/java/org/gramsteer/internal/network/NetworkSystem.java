package org.gramsteer.internal.network;

import java.io.Serializable;
import java.util.List;
import org.gramsteer.internal.formula.Text;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.Dynamics;
import org.gramsteer.spi.LinearAlgebraBackend;

/**
 * The system x' = W ψ(x) − decay ∘ x + bias + drive ∘ u. Nobody changes its arrays.
 *
 * @param states the names of the nodes
 * @param inputs the names of the inputs, one for each node whose drive is not zero
 * @param weights W, column after column
 * @param activation ψ
 * @param decay a value for each node
 * @param bias a value for each node
 * @param drive a value for each node
 */
public record NetworkSystem(
        List<String> states,
        List<String> inputs,
        double[] weights,
        Activation activation,
        double[] decay,
        double[] bias,
        double[] drive)
        implements ControlAffineSystem, Serializable {

    @Override
    public Dynamics bind(LinearAlgebraBackend backend) {
        return new NetworkDynamics(this, backend);
    }

    @Override
    public boolean sharesUnits() {
        return true;
    }

    @Override
    public String equation(int state) {
        return states.get(state) + "' = the network's rate, with the activation " + Text.quote(activation.text());
    }

    @Override
    public String toString() {
        return "a network of " + states.size() + " nodes, " + inputs.size() + " of them driven";
    }
}
