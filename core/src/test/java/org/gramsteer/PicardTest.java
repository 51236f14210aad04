package org.gramsteer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import org.gramsteer.api.Anchor;
import org.gramsteer.api.Cause;
import org.gramsteer.api.ControlEvaluation;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.Method;
import org.gramsteer.api.Quadrature;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PicardTest {
    private static final Settings PICARD = Settings.defaults().withIteration(Iteration.PICARD);

    /** The errors come from an independent implementation of Algorithm 1. */
    @ParameterizedTest
    @CsvSource({
        "GENERAL, FINAL, 0.149621, 0.0546806, 0.0189734",
        "GENERAL, INITIAL, 0.140401, 0.0559665, 0.0141823",
        "MINIMUM_ENERGY, FINAL, 0.149621, 0.0533293, 0.0179499",
        "MINIMUM_ENERGY, INITIAL, 0.140401, 0.0556419, 0.0108265"
    })
    void followsThePaperStepForStep(Method method, Anchor anchor, double first, double second, double third) {
        double[] expected = {0.623507, first, second, third};
        var settings = PICARD.withMethod(method)
                .withAnchor(anchor)
                .withQuadrature(Quadrature.GAUSS)
                .withMaxIterations(3);
        for (ControlEvaluation evaluation : ControlEvaluation.values()) {
            Result result = Gramsteer.solve(Models.sir(), settings.withControlEvaluation(evaluation));
            assertEquals(Optional.of(Cause.ITERATION_LIMIT), result.cause());
            assertEquals(3, result.iterations());
            for (int n = 0; n <= 3; n++) {
                assertEquals(expected[n], result.history().get(n).endpointError(), 1e-5 * expected[n]);
            }
        }
    }

    @Test
    void simpsonsRuleHasOrderFour() {
        double coarse = Gramsteer.solve(Models.scalar("-x + u", 0, 1), PICARD.withNodes(9))
                .endpointError();
        double fine = Gramsteer.solve(Models.scalar("-x + u", 0, 1), PICARD.withNodes(17))
                .endpointError();
        assertEquals(16, coarse / fine, 0.2);
    }

    @Test
    void reportsTheNumberOfNodesThatItUsed() {
        assertEquals(
                51,
                Gramsteer.solve(Models.doubleIntegrator(), PICARD.withNodes(50))
                        .settings()
                        .nodes());
    }

    @Test
    void regularizationMissesByEpsilonTimesTheMultiplier() {
        Result result = Gramsteer.solve(Models.scalar("u", 0, 1), PICARD.withRegularization(1e-3));
        assertEquals(Optional.of(Cause.REGULARIZED), result.cause());
        assertEquals(1e-3 / (1 + 1e-3), result.endpointError(), 1e-12);
    }

    @Test
    void stopsWhenTheControlSettlesEvenShortOfTheTarget() {
        Result result = Gramsteer.solve(Models.hopfield(), PICARD.withControlTolerance(1e-2));
        assertTrue(result.converged());
        assertFalse(result.reached());
        assertTrue(result.iterations() < 8);
    }

    @Test
    void theHistoryHoldsUpdatesAndEnergies() {
        var history = Gramsteer.solve(Models.doubleIntegrator(), PICARD).history();
        assertEquals(2, history.size());
        assertEquals(0, history.get(0).energy());
        assertEquals(6, history.get(1).controlUpdate(), 1e-9);
        assertEquals(6, history.get(1).energy(), 1e-9);
    }
}
