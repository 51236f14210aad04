package org.gramsteer.internal.formula;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ArithmeticTest {
    @Test
    void tanhIsOddBoundedAndGoodToAFewUnitsInTheLastPlace() {
        Random random = new Random(1);
        double worst = 0;
        for (int i = 0; i < 300_000; i++) {
            double x = i % 2 == 0 ? random.nextDouble(25) : Math.pow(10, random.nextDouble(-12, 1));
            double tanh = Arithmetic.tanh(x);
            worst = Math.max(worst, Math.abs(tanh - StrictMath.tanh(x)) / Math.ulp(tanh));
            assertTrue(tanh <= 1);
            assertEquals(-tanh, Arithmetic.tanh(-x));
        }
        assertTrue(worst <= 8, worst + " ulps");
    }

    @Test
    void tanhIsExactAtTheExtremes() {
        for (double x :
                new double[] {0, -0.0, Double.MIN_VALUE, 1e-200, 20, -1e300, Double.POSITIVE_INFINITY, Double.NaN}) {
            assertEquals(Math.tanh(x), Arithmetic.tanh(x));
        }
    }

    @Test
    void stepIsOneFromZeroOn() {
        for (double x : new double[] {0, -0.0, Double.MIN_VALUE, 3, Double.POSITIVE_INFINITY}) {
            assertEquals(1, Arithmetic.step(x));
        }
        for (double x : new double[] {-Double.MIN_VALUE, -0.5, Double.NEGATIVE_INFINITY}) {
            assertEquals(0, Arithmetic.step(x));
        }
        assertEquals(Double.NaN, Arithmetic.step(Double.NaN));
    }
}
