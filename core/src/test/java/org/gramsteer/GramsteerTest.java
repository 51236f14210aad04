package org.gramsteer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Cause;
import org.gramsteer.api.Iterate;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.gramsteer.spi.IntegrationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GramsteerTest {
    @ParameterizedTest
    @EnumSource
    void theListenerHearsEveryIterate(Iteration iteration) {
        List<Iterate> heard = new ArrayList<>();
        Result result =
                Gramsteer.solve(Models.hopfield(), Settings.defaults().withIteration(iteration), (number, iterate) -> {
                    assertEquals(heard.size(), number);
                    heard.add(iterate);
                });
        assertEquals(result.history(), heard);
        assertEquals(1.39511, heard.get(0).endpointError(), 1e-3);
    }

    @ParameterizedTest
    @EnumSource
    void anInterruptCancels(Iteration iteration) {
        var settings = Settings.defaults().withIteration(iteration);
        assertThrows(
                CancellationException.class,
                () -> Gramsteer.solve(
                        Models.hopfield(),
                        settings,
                        (n, iterate) -> Thread.currentThread().interrupt()));
        assertTrue(Thread.interrupted());
    }

    @ParameterizedTest
    @EnumSource
    void aTimeLimitStillGivesAVerifiedAttempt(Iteration iteration) {
        var settings = Settings.defaults().withIteration(iteration).withTimeLimit(Duration.ofNanos(1));
        Result result = Gramsteer.solve(Models.hopfield(), settings);
        assertEquals(Optional.of(Cause.TIME_LIMIT), result.cause());
        assertEquals(1.39511, result.endpointError(), 1e-5);
    }

    @ParameterizedTest
    @EnumSource
    void aGoodGuessSavesIterations(Iteration iteration) {
        var settings = Settings.defaults().withIteration(iteration);
        Result cold = Gramsteer.solve(Models.pendulum(), settings);
        Result warm = Gramsteer.solve(Models.pendulum(), settings.withGuess(cold.control()));
        assertTrue(warm.reached() && warm.iterations() < cold.iterations(), warm.iterations() + " iterations");
        assertEquals(cold.energy(), warm.history().get(0).energy(), 1e-4);
        assertEquals(cold.energy(), warm.energy(), 1e-4);
    }

    @ParameterizedTest
    @EnumSource
    void looseSweepsCannotFakeAReachedTarget(Iteration iteration) {
        var settings = Settings.defaults()
                .withIteration(iteration)
                .withRelativeTolerance(1e-2)
                .withMaxIterations(30);
        Result result = Gramsteer.solve(Models.hopfield(), settings);
        double[] end = Gramsteer.simulate(Models.hopfield(), result.control()).at(1.5);
        double error = Math.hypot(end[0] + 1, end[1] + 1);
        assertEquals(error, result.endpointError(), 1e-9);
        assertTrue(error < 3e-8 || !result.reached());
    }

    @ParameterizedTest
    @EnumSource
    void anEquationThatLosesItsValueIsNamedWithTheTime(Iteration iteration) {
        var system = Equations.inputs("u")
                .state("x", "u")
                .state("y", "sqrt(0.25 - t) + x")
                .build();
        Result result = Gramsteer.solve(
                Problem.of(system).from(0).to(1).within(1), Settings.defaults().withIteration(iteration));
        assertEquals(Optional.of(Cause.UNDEFINED_VALUE), result.cause());
        String message = result.message().orElseThrow();
        assertTrue(message.contains("sqrt(0.25 - t)") && message.contains("t = 0.25"), message);
        assertTrue(Double.isFinite(result.trajectory().at(0.2)[1]));
        assertTrue(Double.isNaN(result.trajectory().at(0.3)[1]));
    }

    @Test
    void anEquationWithNoValueAtTheStartIsBadInput() {
        for (String rate : List.of("log(x - 1) + u", "u/x")) {
            var refusal = assertThrows(BadInputException.class, () -> Gramsteer.solve(Models.scalar(rate, 0, 1)));
            assertTrue(refusal.getMessage().contains(rate));
            assertEquals(List.of("system", "equations", "x"), refusal.keys());
        }
    }

    @Test
    void aGuessMustFitTheSystem() {
        var wide = Settings.defaults().withGuess(t -> new double[2]);
        assertThrows(BadInputException.class, () -> Gramsteer.solve(Models.doubleIntegrator(), wide));
        var holed = Settings.defaults().withGuess(t -> new double[] {Math.sqrt(0.5 - t)});
        assertThrows(BadInputException.class, () -> Gramsteer.solve(Models.doubleIntegrator(), holed));
    }

    @Test
    void solvesSideBySideGiveTheSameBits() {
        Problem problem = Models.sir();
        double alone = Gramsteer.solve(problem).energy();
        IntStream.range(0, 32)
                .parallel()
                .forEach(i -> assertEquals(alone, Gramsteer.solve(problem).energy()));
    }

    @Test
    void theResultNamesWhatRan() {
        Result result = Gramsteer.solve(Models.sir(), Settings.defaults().withBackend("ejml"));
        assertEquals(Optional.of("ejml"), result.settings().backend());
        assertEquals(Optional.of("dop853"), result.settings().integrator());
        assertFalse(result.certificate().isPresent());
        assertThrows(IllegalArgumentException.class, () -> result.control().at(0.6));
    }

    @Test
    void aTrajectoryBeginsExactlyAtTheStart() {
        Problem problem = Models.scalar("u", 0, 1);
        assertArrayEquals(problem.start(), Gramsteer.solve(problem).trajectory().at(0));
    }

    @Test
    void simulatesAnyControl() {
        var problem = Problem.of(Models.doubleIntegrator().system()).from(0).between(1, 3);
        var path = Gramsteer.simulate(problem, t -> new double[] {Math.cos(t - 1)});
        assertArrayEquals(new double[] {1 - Math.cos(2), Math.sin(2)}, path.at(3), 1e-11);
        var escape = assertThrows(
                IntegrationException.class,
                () -> Gramsteer.simulate(Models.scalar("x^2 + u", 2, 0), t -> new double[1]));
        assertEquals(0.5, escape.time(), 1e-4);
    }
}
