package org.gramsteer.internal.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.gramsteer.Equations;
import org.gramsteer.api.Problem;
import org.gramsteer.internal.gramian.BoundProblem;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.ocp.Control;
import org.gramsteer.internal.ocp.StateSizes;
import org.junit.jupiter.api.Test;

/** Under u = 0, x = cos 3t, and errors grow by e¹⁴ on the way. */
class VerdictTest {
    private static final double SPAN = 7;
    private static final double GROWTH = Math.exp(2 * SPAN);
    private static final double EXACT_END = Math.cos(3 * SPAN);

    private static Verdict ofPathTo(double end, double growth) {
        var system = Equations.inputs("u")
                .state("x", "2*(x - cos(3*t)) - 3*sin(3*t) + u")
                .build();
        try (var bound = BoundProblem.of(Problem.of(system).from(1).to(end).within(SPAN))) {
            Piecewise zero = Piecewise.zero(Mesh.over(new double[] {0, SPAN}), 1);
            return Verifier.judgePath(
                    bound.task(),
                    new Control(bound.task().inputSet, zero),
                    StateSizes.of(bound.task().problem),
                    new double[] {end},
                    growth);
        }
    }

    /** Under x' = u, the control c cos t ends at c sin 1, whatever its correction was expected to do. */
    @Test
    void aCorrectedControlIsJudgedByItsOwnEnd() {
        var system = Equations.inputs("u").state("x", "u").build();
        try (var bound =
                BoundProblem.of(Problem.of(system).from(0).to(Math.sin(1)).within(1))) {
            for (double error : new double[] {0, 2e-8}) {
                try (var driven = bound.under(t -> new double[] {(1 + error) * Math.cos(t)})) {
                    Verdict verdict = Verifier.judgeCorrected(
                            bound.task(), driven.control, driven.sizes, new double[] {Math.sin(1)}, 1);
                    assertEquals(error == 0, verdict.reached());
                    assertEquals(error, verdict.relativeMiss(), 1e-12);
                }
            }
        }
    }

    @Test
    void aPathThatAgreesWithOneIntegrationByChanceIsNotReached() {
        double wrongEnd = ofPathTo(0, 1).trajectory().at(SPAN)[0];
        assertTrue(Math.abs(wrongEnd - EXACT_END) > 1e-7);
        assertTrue(ofPathTo(wrongEnd, 1).reached());

        Verdict verdict = ofPathTo(wrongEnd, GROWTH);
        assertFalse(verdict.reached());
        assertEquals(wrongEnd - EXACT_END, verdict.miss()[0], 1e-8);
    }

    @Test
    void theExactPathIsReached() {
        assertTrue(ofPathTo(EXACT_END, GROWTH).reached());
    }
}
