package org.gramsteer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Batch;
import org.gramsteer.api.Cause;
import org.gramsteer.api.Optimality;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.Dynamics;
import org.gramsteer.spi.LinearAlgebraBackend;
import org.gramsteer.spi.SystemProperty;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** A system whose derivatives are written by its author is refused if they are wrong, and only then. */
class SystemCheckTest {
    private static final String FORCE = "u - sin(angle) - 0.01*rate";

    /** A plug-in that takes its rates, its products and its adjoints from three systems, and counts its calls. */
    private record Patchwork(
            ControlAffineSystem rates,
            ControlAffineSystem products,
            ControlAffineSystem adjoints,
            Set<SystemProperty> declared,
            AtomicInteger calls)
            implements ControlAffineSystem {
        Patchwork(
                ControlAffineSystem rates,
                ControlAffineSystem products,
                ControlAffineSystem adjoints,
                SystemProperty... declared) {
            this(rates, products, adjoints, Set.of(declared), new AtomicInteger());
        }

        @Override
        public List<String> states() {
            return rates.states();
        }

        @Override
        public List<String> inputs() {
            return rates.inputs();
        }

        @Override
        public boolean declares(SystemProperty property) {
            return declared.contains(property);
        }

        @Override
        public Dynamics bind(LinearAlgebraBackend backend) {
            List<Dynamics> parts = List.of(rates.bind(backend), products.bind(backend), adjoints.bind(backend));
            return new Dynamics() {
                private Dynamics part(int index) {
                    calls.incrementAndGet();
                    return parts.get(index);
                }

                @Override
                public void rate(Block t, Block x, Block u, Block out) {
                    part(0).rate(t, x, u, out);
                }

                @Override
                public void input(Block t, Block x, Block w, Block out) {
                    part(1).input(t, x, w, out);
                }

                @Override
                public void inputAdjoint(Block t, Block x, Block p, Block out) {
                    part(2).inputAdjoint(t, x, p, out);
                }

                @Override
                public void jacobian(Block t, Block x, Block u, Block v, Block out) {
                    part(1).jacobian(t, x, u, v, out);
                }

                @Override
                public void jacobianAdjoint(Block t, Block x, Block u, Block p, Block out) {
                    part(2).jacobianAdjoint(t, x, u, p, out);
                }
            };
        }
    }

    private static ControlAffineSystem pendulum(String force) {
        return Equations.inputs("u").state("angle", "rate").state("rate", force).build();
    }

    private static Problem swing(String rates, String products, String adjoints, SystemProperty... declared) {
        return swing(new Patchwork(pendulum(rates), pendulum(products), pendulum(adjoints), declared));
    }

    private static Problem swing(ControlAffineSystem system) {
        return Problem.of(system).from(0, 0).to(Math.PI, 0).within(4);
    }

    private static void assertRefused(Executable action, String... parts) {
        String message = assertThrows(BadInputException.class, action).getMessage();
        assertTrue(Arrays.stream(parts).allMatch(message::contains), message);
    }

    private static void assertRefused(Problem problem, String... parts) {
        assertRefused(() -> Gramsteer.solve(problem), parts);
    }

    private static void assertTrusted(Problem problem) {
        Result result = Gramsteer.solve(problem);
        assertTrue(result.reached(), result::toString);
        assertTrue(
                result.warnings().stream().noneMatch(warning -> warning.contains("because")),
                result.warnings()::toString);
    }

    @Test
    void aWrongEntryIsNamed() {
        String flipped = "u + sin(angle) - 0.01*rate";
        assertRefused(
                swing(FORCE, flipped, flipped), "Dynamics.jacobian has", "row 1 and column 0", "'rate' by 'angle'");
        String undamped = "u - sin(angle)";
        assertRefused(swing(FORCE, undamped, undamped), "has 0.000", "'rate' by 'rate' is -0.01000");
        String strong = "1.1*u - sin(angle) - 0.01*rate";
        assertRefused(swing(FORCE, strong, strong), "Dynamics.input has 1.100", "'rate' by 'u' is 1.000");
        assertRefused(swing(FORCE, FORCE, flipped), "Dynamics.jacobianAdjoint has", "'rate' by 'angle'");
        assertRefused(swing(FORCE, FORCE, strong), "Dynamics.inputAdjoint has 1.100");
    }

    @Test
    void everyUseOfTheDerivativesChecksThem() {
        var system = Ode.states("angle", "rate")
                .inputs("u")
                .jacobian((t, x, u, p, byState, byInput) -> {
                    byState[1][0] = 1;
                    byInput[1][0] = 1;
                })
                .build((t, x, u, rate) -> {
                    rate[0] = x[1];
                    rate[1] = u[0] + x[0];
                });
        Problem problem = swing(system);
        String entry = "byState has 0.000 in row 0 and column 1";
        assertRefused(problem.withSteps(4), entry);
        assertRefused(() -> Gramsteer.prepare(problem), entry);
        assertRefused(() -> Gramsteer.gramian(problem, Settings.defaults()), entry);
        assertRefused(
                () -> Batches.solve(
                        Batch.of(Problem.of(system).within(1)).state("a", 0, 0).state("b", 1, 0)),
                entry);
    }

