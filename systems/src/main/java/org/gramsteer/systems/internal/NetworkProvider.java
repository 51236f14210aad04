package org.gramsteer.systems.internal;

import java.util.List;
import java.util.Optional;
import org.gramsteer.Network;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.Option;

/** Provides {@code network}: x' = coupling · W activation(x) − decay ∘ x + drive ∘ u. */
public final class NetworkProvider extends NamedSystem {
    public NetworkProvider() {
        super(
                "network",
                "nodes coupled by a matrix of weights, such as a connectome",
                "weights",
                "activation",
                "normalize",
                "coupling",
                "decay",
                "drive",
                "labels");
    }

    @Override
    public ControlAffineSystem create(Option options) {
        Option weights = options.get("weights");
        Network network = Network.weights(squareMatrix(weights));
        labelAndDrive(network, weights, options);
        options.find("activation").map(Option::text).ifPresent(network::activation);
        options.find("normalize").map(Option::number).ifPresent(network::normalize);
        options.find("coupling").map(Option::number).ifPresent(network::coupling);
        options.find("decay").ifPresent(decay -> network.decay(decay.vector(network.states())));
        return network.build();
    }

    static double[][] squareMatrix(Option weights) {
        double[][] matrix = weights.matrix();
        int columns = matrix.length == 0 ? 0 : matrix[0].length;
        if (columns == 0 || columns != matrix.length) {
            throw weights.refuse("the weights must be a square matrix, but they have " + matrix.length + " rows and "
                    + columns + " columns");
        }
        return matrix;
    }

    /** Applies the options that all networks share. Without {@code labels}, those of the table of weights are used. */
    static void labelAndDrive(Network network, Option weights, Option options) {
        Optional<List<String>> labels = options.find("labels").map(Option::labels);
        labels.or(weights::matrixLabels).ifPresent(network::labels);
        options.find("drive").ifPresent(drive -> network.drive(drive.vector(network.states())));
    }
}
