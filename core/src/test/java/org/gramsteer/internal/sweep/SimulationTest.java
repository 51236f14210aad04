package org.gramsteer.internal.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Curve;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.api.Problem;
import org.junit.jupiter.api.Test;

class SimulationTest {
    private static final Problem SUM = SweepFixture.problem(new double[1], 1, "x: u");

    /** One piece is a billionth as long as the others, and holds the whole integral. */
    private static final PiecewisePolynomial SPIKE = new PiecewisePolynomial(
            List.of(new double[] {3, 3.5}, new double[] {3.5, 3.5 + 0x1p-30}, new double[] {3.5 + 0x1p-30, 4}),
            List.of(new double[2][1], new double[][] {{0x1p30}, {0x1p30}}, new double[2][1]));

    @Test
    void integratesEachPieceOfAControl() {
        assertEquals(1, Gramsteer.simulate(SUM.between(3, 4), SPIKE).at(4)[0], 1e-12);
    }

    @Test
    void endsAFreeHorizonWhereThePiecesEnd() {
        Curve trajectory = Gramsteer.simulate(SUM.withFreeEndTime(3, 3, 9), SPIKE);
        assertEquals(1, trajectory.at(4)[0], 1e-12);
        assertTrue(Double.isNaN(trajectory.at(5)[0]));
        assertThrows(BadInputException.class, () -> Gramsteer.simulate(SUM.withFreeEndTime(3, 5, 9), SPIKE));
    }
}