    @Test
    void whatASystemDeclaresMustHold() {
        for (String curved : List.of("tanh(u)", "u + 0.1*u^2", "u*abs(u)")) {
            assertRefused(swing(curved, curved, curved), "'rate' is not affine in 'u'", "NONAFFINE_INPUTS");
        }
        assertRefused(swing(FORCE, FORCE, FORCE, SystemProperty.LINEAR), "declares LINEAR", "by 'angle'");
        String geared = "u*(2 + cos(angle))";
        assertRefused(
                swing(geared, geared, geared, SystemProperty.CONSTANT_INPUT_MATRIX), "CONSTANT_INPUT_MATRIX", "by 'u'");
    }

    @Test
    void anEntryThatIsWrongOnlyOnTheWayIsReportedWithTheAnswer() {
        String dragged = FORCE + " - 0.2*max(rate - 0.6, 0)^2";
        Result result = Gramsteer.solve(swing(dragged, FORCE, FORCE));
        assertEquals(Optimality.FEASIBLE, result.optimality());
        assertTrue(result.warnings().toString().contains("'rate' by 'rate'"), result.warnings()::toString);
    }

    /** A pendulum whose Jacobian has a given function of the angle and the rate for the derivative of gravity. */
    private static Problem swingWithSlope(DoubleBinaryOperator slope) {
        return swing(Ode.states("angle", "rate")
                        .inputs("u")
                        .jacobian((t, x, u, p, byState, byInput) -> {
                            byState[0][1] = 1;
                            byState[1][0] = slope.applyAsDouble(x[0], x[1]);
                            byInput[1][0] = 1;
                        })
                        .build((t, x, u, rate) -> {
                            rate[0] = x[1];
                            rate[1] = u[0] - 9.81 * Math.sin(x[0]);
                        }))
                .within(2);
    }

    /** A cart whose motor is six times as strong between two times, if it is faster than some speed. */
    private static Problem boosted(Ode cart, double from, double to, double speed) {
        return Problem.of(cart.jumpsAt(from, to).build((t, x, u, rate) -> {
                    rate[0] = x[1];
                    rate[1] = u[0] * (t > from && t < to ? 1 + 5 * Math.tanh(Math.max(0, x[1] - speed)) : 1);
                }))
                .from(0, 0)
                .to(1, 0)
                .within(1);
    }

    private static Ode cart() {
        return Ode.states("x", "v").inputs("u");
    }

    private static Ode cartWithPlainJacobian() {
        return cart().jacobian((t, x, u, p, byState, byInput) -> {
            byState[0][1] = 1;
            byInput[1][0] = 1;
        });
    }

    private static void assertWarned(Problem problem, String part) {
        Result result = Gramsteer.solve(problem);
        assertEquals(Optimality.FEASIBLE, result.optimality());
        assertTrue(result.warnings().toString().contains(part), result::toString);
    }

    @Test
    void aFaultOnASmallPartOfThePathIsReported() {
        assertWarned(swingWithSlope((angle, rate) -> rate > 4 ? 0 : -9.81 * Math.cos(angle)), "'rate' by 'angle'");
    }

    @Test
    void everyIntervalBetweenJumpsIsCheckedBeforeASolve() {
        for (double from : new double[] {0.05, 0.35, 0.85}) {
            assertRefused(boosted(cartWithPlainJacobian(), from, from + 1e-3, -100), "'v' by 'u' is 6.000");
            assertRefused(
                    boosted(cart().declare(SystemProperty.CONSTANT_INPUT_MATRIX), from, from + 1e-3, -100),
                    "CONSTANT_INPUT_MATRIX");
        }
        assertEquals(2.887060, Gramsteer.solve(boosted(cart(), 0.1, 0.15, -100)).cost(), 1e-6);
    }

    /** The speed is zero on the line to the target, and about 1.3 at the jumps. */
    @Test
    void everyIntervalBetweenJumpsIsCheckedAlongTheAnswer() {
        assertWarned(boosted(cartWithPlainJacobian(), 0.31, 0.311, 0.8), "the system's Jacobian is wrong");
        assertWarned(
                boosted(cart().declare(SystemProperty.CONSTANT_INPUT_MATRIX), 0.31, 0.311, 0.8),
                "CONSTANT_INPUT_MATRIX");
        assertTrusted(boosted(cart(), 0.31, 0.311, 0.8));
    }

    /** Whether a search under a wrong Jacobian reaches the target is down to rounding, so the first horizon that is missed serves. */
    @Test
    void aMissNamesTheWrongEntry() {
        Problem problem = swingWithSlope((angle, rate) -> -9.81 * (angle > 2 ? 1 : Math.cos(angle)));
        Result result = IntStream.range(0, 20)
                .mapToObj(n -> Gramsteer.solve(problem.within(2 + 0.05 * n)))
                .filter(solved -> !solved.reached())
                .findFirst()
                .orElseThrow();
        assertEquals(Cause.STALLED, result.cause().orElseThrow());
        String message = result.message().orElseThrow();
        assertTrue(message.contains("byState has -9.810 in row 1 and column 0"), message);
        assertFalse(message.contains("Add an input"), message);
    }

