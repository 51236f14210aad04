package org.gramsteer;

import static org.gramsteer.BoundariesTest.minimum;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that enter through angles and corners, and have no weight. */
class CurvedInputsTest {
    private static final Problem WALK = Problem.of(Equations.inputs("u")
                    .state("x", "cos(u)")
                    .state("y", "sin(u)")
                    .build())
            .from(0)
            .withInputCost(0);

    @Test
    void anAngleLeavesItsWorstValue() {
        minimum(-1, WALK.within(1).withFinalCost("x"));
    }

    @Test
    void anAngleTurnsRoundWithinAnyLimits() {
        Problem back = WALK.to(-1, 0).withFreeEndTime(0, 0, 10).withFinalCost("tf");
        minimum(1, back);
        minimum(1, back.withLimits(-20, 20));
    }

    /** The catenary's length is 2c cosh m sinh b, and its rise 2c sinh m sinh b, where b = 1/2c. */
    @ParameterizedTest
    @ValueSource(doubles = {1.5, 2.2, 2.8})
    void aHangingChainHasNoSpike(double b) {
        double c = 1 / (2 * b);
        double m = Math.log(1 / (c * Math.sinh(b)) + Math.hypot(1, 1 / (c * Math.sinh(b))));
        double length = 2 * c * Math.cosh(m) * Math.sinh(b);
        double energy =
                length * (2 - length / 2 / Math.tanh(b)) + c / 2 + c * c / 2 * Math.cosh(2 * m) * Math.sinh(2 * b);
        Result result = KnownMinima.assertCost(
                energy,
                Models.scalar("u", 1, 3)
                        .withInputCost(0)
                        .withRunningCost("x*sqrt(1 + u^2)")
                        .withEndCondition("integral(sqrt(1 + u^2)) == " + length));
        assertTrue(result.history().size() < 100, result::toString);
    }

    @Test
    void aMagnitudeInARateCoasts() {
        var burning = Equations.inputs("u")
                .state("x", "v")
                .state("v", "u")
                .state("fuel", "abs(u)")
                .build();
        minimum(
                1,
                Problem.of(burning)
                        .from(0)
                        .to(1, 0, 0)
                        .free("fuel")
                        .within(2.5)
                        .withInputCost(0)
                        .withLimits(-1, 1)
                        .withFinalCost("fuel"));
    }

    @Test
    void aMagnitudeThatPaysIsNotRelaxed() {
        var lopsided = Equations.inputs("u").state("x", "u - 0.5*abs(u)").build();
        minimum(2, Problem.of(lopsided).from(0).to(-3).within(1));
    }

    @Test
    void aSingularArcDoesNotChatter() {
        var harvest = Equations.inputs("u").state("x", "x*(1 - x) - u*x").build();
        Result result = Gramsteer.solve(Problem.of(harvest)
                .from(0.5)
                .to(0.5)
                .within(10)
                .withInputCost(0)
                .withLimits(0, 1)
                .withRunningCost("-u*x"));
        assertTrue(result.converged(), result::toString);
        assertEquals(-2.5, result.cost(), 1e-5);
        for (double t = 1; t < 9; t += 0.37) {
            assertEquals(0.5, result.control().at(t)[0], 0.01);
        }
    }
}
