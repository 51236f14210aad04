package org.gramsteer.internal.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class MeshTest {
    private static final double[] UNIT = {1};

    private static Piecewise fit(DoubleUnaryOperator f, double... breaks) {
        return Piecewise.fit(Sampler.of(t -> new double[] {f.applyAsDouble(t)}, 1), Mesh.over(breaks), UNIT, 1e-9);
    }

    private static double integral(QuadratureRule rule, DoubleUnaryOperator f) {
        double sum = 0;
        for (int j = 0; j < rule.size(); j++) {
            sum += rule.weights()[j] * f.applyAsDouble(rule.times()[j]);
        }
        return sum;
    }

    @Test
    void aChebyshevSeriesIsThePolynomialOfEachPieceAndKeepsAConstantExactly() {
        for (double frequency : new double[] {0.1, 1, 4, 9, 30}) {
            Piecewise wave = Piecewise.fit(
                    Sampler.of(t -> new double[] {Math.sin(frequency * t), 0.3}, 2),
                    Mesh.over(new double[] {0, 0.4, 2}),
                    new double[] {1, 1},
                    1e-9);
            var series = new ChebyshevSeries(wave);
            double[] value = new double[2];
            for (double t = 0; t <= 2; t += 1 / 64.0) {
                series.read(t, value);
                assertEquals(wave.at(t)[0], value[0], 2e-14);
                assertEquals(0.3, value[1], 0);
            }
        }
    }

    @Test
    void mergingKeepsASmoothFunctionAndTheMomentsOfAnyOther() {
        Piecewise wave = fit(t -> Math.sin(5 * t), 0, 0.3, 1.1, 2);
        assertEquals(1, wave.merged().mesh().pieces());
        assertEquals(Math.sin(3.5), wave.merged().at(0.7)[0], 1e-9);

        Piecewise corner = fit(t -> Math.abs(t - 1), 0, 1, 2).merged();
        QuadratureRule rule = QuadratureRule.gauss(new double[] {0, 2}, 32);
        assertEquals(1.5, integral(rule, t -> t * t * corner.at(t)[0]), 1e-12);
    }

    @Test
    void gaussIsExactToTwiceItsNodes() {
        for (int nodes : new int[] {2, 3, 10, 64}) {
            int degree = 2 * nodes - 1;
            assertEquals(
                    1.0 / (degree + 1),
                    integral(QuadratureRule.gauss(new double[] {0, 1}, nodes), t -> Math.pow(t, degree)),
                    1e-14);
        }
    }

    @Test
    void everyRuleStaysOnItsSideOfAJump() {
        double[] breaks = {0, 0.3, 1};
        for (QuadratureRule rule : new QuadratureRule[] {
            QuadratureRule.simpson(breaks, 11),
            QuadratureRule.gauss(breaks, 500),
            Mesh.over(breaks).nodes()
        }) {
            assertEquals(0.7, integral(rule, t -> t >= 0.3 ? 1 : 0), 1e-14);
        }
    }

    @Test
    void aFitMeetsItsTolerance() {
        DoubleUnaryOperator f = t -> Math.sin(30 * t) + 1 / (1 + 400 * (t - 1) * (t - 1));
        Piecewise fitted = fit(f, 0, 3);
        for (double t = 0; t <= 3; t += 0.0137) {
            assertEquals(f.applyAsDouble(t), fitted.at(t)[0], 1e-8);
        }
    }

    @Test
    void truncationKeepsTheIntegralAgainstTheCoarserMeshsPolynomials() {
        Piecewise fine = fit(t -> Math.sin(9 * t), 0, 0.01, 2);
        Piecewise polynomial = fit(t -> Math.pow(t - 0.5, 7), 0, 2).on(fine.mesh());
        Piecewise truncated = fine.truncated(Mesh.over(new double[] {0, 2}));
        assertEquals(16, truncated.mesh().size());
        assertTrue(fine.plus(-1, truncated).norm(UNIT) > 0.1);
        assertEquals(polynomial.dot(fine, UNIT), polynomial.dot(truncated, UNIT), 1e-11);
    }

    @Test
    void aCornerIsClosedInOnAndAPolynomialLeftAlone() {
        assertEquals(8, fit(t -> t * t * t, 0, 1).mesh().size());
        Piecewise corner = fit(t -> Math.abs(t - 0.3), 0, 1);
        assertTrue(corner.mesh().size() < 1000);
        assertEquals((0.027 + 0.343) / 3, corner.dot(corner, UNIT), 1e-12);
    }

    @Test
    void refiningChangesNoValue() {
        Piecewise coarse = fit(Math::exp, 0, 1);
        Piecewise fine = coarse.on(coarse.mesh()
                .refined(p -> true)
                .refined(p -> true)
                .refined(p -> true)
                .refined(p -> true));
        assertTrue(fine.mesh().pieces() > 1);
        assertArrayEquals(coarse.at(0.77), fine.at(0.77), 1e-14);
    }
}