    @Test
    void aMissNamesAFaultThatThePathNeverCameToAndNoOther() {
        Result wrong = Gramsteer.solve(swingWithSlope((angle, rate) -> angle > 2.5 ? 0 : -9.81 * Math.cos(angle))
                .withLimits(-0.1, 0.1));
        assertTrue(wrong.message().orElseThrow().contains("'rate' by 'angle'"), wrong::toString);
        Result right = Gramsteer.solve(
                swingWithSlope((angle, rate) -> -9.81 * Math.cos(angle)).withLimits(-0.1, 0.1));
        assertFalse(right.message().orElseThrow().contains("Jacobian"), right::toString);
    }

    @Test
    void kinksAndGuardsRaiseNoAlarm() {
        String kinked = FORCE + " - 0.1*abs(rate) - 0.1*max(angle - 1, 0)";
        assertTrusted(swing(kinked, kinked, kinked));
        // The answer keeps the rate positive, and its input within its limits.
        assertTrusted(swing("u - 0.5*max(rate, 0)", "u - 0.5*rate", "u - 0.5*rate"));
        assertTrusted(swing("min(max(u, -0.01), 0.01)", "u", "u").to(0.02, 0).withLimits(-0.01, 0.01));
    }

    @Test
    void approximateDerivativesAndExceptionsElsewhereRaiseNoAlarm() {
        DoubleUnaryOperator gravity = angle -> -Math.sin(angle);
        var system = Ode.states("angle", "rate")
                .inputs("u")
                .affineInInputs()
                .jacobian((t, x, u, p, byState, byInput) -> {
                    byState[0][1] = 1;
                    byState[1][0] = (gravity.applyAsDouble(x[0] + 1e-4) - gravity.applyAsDouble(x[0])) / 1e-4;
                    byInput[1][0] = 1;
                })
                .build((t, x, u, rate) -> {
                    if (x[1] < 0) {
                        throw new IllegalArgumentException("it only turns forward");
                    }
                    rate[0] = (float) x[1];
                    rate[1] = (float) (u[0] + gravity.applyAsDouble(x[0]));
                });
        assertEquals(system, Gramsteer.prepare(swing(system)).problem().system());
    }

    /** Random systems whose states differ in size by up to 10¹², with one entry doubled or none. */
    @Test
    void theUnitsOfTheStatesDoNotMatter() {
        var random = new SplittableRandom(1);
        for (int draw = 0; draw < 30; draw++) {
            double[] units =
                    random.doubles(3, -6, 6).map(power -> Math.pow(10, power)).toArray();
            int row = random.nextInt(3);
            int column = random.nextInt(3);
            ControlAffineSystem right = scaled(units, -1, -1);
            ControlAffineSystem wrong = scaled(units, row, column);
            Problem trusted = Problem.of(new Patchwork(right, right, right))
                    .from(0)
                    .to(units)
                    .within(1);
            assertEquals(trusted, Gramsteer.prepare(trusted).problem());
            for (Patchwork faulty : List.of(new Patchwork(right, wrong, wrong), new Patchwork(right, right, wrong))) {
                assertRefused(
                        () -> Gramsteer.prepare(
                                Problem.of(faulty).from(0).to(units).within(1)),
                        "'x" + row + "' by 'x" + column + "'");
            }
        }
    }

    private static ControlAffineSystem scaled(double[] units, int row, int column) {
        Equations equations = Equations.inputs("u");
        for (int i = 0; i < units.length; i++) {
            var sum = new StringBuilder("u");
            for (int j = 0; j < units.length; j++) {
                sum.append(" + %d*tanh(x%d/%s)".formatted(i == row && j == column ? 2 : 1, j, units[j]));
            }
            equations.state("x" + i, units[i] + "*(" + sum + ")");
        }
        return equations.build();
    }

    @Test
    void aLargeSystemTakesFewCalls() {
        ControlAffineSystem right = chain(-1);
        ControlAffineSystem wrong = chain(617);
        var sound = new Patchwork(right, right, right);
        Gramsteer.prepare(Problem.of(sound).from(0).to(1).within(1));
        assertTrue(sound.calls.get() < 150, sound.calls::toString);
        for (Patchwork faulty : List.of(new Patchwork(right, wrong, wrong), new Patchwork(right, right, wrong))) {
            assertRefused(Problem.of(faulty).from(0).to(1).within(1), "'x617' by 'x616'");
            assertTrue(faulty.calls.get() < 500, faulty.calls::toString);
        }
    }

    private static ControlAffineSystem chain(int flipped) {
        Equations equations = Equations.inputs("u").state("x0", "u");
        IntStream.range(1, 1000)
                .forEach(i ->
                        equations.state("x" + i, "-x%d %s tanh(x%d)".formatted(i, i == flipped ? "-" : "+", i - 1)));
        return equations.build();
    }
}
