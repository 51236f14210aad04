package org.gramsteer.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.gramsteer.Equations;
import org.gramsteer.Gramsteer;
import org.gramsteer.Network;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.gramsteer.spi.BackendProvider;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * Tests a {@link LinearAlgebraBackend} against plain loops, on whole blocks and on views, with NaN and from several
 * threads. It ends with a solve that asks for the backend by name, so the provider must be in
 * {@code META-INF/services}.
 */
public abstract class BackendContract {
    /** For JUnit, through a subclass. */
    protected BackendContract() {}

    /** Returns the provider to test. If it has an obstacle, the tests fail: they are never skipped. */
    protected abstract BackendProvider provider();

    @TestFactory
    Stream<DynamicTest> blocks() {
        return Stream.of(
                check("blocks keep every bit", BlockChecks::roundTrip),
                check("views share storage", BlockChecks::views),
                check("open blocks never share storage", BlockChecks::reuse),
                check("rows are copied", BlockChecks::copiedRows),
                check("wrong shapes are refused", BlockChecks::wrongShapes),
                check("threads write to different columns", BlockChecks::threads),
                check("forEach runs each task once", BlockChecks::forEach),
                check("forEach throws the first exception", BlockChecks::forEachThrows));
    }

    @TestFactory
    Stream<DynamicTest> arithmetic() {
        return Stream.of(
                check("combinations", ArithmeticChecks::combinations),
                check("products", ArithmeticChecks::products),
                check("prepared products", ArithmeticChecks::preparedProducts),
                check("sparse products", SparseChecks::products),
                check("a large sparse matrix stays sparse", SparseChecks::largeMatrix),
                check("error norms", ArithmeticChecks::errorNorms),
                check("NaN stays in its column", ArithmeticChecks::notANumber));
    }

    @TestFactory
    Stream<DynamicTest> formulas() {
        return Stream.of(
                check("functions of one argument", FormulaChecks::unary),
                check("functions of two arguments", FormulaChecks::binary),
                check("narrow operands serve runs of columns", FormulaChecks::narrowOperands),
                check("the output may be an operand", FormulaChecks::inPlace),
                check("columns may be tall", SparseChecks::tallColumns),
                check("each row may have its own formula", FormulaChecks::rowByRow));
    }

    @TestFactory
    Stream<DynamicTest> factorizations() {
        return Stream.of(
                check("Cholesky solves", FactorizationChecks::cholesky),
                check("Cholesky needs a positive definite matrix", FactorizationChecks::indefinite),
                check("LU solves", FactorizationChecks::lu),
                check("least squares has the least norm", FactorizationChecks::leastSquares));
    }

    /** Moving a unit mass by 1 in time 1 takes u = 6 − 12 t. */
    @Test
    void steersADoubleIntegrator() {
        var system = Equations.inputs("u").state("x", "v").state("v", "u").build();
        Result result = Gramsteer.solve(
                Problem.of(system).from(0, 0).to(1, 0).within(1),
                Settings.defaults().withBackend(provider().name()));
        assertTrue(result.reached(), "the target is reached");
        assertEquals(6, result.energy(), 1e-6, "the energy");
    }

    /** A network's sweeps run on blocks at any size. Each node x' = −x + u has the Gramian (1 − e⁻²)/2. */
    @Test
    void steersANetwork() {
        var system = Network.weights(new double[2][2]).decay(1, 1).build();
        Result result = Gramsteer.solve(
                Problem.of(system).from(0).to(1).within(1),
                Settings.defaults().withBackend(provider().name()));
        assertTrue(result.reached(), "the target is reached");
        assertEquals(2 / (1 - Math.exp(-2)), result.energy(), 1e-6, "the energy");
    }

    private DynamicTest check(String name, BiConsumer<LinearAlgebraBackend, Random> check) {
        return dynamicTest(name, () -> {
            BackendProvider provider = provider();
            assertEquals(Optional.empty(), provider.obstacle(), "the obstacle");
            try (LinearAlgebraBackend backend = provider.create()) {
                check.accept(backend, new Random(1));
            }
        });
    }
}
