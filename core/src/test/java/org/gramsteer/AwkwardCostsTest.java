package org.gramsteer;

import static java.lang.Math.PI;
import static org.gramsteer.KnownMinima.assertCost;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Costs that are not smooth, or that a path with virtual inputs would run away under. */
class AwkwardCostsTest {
    private static Problem pointMass() {
        var system = Equations.inputs("u", "w")
                .state("x", "p")
                .state("y", "q")
                .state("p", "u")
                .state("q", "w")
                .build();
        return Problem.of(system).from(0).to(3, 4, 0, 0).within(6).withInputCost(0);
    }

    /** Two burns of length 1 and a coast of 4 at speed 1 cover the distance 5. */
    @ParameterizedTest
    @CsvSource({
        "sqrt(u^2 + w^2), u^2 + w^2 <= 1",
        "(u^2 + w^2)^0.5, sqrt(w^2 + u^2) <= 1",
        "sqrt(4*u^2 + 4*w^2)/2, 1 >= u^2 + w^2"
    })
    void fuelIsTheLengthOfAVector(String fuel, String thrust) {
        assertCost(2, pointMass().withRunningCost(fuel).withConstraint(thrust));
    }

    @Test
    void fuelIsBoundedByACone() {
        var system = Equations.inputs("u", "w", "s")
                .state("x", "p")
                .state("y", "q")
                .state("p", "u")
                .state("q", "w")
                .build();
        Problem problem = Problem.of(system)
                .from(0)
                .to(3, 4, 0, 0)
                .within(6)
                .withInputCost(0)
                .withLimits("s", 0, 1);
        assertCost(2, problem.withRunningCost("s").withConstraint("sqrt(u^2 + w^2) <= s"));
    }

    /** The speed is 1 outside the toll and 2 within, as u²/2 − toll is constant. Crossing then takes 1 + 1/2, and costs 1/2 + 1 + 3/4. */
    @Test
    void hurriesThroughAToll() {
        assertCost(2.25, Models.scalar("u", 0, 2).within(1.5).withRunningCost("1.5*step(x - 1)"));
    }

    /** Growth is reinvested until T − 1, and then sold, for a yield of exp(T − 1). A virtual input on x would earn more than any. */
    @ParameterizedTest
    @ValueSource(doubles = {3, 12, 25})
    void aFinalCostBuysNoVirtualInput(double span) {
        var system = Equations.inputs("u")
                .state("x", "u*x")
                .state("sold", "(1 - u)*x")
                .build();
        Result result = Gramsteer.solve(Problem.of(system)
                .from(1, 0)
                .within(span)
                .withInputCost(0)
                .withLimits(0, 1)
                .withFinalCost("-sold"));
        assertTrue(result.reached() && result.converged(), result::toString);
        assertEquals(-Math.exp(span - 1), result.cost(), 2e-6 * Math.exp(span - 1));
    }

    /** The stock grows to ½, is harvested at the yield ¼, and is fished out at the end, whatever it started from. */
    @Test
    void aSeedManyOrdersSmallerOnlyDelaysTheHarvest() {
        double[] costs = new double[2];
        for (int n = 0; n < costs.length; n++) {
            Problem stock = Models.scalar("x*(1 - x) - u*x", Math.pow(1e-5, n + 1), 0)
                    .free("x")
                    .within(40);
            costs[n] = Gramsteer.solve(stock.withInputCost(0).withLimits(0, 1).withRunningCost("-u*x"))
                    .cost();
        }
        assertEquals(Math.log(1e5) / 4, costs[1] - costs[0], 1e-4);
    }

    /**
     * From an odd amplitude a, a short turn of 2 asin(1/(2a + 2)) leads to the switching curve. Each half turn under full force then takes 2
     * off it. An even one lies on that curve, where a miss within the tolerance saves about its own root in time.
     */
    @ParameterizedTest
    @ValueSource(ints = {11, 17})
    void stopsAnOscillatorWithManySwitches(int amplitude) {
        var system = Equations.inputs("u").state("x", "v").state("v", "u - x").build();
        Problem problem = Problem.of(system)
                .from(amplitude, 0)
                .to(0)
                .withFreeEndTime(0, 0, 40)
                .withInputCost(0)
                .withLimits(-1, 1);
        KnownMinima.assertCost(amplitude * PI / 2 + Math.asin(0.5 / (amplitude + 1)), problem.withFinalCost("t"));
    }
}
