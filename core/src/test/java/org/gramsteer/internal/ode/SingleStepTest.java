package org.gramsteer.internal.ode;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Optional;
import org.gramsteer.internal.discovery.Providers;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.IntegratorBackend;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.Solution;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;
import org.junit.jupiter.api.Test;

class SingleStepTest {
    @Test
    void dop853HasOrderEight() {
        assertEquals(9, Math.log(error(new Dop853(), 0.5) / error(new Dop853(), 0.4)) / Math.log(1.25), 0.2);
    }

    @Test
    void radauHasOrderThirteen() {
        var radau = new RadauIntegrator();
        assertEquals(14, Math.log(error(radau, 2) / error(radau, 1.6)) / Math.log(1.25), 0.2);
    }

    @Test
    void arraysAndBlocksTakeTheSameStepsAndReadAlikeBetweenThem() {
        ArrayField onArrays = (t, y, out) -> {
            for (int first = 0; first < y.length; first += 2) {
                out[first] = y[first + 1];
                out[first + 1] = -y[first];
            }
        };
        VectorField onBlocks = onArrays::evaluate;
        try (LinearAlgebraBackend backend =
                Providers.backends().choose(Optional.empty()).create()) {
            var control = StepControl.of(1e-9, backend.upload(2, 1, new double[] {1e-9, 1e-9}))
                    .withDense(true);
            Block start = backend.upload(2, 2, new double[] {0, 1, 1, 0});
            Block value = backend.allocate(2, 2);
            for (IntegratorBackend integrator : List.of(new Dop853(), new RadauIntegrator())) {
                Solution arrays = integrator.integrate(backend, onArrays, start, 0, -9, control);
                Solution blocks = integrator.integrate(backend, onBlocks, start, 0, -9, control);
                assertArrayEquals(blocks.times(), arrays.times(), 1e-5);
                for (double t = 0; t >= -9; t -= 0.125) {
                    for (Solution solution : List.of(arrays, blocks)) {
                        solution.at(t, value);
                        assertArrayEquals(
                                new double[] {Math.sin(t), Math.cos(t), Math.cos(t), -Math.sin(t)}, value.read(), 2e-8);
                    }
                }
            }
        }
    }

    @Test
    void radausModesDiagonalizeItsDifferentiation() {
        for (int mode = 0; mode < RadauCoefficients.STAGES; mode++) {
            int shift = (mode + 1) / 2;
            int partner = mode == 0 ? 0 : mode % 2 == 1 ? mode + 1 : mode - 1;
            double coupling = (mode % 2 == 1 ? -1 : 1) * RadauCoefficients.IMAGINARY_PARTS[shift];
            double[] row = new double[RadauCoefficients.STAGES];
            StageSolver.addCombination(1, RadauCoefficients.TO_MODES[mode], RadauCoefficients.DIFFERENTIATION, row);
            double[] diagonalized = new double[RadauCoefficients.STAGES];
            StageSolver.addCombination(1, row, RadauCoefficients.FROM_MODES, diagonalized);
            double[] expected = new double[RadauCoefficients.STAGES];
            expected[partner] = coupling;
            expected[mode] = RadauCoefficients.REAL_PARTS[shift];
            assertArrayEquals(expected, diagonalized, 1e-9);
        }
    }

    /** Returns the error of one step along a circle, which has one order more than the method. */
    private static double error(IntegratorBackend integrator, double step) {
        try (LinearAlgebraBackend backend =
                Providers.backends().choose(Optional.empty()).create()) {
            VectorField rotation = (t, y, out) -> out.write(new double[] {y.read()[1], -y.read()[0]});
            var control = StepControl.of(1e-3, backend.upload(2, 1, new double[] {1e-3, 1e-3}))
                    .withFirstStep(step);
            Solution solution = integrator.integrate(
                    backend, rotation, backend.upload(2, 1, new double[] {0, 1}), 0, step, control);
            assertEquals(2, solution.times().length);
            double[] end = solution.end().read();
            return Math.hypot(end[0] - Math.sin(step), end[1] - Math.cos(step));
        }
    }
}
