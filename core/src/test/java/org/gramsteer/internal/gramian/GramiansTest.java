package org.gramsteer.internal.gramian;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.gramsteer.Equations;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.mesh.Mesh;
import org.gramsteer.internal.mesh.Piecewise;
import org.gramsteer.internal.mesh.QuadratureRule;
import org.gramsteer.internal.mesh.Sampler;
import org.gramsteer.internal.sweep.Linearization;
import org.gramsteer.internal.sweep.StepSizeHistory;
import org.gramsteer.internal.sweep.Task;
import org.gramsteer.internal.sweep.Trajectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GramiansTest {
    private static final Curve CONTROL = t -> new double[] {Math.sin(3 * t), 0.5 - t};

    /** Its drift and its input matrix both depend on the state and the time. */
    private static Problem nonlinear() {
        var system = Equations.inputs("u", "w")
                .state("x", "y + cos(z)*w")
                .state("y", "-sin(x) - 0.3*y*z + (1 + t/2)*u")
                .state("z", "tanh(x*y) - z + x*u")
                .build();
        return Problem.of(system).from(0.4, -0.2, 1).to(1).within(1.5);
    }

    private static Piecewise fit(Task task, Sampler control) {
        return task.controls.fit(control, Mesh.over(task.horizon.jumps()), 1e-9);
    }

    @Test
    void allThreeAreKalmansOnALinearSystem() {
        var system = Equations.inputs("u").state("x", "v").state("v", "u").build();
        try (var bound = BoundProblem.of(Problem.of(system).from(0).to(1).within(2));
                Trajectory free = bound.free()) {
            var gramians = new Gramians(free, QuadratureRule.gauss(new double[] {0, 2}, 6), 1e-12);
            double[] kalman = {8.0 / 3, 2, 2, 2};
            assertArrayEquals(kalman, gramians.general(), 1e-11);
            assertArrayEquals(kalman, gramians.mixed(Vectors.identity(2), new double[] {0, 1, 2}), 1e-11);
            assertArrayEquals(kalman, gramians.linearized(Vectors.identity(2), new double[] {0, 1, 2}), 1e-11);
        }
    }

    @Test
    void storedGradientsGiveTheProductsOfTheSweeps() {
        for (String integrator : new String[] {"dop853", "radau"}) {
            Problem problem = nonlinear().free("y").withInputCost(2, 0.5);
            try (var bound = BoundProblem.of(problem, Settings.defaults().withIntegrator(integrator));
                    Trajectory trajectory = bound.under(CONTROL)) {
                var gradients = new EndPointGradients(trajectory, 1e-11);
                var sweeps = new Linearization(trajectory);
                double[] multiplier = {0.7, 0, -1.3};
                Piecewise stored = gradients.adjoint(multiplier);
                try (var swept = sweeps.adjoint(multiplier, 1e-11, new StepSizeHistory())) {
                    assertArrayEquals(swept.on(stored.mesh()).values(), stored.values(), 1e-8);
                }
                double[] moved = sweeps.differential(stored, 1e-11, new StepSizeHistory());
                assertArrayEquals(new double[] {moved[0], 0, moved[2]}, gradients.differential(stored), 1e-8);
                double[] scales = trajectory.sizes.scales();
                double[] matrix = gradients.gramian();
                assertEquals(moved[0] / scales[0], matrix[0] * 0.7 * scales[0] - matrix[2] * 1.3 * scales[2], 1e-8);
            }
        }
    }

    @Test
    void simpsonsRuleGivesTheGramianToFourthOrder() {
        try (var bound = BoundProblem.of(Problem.of(BoundProblem.uncoupled(new double[] {1}))
                        .from(0)
                        .to(1)
                        .within(1));
                Trajectory free = bound.free()) {
            IntToDoubleFunction error =
                    nodes -> new Gramians(free, QuadratureRule.simpson(new double[] {0, 1}, nodes), 1e-13).general()[0]
                            + Math.expm1(-2) / 2;
            assertEquals(16, error.applyAsDouble(17) / error.applyAsDouble(33), 0.1);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theMatrixIsTheDifferentialOfItsAdjoint(boolean limited) {
        Problem problem = nonlinear().withInputCost(2, 0.5);
        try (var bound = BoundProblem.of(limited ? problem.withLimits(-0.7, 0.8) : problem);
                Trajectory trajectory = bound.under(CONTROL)) {
            var linearization = new Linearization(trajectory);
            double[] multiplier = {1, -2, 0.5};
            double[] image;
            try (var costate = linearization.adjoint(multiplier, 1e-12, new StepSizeHistory())) {
                image = linearization.differential(fit(bound.task(), costate), 1e-12, new StepSizeHistory());
            }
            double[] matrix = new Gramians(trajectory, QuadratureRule.gauss(trajectory.breaks(), i -> 24), 1e-12)
                    .linearized(Vectors.identity(3), new double[] {0, 0.5, 1, 1.5});
            for (int j = 0; j < 3; j++) {
                assertEquals(image[j], Vectors.dot(Arrays.copyOfRange(matrix, 3 * j, 3 * j + 3), multiplier), 1e-7);
            }
        }
    }

    @Test
    void theDifferentialIsTheLimitOfCentralDifferencesToSecondOrder() {
        Curve change = t -> new double[] {1 - t * t, Math.cos(t)};
        try (var bound = BoundProblem.of(nonlinear());
                Trajectory trajectory = bound.under(CONTROL)) {
            double[] exact = new Linearization(trajectory)
                    .differential(fit(bound.task(), Sampler.of(change, 2)), 1e-12, new StepSizeHistory());
            DoubleUnaryOperator error = h -> {
                try (Trajectory up = bound.under(t -> Vectors.plus(CONTROL.at(t), h, change.at(t)));
                        Trajectory down = bound.under(t -> Vectors.plus(CONTROL.at(t), -h, change.at(t)))) {
                    return Vectors.norm(Vectors.plus(exact, -0.5 / h, Vectors.plus(up.end, -1, down.end)));
                }
            };
            assertEquals(4, error.applyAsDouble(0.02) / error.applyAsDouble(0.01), 0.02);
        }
    }

    @Test
    void ritzsPreconditionerIsExactForNodesThatDecayAlike() {
        Problem problem = Problem.of(BoundProblem.uncoupled(Vectors.filled(4, 0.8)))
                .from(0)
                .to(1)
                .within(2);
        try (var bound = BoundProblem.of(problem);
                Trajectory free = bound.free()) {
            double[] shift = {1, -2, 3, 0};
            double[] solved =
                    Objects.requireNonNull(RitzPreconditioner.along(free)).apply(free, shift);
            assertArrayEquals(shift, Vectors.times(-Math.expm1(-3.2) / 1.6, solved), 3e-3);
        }
    }
}
