package org.gramsteer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.gramsteer.api.BadInputException;
import org.gramsteer.backend.ejml.internal.EjmlProvider;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.Dynamics;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkTest {
    /** Its eigenvalues are 4 and −1. */
    private static final double[][] WEIGHTS = {{1, 2}, {3, 2}};

    private final LinearAlgebraBackend backend = new EjmlProvider().create();

    @ParameterizedTest
    @CsvSource({"x, 0", "x, 3", "tanh(gain*x), 0", "tanh(gain*x), 3", "1/(1 + exp(-4*x)), 3"})
    void agreesWithItsEquationsAfterSerialising(String activation, double firstDrive) throws Exception {
        ControlAffineSystem network = shipped(Network.weights(WEIGHTS)
                .coupling(2.5)
                .normalize(1)
                .activation(activation)
                .parameter("gain", 2, 5)
                .decay(0.3, 0.7)
                .bias(0.1, -0.2)
                .drive(firstDrive, -2)
                .build());
        String first = activation.replaceAll("\\bx\\b", "x1").replace("gain", "2");
        String second = activation.replaceAll("\\bx\\b", "x2").replace("gain", "5");
        ControlAffineSystem equations = Equations.inputs(network.inputs())
                .state("x1", "(" + first + " + 2*" + second + ")/2 - 0.3*x1 + 0.1" + (firstDrive == 0 ? "" : " + 3*u1"))
                .state("x2", "(3*" + first + " + 2*" + second + ")/2 - 0.7*x2 - 0.2 - 2*u2")
                .build();

        List<double[]> expected = everyOperation(equations);
        List<double[]> actual = everyOperation(network);

        for (int i = 0; i < expected.size(); i++) {
            assertArrayEquals(expected.get(i), actual.get(i), 1e-14, "operation " + i);
        }
    }

    @Test
    void inputsAreNamedAfterTheirNodes() {
        Network network = Network.weights(WEIGHTS).drive(0, 1);
        assertEquals(List.of("x1", "x2"), network.build().states());
        assertEquals(List.of("u2"), network.build().inputs());
        assertEquals(
                List.of("right insula"),
                network.labels(List.of("<b>", "right insula")).build().inputs());
        assertTrue(network.build().sharesUnits());
    }

    @Test
    void laterChangesDoNotReachTheSystem() {
        double[] decay = {1, 2};
        Network network =
                Network.weights(WEIGHTS).decay(decay).parameter("a", decay).activation("a*x");
        ControlAffineSystem system = network.build();
        double[] before = everyOperation(system).get(0);
        decay[0] = 9;
        network.decay(5).parameter("a", 7).coupling(3);
        assertArrayEquals(before, everyOperation(system).get(0));
    }

    @Test
    void refusesWithTheOptionAtFault() {
        Network network = Network.weights(WEIGHTS);
        assertRefused("weights", "square", () -> Network.weights(new double[2][3]));
        assertRefused("weights", "row 1, column 1", () -> Network.weights(new double[][] {{Double.NaN}}));
        assertRefused("decay", "3 values, but there are 2", () -> network.decay(1, 2, 3));
        assertRefused("bias", "for node 2", () -> network.bias(1, Double.NaN));
        assertRefused("labels", "'a' twice", () -> network.labels(List.of("a", "a")));
        assertRefused("normalize", "must be positive", () -> network.normalize(-5));
        assertRefused(
                "activation",
                "unknown name 'y'",
                () -> network.activation("tanh(y)").build());
        assertRefused("drive", "no input", () -> network.drive(0).build());
    }

    /** Returns the system as another process would receive it. */
    static ControlAffineSystem shipped(ControlAffineSystem system) throws IOException, ClassNotFoundException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(system);
        }
        return (ControlAffineSystem) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    /** Runs each operation at two points, each of which serves three vectors. */
    private List<double[]> everyOperation(ControlAffineSystem system) {
        Dynamics dynamics = system.bind(backend);
        Random random = new Random(1);
        int inputs = system.inputs().size();
        Block t = draw(random, 1, 2);
        Block x = draw(random, 2, 2);
        Block u = draw(random, inputs, 2);
        Block v = draw(random, 2, 6);
        Block w = draw(random, inputs, 6);
        List<double[]> results = new ArrayList<>();
        results.add(result(2, 2, out -> dynamics.rate(t, x, u, out)));
        results.add(result(2, 2, out -> dynamics.rate(t, x, null, out)));
        results.add(result(2, 6, out -> dynamics.input(t, x, w, out)));
        results.add(result(inputs, 6, out -> dynamics.inputAdjoint(t, x, v, out)));
        results.add(result(2, 6, out -> dynamics.jacobian(t, x, u, v, out)));
        results.add(result(2, 6, out -> dynamics.jacobianAdjoint(t, x, null, v, out)));
        return results;
    }

    private Block draw(Random random, int rows, int columns) {
        return backend.upload(
                rows, columns, random.doubles(rows * columns, -1, 1).toArray());
    }

    private double[] result(int rows, int columns, Consumer<Block> operation) {
        Block out = backend.allocate(rows, columns);
        out.fill(Double.NaN);
        operation.accept(out);
        return out.read();
    }

    private static void assertRefused(String option, String reason, Executable call) {
        BadInputException refusal = assertThrows(BadInputException.class, call);
        assertTrue(refusal.getMessage().contains(reason), refusal.getMessage());
        assertEquals(List.of("system", option), refusal.keys());
    }
}
