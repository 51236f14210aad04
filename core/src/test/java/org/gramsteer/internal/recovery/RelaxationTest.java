package org.gramsteer.internal.recovery;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import java.util.function.Consumer;
import org.gramsteer.Equations;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.discovery.Providers;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.recovery.Relaxed.Ending;
import org.gramsteer.internal.sweep.Budget;
import org.gramsteer.internal.sweep.Task;
import org.junit.jupiter.api.Test;

class RelaxationTest {
    private static final Problem PUSH = Problem.of(
                    Equations.inputs("u").state("x", "v").state("v", "u").build())
            .from(0)
            .to(1, 0)
            .within(1);

    @Test
    void theQuadratureIsExactToDegreeEight() {
        for (int degree = 0; degree <= 8; degree++) {
            double sum = 0;
            for (int point = 0; point < Radau.STAGES; point++) {
                sum += Radau.WEIGHTS[point] * Math.pow(Radau.POINTS[point], degree);
            }
            assertEquals(1.0 / (degree + 1), sum, 1e-15);
        }
    }

    /** With r = 2, u = 6 − 12 t and p = (24, 12 − 24 t). */
    @Test
    void givesTheControlAndTheMultiplier() {
        with(PUSH.withInputCost(2), relaxation -> {
            Relaxed relaxed = relaxation.relax();
            assertEquals(Ending.FEASIBLE, relaxed.ending());
            assertEquals(12, relaxed.cost(), 1e-5);
            assertEquals(6 - 12 * 0.3, relaxed.control().at(0.3)[0], 1e-5);
            assertArrayEquals(new double[] {24, -12}, relaxed.multiplier(), 1e-4);
        });
    }

    /** The unclipped control falls linearly, and meets the limit at a = √(3 (1/4 − 1/4.5)) from the middle. */
    @Test
    void givesTheSmoothControlBeyondALimit() {
        with(PUSH.withLimits(-4.5, 4.5), relaxation -> {
            Relaxed relaxed = relaxation.relax();
            assertTrue(relaxed.saturated()[0]);
            assertEquals(
                    4.5 * 0.45 / Math.sqrt(3 * (0.25 - 1 / 4.5)),
                    relaxed.control().at(0.05)[0],
                    1e-3);
        });
    }

    /** With a free end and a state cost, u = −sinh(5 − t) / cosh 5. */
    @Test
    void sharpeningCutsTheError() {
        Problem regulator = Problem.of(Equations.inputs("u").state("x", "u").build())
                .from(1)
                .to(0)
                .free("x")
                .withStateCost(1)
                .within(5);
        with(regulator, relaxation -> {
            double exact = -Math.sinh(5) / Math.cosh(5);
            double before = Math.abs(relaxation.relax().control().at(0)[0] - exact);
            double after = Math.abs(relaxation.sharpen().control().at(0)[0] - exact);
            assertTrue(before < 1e-4 && after < before / 10, before + " and then " + after);
        });
    }

    private static void with(Problem problem, Consumer<Relaxation> check) {
        try (var backend = Providers.backends().choose(Optional.empty()).create()) {
            var task = new Task(
                    problem,
                    Settings.defaults(),
                    backend,
                    Providers.integrators().choose(Optional.empty()).create(),
                    problem.system().bind(backend),
                    Budget.start(Optional.empty()));
            check.accept(new Relaxation(task, 0, Piecewise.zero(Mesh.over(task.jumps), task.inputs)));
        }
    }
}
