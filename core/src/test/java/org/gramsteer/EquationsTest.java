package org.gramsteer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.LookupTable;
import org.gramsteer.backend.ejml.internal.EjmlProvider;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.Dynamics;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.SystemProperty;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EquationsTest {
    private final LinearAlgebraBackend backend = new EjmlProvider().create();

    @Test
    void everyOperationMatchesItsClosedFormAfterSerialising() throws Exception {
        ControlAffineSystem system = NetworkTest.shipped(Equations.inputs("u", "w")
                .parameter("k", "2*half")
                .parameter("half", 1.5)
                .state("x", "y^2 + t*w")
                .state("y", "k*x + x*y*u")
                .build());
        Dynamics dynamics = system.bind(backend);
        Block t = backend.upload(1, 1, new double[] {7});
        Block x = backend.upload(2, 1, new double[] {2, 5});
        Block u = backend.upload(2, 1, new double[] {10, 100});
        Block identity = backend.upload(2, 2, new double[] {1, 0, 0, 1});
        Block rate = backend.allocate(2, 1);
        Block matrix = backend.allocate(2, 2);

        dynamics.rate(t, x, u, rate);
        assertHolds(rate, 725, 106);
        dynamics.rate(t, x, null, rate);
        assertHolds(rate, 25, 6);
        dynamics.input(t, x, identity, matrix);
        assertHolds(matrix, 0, 10, 7, 0);
        dynamics.inputAdjoint(t, x, identity, matrix);
        assertHolds(matrix, 0, 7, 10, 0);
        dynamics.jacobian(t, x, u, identity, matrix);
        assertHolds(matrix, 0, 53, 10, 20);
        dynamics.jacobianAdjoint(t, x, u, identity, matrix);
        assertHolds(matrix, 0, 10, 53, 20);
        dynamics.jacobian(t, x, null, identity, matrix);
        assertHolds(matrix, 0, 3, 10, 0);
        dynamics.jacobianAdjoint(t, x, null, identity, matrix);
        assertHolds(matrix, 0, 10, 3, 0);
        assertEquals("y' = k*x + x*y*u", system.equation(1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"(u + 1)*x", "(x + u)/(2 + t)", "-(u - v)*sin(x)", "u^1", "x"})
    void recognisesWhatIsAffine(String rate) {
        assertFalse(withRate(rate).declares(SystemProperty.NONAFFINE_INPUTS));
    }

    @ParameterizedTest
    @ValueSource(strings = {"u^2", "v*u", "v + abs(u)", "x/u", "(v + 1)/(u + 1)", "2^u", "min(u, 1)*x", "step(u)"})
    void declaresWhatIsNotAffine(String rate) {
        assertTrue(withRate(rate).declares(SystemProperty.NONAFFINE_INPUTS));
        assertFalse(withRate(rate).declares(SystemProperty.CONSTANT_INPUT_MATRIX));
    }

    @Test
    void refusesNamesThatClashOrCannotBeWritten() {
        assertRefused(Equations.inputs("u", "u").state("x", "u"), "already names an input", "inputs");
        assertRefused(Equations.inputs("u").state("u", "1"), "already names an input", "equations", "u");
        assertRefused(Equations.inputs("u").state("t", "u"), "already names the time", "equations", "t");
        assertRefused(Equations.inputs("u").state("x'", "u"), "only letters, digits", "equations", "x'");
        assertRefused(oneState().parameter("x", 1), "already names a state", "parameters", "x");
        assertRefused(Equations.inputs("u"), "at least one equation", "equations");
    }

    @Test
    void refusesParametersThatAreNotConstants() {
        assertRefused(oneState().parameter("a", "2*t"), "'t' is the time", "parameters", "a");
        assertRefused(oneState().parameter("a", "b").parameter("b", "a"), "in terms of itself", "parameters", "b");
        assertRefused(oneState().parameter("a", "1/0"), "no finite value", "parameters", "a");
        assertRefused(oneState().parameter("a", "mas").parameter("mass", 1), "did you mean 'mass'", "parameters", "a");
    }

    @Test
    void aChainOfParametersMayBeLongAndBackward() {
        Equations equations = Equations.inputs("u").state("x", "p0");
        for (int i = 0; i < 10_000; i++) {
            equations.parameter("p" + i, "p" + (i + 1) + " + 1");
        }
        Block one = backend.upload(1, 1, new double[] {1});
        Block rate = backend.allocate(1, 1);
        equations.parameter("p10000", 0).build().bind(backend).rate(one, one, null, rate);
        assertHolds(rate, 10_000);
    }

    @Test
    void differentiatesALongSum() {
        Dynamics dynamics = withRate(sum(0, 10_000)).bind(backend);
        Block one = backend.upload(1, 1, new double[] {1});
        Block slope = backend.allocate(1, 1);
        dynamics.jacobianAdjoint(one, one, null, one, slope);
        assertHolds(slope, 10_000 * 9_999 / 2);
    }

    @Test
    void refusesASystemPastTheLimitOfSize() {
        Equations equations = oneState();
        for (int i = 0; i < 8; i++) {
            equations.state("y" + i, sum(10_000 * i, 10_000));
        }
        assertRefused(equations, "too large", "equations", "y6");
    }

    @Test
    void findsTheCentresOfNarrowPulsesOnly() {
        for (String pulse : List.of(
                "exp(-((t - 0.4)/1e-4)^2)",
                "x/(1 + ((t - 0.4)/1e-4)^2)",
                "1/cosh((t - 0.4)/1e-3)",
                "exp(1e6*(cos(t - 0.4) - 1))",
                "tanh((t - 0.4)/1e-4)",
                "1/(1 + exp((0.4 - t)/1e-2))")) {
            double[] found = jumps(pulse);
            // The cosine rounds to 1 within 1e-8 of its peak.
            assertEquals(0.4, found[0], 2e-8, pulse);
            assertEquals(0.4, found[found.length - 1], 2e-8, pulse);
        }
        assertArrayEquals(new double[0], jumps("exp(-(t - 1)^2) + tanh(t - 1) + u/(2 + cos(3*t)) + exp(-50*t)"));
    }

    @Test
    void findsJumpsAndCornersToTheLastBit() {
        assertArrayEquals(new double[] {0.7}, jumps("step(t - 0.7)*u + step(0.7 - t) + sign(t - 0.7)"));
        assertArrayEquals(new double[] {0.5, 1.25}, jumps("x*abs(t - 1.25) + min(t, 0.5)"));
        assertArrayEquals(new double[] {1, 1 + 1e-9}, jumps("step(t - 1) - step(t - (1 + 1e-9))"));
        assertArrayEquals(new double[0], jumps("step(t) + abs(t - 2) + abs(x) + step(x - t) + atan(t - 1)"));
    }

    @Test
    void findsNarrowPulsesAndPoles() {
        assertArrayEquals(new double[] {0.9 - 1e-7, 0.9, 0.9 + 1e-7}, jumps("step(1e-7 - abs(t - 0.9))"), 1e-15);
        assertArrayEquals(new double[] {0.9 - 1e-7, 0.9 + 1e-7}, jumps("step(1e-14 - (t - 0.9)^2)"), 1e-15);
        assertArrayEquals(new double[] {Math.PI / 4, Math.PI / 2}, jumps("sign(tan(2*t))"), 1e-15);
    }

    @ParameterizedTest
    @ValueSource(doubles = {5, 256 * Math.PI + 0.1, 10_000})
    void findsEveryEdgeOfASquareWave(double frequency) {
        double[] edges = IntStream.rangeClosed(1, (int) (2 * frequency / Math.PI))
                .mapToDouble(k -> k * Math.PI / frequency)
                .toArray();
        assertArrayEquals(edges, jumps("sign(sin(" + frequency + "*t))"), 1e-15);
    }

    @Test
    void refusesAWaveTooFastToFollow() {
        String message = assertThrows(BadInputException.class, () -> jumps("sign(sin(1e9*t))"))
                .getMessage();
        assertTrue(message.contains("more than 30000 times"), message);
    }

    private static String sum(int first, int count) {
        return IntStream.range(first, first + count).mapToObj(i -> i + "*x").collect(Collectors.joining("+"));
    }

    private static Equations oneState() {
        return Equations.inputs("u").state("x", "u");
    }

    private static ControlAffineSystem withRate(String rate) {
        return Equations.inputs("u", "v").state("x", rate).build();
    }

    private static double[] jumps(String rate) {
        return withRate(rate).jumps(0, 2);
    }

    @Test
    void aSystemIsReadOnceUnlessItsTextOrItsTablesMayDiffer() {
        Function<String, Equations> of = rate -> Equations.inputs("u").state("x", rate);
        assertSame(
                of.apply("k*u").parameter("k", "2").build(),
                of.apply("k*u").parameter("k", "2").build());
        assertNotSame(
                of.apply("k*u").parameter("k", "2").build(),
                of.apply("k*u").parameter("k", "3").build());
        assertNotSame(
                of.apply("k*u").parameter("k", "2").build(),
                of.apply("k*u").define("k", "2").build());
        double[] at = {0, 1};
        assertNotSame(
                of.apply("u + f(t)").table("f", LookupTable.of(at, at)).build(),
                of.apply("u + f(t)")
                        .table("f", LookupTable.of(at, new double[2]))
                        .build());
    }

    private static void assertHolds(Block block, double... values) {
        assertArrayEquals(values, block.read(), 0);
    }

    private static void assertRefused(Equations equations, String reason, String... keysInSystem) {
        BadInputException refusal = assertThrows(BadInputException.class, equations::build);
        assertTrue(refusal.getMessage().contains(reason), refusal.getMessage());
        assertEquals("system/" + String.join("/", keysInSystem), String.join("/", refusal.keys()));
    }
}
