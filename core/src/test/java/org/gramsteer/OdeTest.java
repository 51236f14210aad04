package org.gramsteer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Batch;
import org.gramsteer.api.FeedbackWeights;
import org.gramsteer.api.Guess;
import org.gramsteer.api.Limits;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.SystemProperty;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Systems, costs and relations that are Java functions, against closed forms and against the same problems in formulas. */
class OdeTest {
    private static final ControlAffineSystem CART = cart(Ode.states("x", "v").inputs("u"));
    private static final ControlAffineSystem AFFINE_CART =
            cart(Ode.states("x", "v").inputs("u").affineInInputs());

    private static ControlAffineSystem cart(Ode names) {
        return names.parameter("gain", 1).build((t, x, u, p, rate) -> {
            rate[0] = x[1];
            rate[1] = p[0] * u[0];
        });
    }

    private static Problem move(ControlAffineSystem system) {
        return Problem.of(system).from(0, 0).to(1, 0).within(1);
    }

    private static Result assertCost(double expected, double share, Problem problem) {
        Result result = Gramsteer.solve(problem);
        assertTrue(result.reached(), result::toString);
        assertEquals(expected, result.cost(), share * Math.abs(expected), result.warnings()::toString);
        return result;
    }

    private static void assertOfBothCarts(double expected, Function<Problem, Problem> change) {
        assertCost(expected, 1e-5, change.apply(move(AFFINE_CART)));
        assertCost(expected, 1e-5, change.apply(move(CART)));
    }

    private static void assertRefused(String part, Executable action) {
        String message = assertThrows(BadInputException.class, action).getMessage();
        assertTrue(message.contains(part), message);
    }

    private static Ode pendulum() {
        return Ode.states("angle", "rate").inputs("u");
    }

    private static void swing(double t, double[] x, double[] u, double[] rate) {
        rate[0] = x[1];
        rate[1] = u[0] - Math.sin(x[0]);
    }

    private static Problem swingUp(ControlAffineSystem system) {
        return Problem.of(system).from(0, 0).to(Math.PI, 0).within(4);
    }

    @Test
    void aPendulumCostsWhatItsFormulasDo() {
        Result exact = Gramsteer.solve(swingUp(Equations.inputs("u")
                .state("angle", "rate")
                .state("rate", "u - sin(angle)")
                .build()));
        Ode given = pendulum().jacobian((t, x, u, p, byState, byInput) -> {
            byState[0][1] = 1;
            byState[1][0] = -Math.cos(x[0]);
            byInput[1][0] = 1;
        });
        for (Ode ode : List.of(pendulum(), pendulum().affineInInputs(), given)) {
            Result result = assertCost(exact.cost(), 1e-7, swingUp(ode.build(OdeTest::swing)));
            assertEquals(List.of(), result.warnings());
        }
    }

    /** A constant input is best, so sin u = 1/2. */
    @Test
    void inputsNeedNotBeAffine() {
        var system = Ode.states("x").inputs("u").build((t, x, u, rate) -> rate[0] = Math.sin(u[0]));
        assertCost(
                Math.pow(Math.PI / 6, 2) / 2,
                1e-7,
                Problem.of(system).from(0).to(0.5).within(1));
    }

    /** Bryson and Denham's problem costs 4/(9l). */
    @Test
    void limitsAndRelationsHold() {
        Function<Problem, Problem> bounce = problem -> problem.from(0, 1).to(0, -1);
        assertOfBothCarts(4, bounce.andThen(problem -> problem.withLimits("x", -1, 1.0 / 9)));
        assertOfBothCarts(
                4,
                bounce.andThen(problem -> problem.withFunction("room", (t, x) -> Math.exp(1 - 9 * x[0]))
                        .withConstraint("room >= 1")));
    }

    @Test
    void theLeastTimeIsBangBang() {
        Function<Problem, Problem> quickest =
                problem -> problem.withFreeEndTime(0, 0.5, 5).withInputCost(0).withFinalCost("t");
        assertOfBothCarts(2, quickest.andThen(problem -> problem.withLimits(-1, 1)));
        assertCost(
                2,
                1e-5,
                quickest.apply(move(AFFINE_CART))
                        .withFunction("push", (t, x, u) -> u[0])
                        .withConstraint("-1 <= push <= 1"));
    }

    @Test
    void costsAndConditionsMayBeFunctions() {
        assertOfBothCarts(
                18,
                problem ->
                        problem.withFunction("heat", (t, x, u) -> u[0] * u[0]).withRunningCost("gain*heat"));
        // With v(1) free the energy is 3x²/2, and so the sum is least at x = 1/2.
        assertOfBothCarts(
                0.75,
                problem -> problem.free("x", "v")
                        .withFunction("miss", (t, x) -> 1.5 * (x[0] - 1) * (x[0] - 1))
                        .withFinalCost("miss"));
        assertOfBothCarts(
                1.5,
                problem -> problem.free("x", "v")
                        .withFunction("level", (t, x) -> Math.exp(x[0] - t))
                        .withEndCondition("level == 1"));
    }

    @Test
    void functionsServeFormulasAndNetworksToo() {
        var formulas = Equations.inputs("u").state("x", "v").state("v", "u").build();
        assertCost(
                18,
                1e-6,
                move(formulas).withFunction("heat", (t, x, u) -> u[0] * u[0]).withRunningCost("heat"));
        var node = NodeEquations.inputs("u")
                .matrix("W", new double[][] {{0}})
                .variable("x", "W(x) + u")
                .build();
        assertCost(
                1.5,
                1e-6,
                Problem.of(node)
                        .from(0)
                        .to(1)
                        .within(1)
                        .withFunction("heat", (t, x, u) -> u[0] * u[0])
                        .withRunningCost("heat"));
    }

    /** The spike lasts for some thousandths of the horizon, of which the unconstrained answer is one polynomial. */
    @Test
    void aSpikeBetweenTheStepsIsFound() {
        Problem spiked =
                move(AFFINE_CART).withFunction("spike", (t, x) -> Math.max(0, 1 - Math.abs(t - 0.4321) / 1e-3));
        var motion =
                Gramsteer.evaluate(spiked.withRunningCost("spike").withConstraint("spike <= 0.5"), Settings.defaults());
        assertEquals(1e-3, motion.cost(), 1e-9);
        assertTrue(motion.worstViolation().isPresent());
    }

    /** Two steps of ±4 cost 8/T³, and 24T more is least at T = 1. */
    @Test
    void stepsServeWithAFreeTimeToo() {
        assertOfBothCarts(8, problem -> problem.withSteps(2));
        assertOfBothCarts(
                32, problem -> problem.withSteps(2).withFreeEndTime(0, 0.5, 3).withFinalCost("24*t"));
    }

    @Test
    void unknownsFreeStartsAndIntegralsServe() {
        assertOfBothCarts(12, problem -> problem.withUnknown("gain", 0.5, 3).withFinalCost("6*gain^2"));
        assertOfBothCarts(1.5, problem -> problem.freeAtStart("v"));
        assertOfBothCarts(
                1.5,
                problem -> problem.free("x", "v")
                        .withFunction("speed", (t, x) -> x[1])
                        .withEndCondition("integral(speed) == 1"));
    }

    /** With a gain g, x' = g u costs 1/(2∫g²). */
    @Test
    void phasesAndJumpsChangeTheRates() {
        Ode ode = Ode.states("x").inputs("u").affineInInputs();
        var jumping = ode.jumpsAt(0.25).build((t, x, u, rate) -> rate[0] = (t < 0.25 ? 1 : 2) * u[0]);
        Problem problem = Problem.of(jumping).from(0).to(1).within(1);
        assertCost(1 / 6.5, 1e-7, problem);
        assertCost(1 / 6.5, 1e-6, problem.free("x").withEndCondition("x - x(0) + integral(0*x) == 1"));
        var staged = Ode.states("x").inputs("u").parameter("g", 1).build((t, x, u, p, rate) -> rate[0] = p[0] * u[0]);
        Problem phases = Problem.of(staged)
                .from(0)
                .to(1)
                .within(1)
                .withFunction("most", (t, x) -> 5)
                .withPhases(List.of(
                        Phase.named("first").withDuration(0.25, 0.25).withLimits("u", new Limits("-inf", "most")),
                        Phase.named("second").withDuration(0.75, 0.75).withParameter("g", "2")));
        Result result = assertCost(1 / 6.5, 1e-6, phases);
        assertEquals(1, Gramsteer.simulate(phases, result.control()).at(1)[0], 1e-7);
        assertEquals(3.25, Gramsteer.gramian(phases, Settings.defaults()).eigenvalues()[0], 1e-7);
    }

    @Test
    void anAnswerHasSensitivitiesAndFeedback() {
        for (ControlAffineSystem system : List.of(CART, AFFINE_CART)) {
            var slopes = Gramsteer.solve(move(system), Settings.defaults().withSensitivities(true))
                    .sensitivities()
                    .orElseThrow();
            assertEquals(-12, slopes.parameters().get("gain")[0], 1e-4);
            assertEquals(12, slopes.target()[0], 1e-4);
            assertEquals(-18, slopes.time(), 1e-4);
            Result held = Gramsteer.solve(move(system).withFeedback(FeedbackWeights.of(100, 0.01, 100)));
            assertArrayEquals(
                    new double[] {1, 0},
                    Gramsteer.simulate(
                                    move(system).from(0.01, 0), held.feedback().orElseThrow())
                            .at(1),
                    5e-3);
        }
    }

    @Test
    void aProblemIsSolvedAgainWithOtherNumbersAndFunctions() {
        Problem problem =
                move(CART).withFunction("heat", (t, x, u) -> u[0] * u[0]).withRunningCost("heat");
        PreparedProblem prepared = Gramsteer.prepare(problem);
        Result first = prepared.solve();
        assertEquals(18.0 / 4, prepared.solve(problem.withParameter("gain", 2)).cost(), 1e-5);
        prepared.solve(problem);
        assertEquals(
                30,
                prepared.solve(problem.withFunction("heat", (t, x, u) -> 2 * u[0] * u[0]))
                        .cost(),
                1e-5);
        Settings warm = Settings.defaults().withGuess(Guess.of(first)).withWarm(true);
        assertEquals(18.0 / 8, Gramsteer.solve(problem.within(2), warm).cost(), 1e-5);
        assertEquals(
                18,
                Gramsteer.evaluate(problem, first.control(), Settings.defaults())
                        .cost(),
                1e-5);
    }

    @Test
    void aBatchOfALinearFunctionIsSerialisable() throws Exception {
        var linear = cart(Ode.states("x", "v").inputs("u").declare(SystemProperty.LINEAR));
        var bytes = new ByteArrayOutputStream();
        try (var out = new ObjectOutputStream(bytes)) {
            out.writeObject(Batch.of(Problem.of(linear).within(1).withFunction("unused", (t, x) -> 0))
                    .state("a", 0, 0)
                    .state("b", 1, 0)
                    .state("c", 3, 0));
        }
        var batch = (Batch) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        assertEquals(24, Batches.solve(batch).transition(1, 2).energy(), 1e-6);
    }

    /** Each x' = u − x from 0 to 1 costs 1/(1 − e⁻²). */
    @Test
    void aSystemMayBeTooLargeForCollocation() {
        int size = 101;
        Ode ode = Ode.states(IntStream.range(0, size).mapToObj(i -> "x" + i).toList())
                .inputs(IntStream.range(0, size).mapToObj(i -> "u" + i).toList());
        var system = ode.affineInInputs().build((t, x, u, rate) -> {
            for (int i = 0; i < size; i++) {
                rate[i] = u[i] - x[i];
            }
        });
        assertCost(
                size / (1 - Math.exp(-2)),
                1e-7,
                Problem.of(system).from(0).to(1).within(1));
    }

    @Test
    void differencesFollowTheSizesOfTheStates() {
        double expected =
                Gramsteer.solve(swingUp(pendulum().build(OdeTest::swing))).cost();
        for (double unit : new double[] {1e-7, 1e6}) {
            Ode.RateFunction rates = (t, x, u, rate) -> {
                rate[0] = x[1];
                rate[1] = unit * (u[0] - Math.sin(x[0] / unit));
            };
            assertCost(
                    expected,
                    1e-6,
                    swingUp(pendulum().affineInInputs().build(rates)).to(Math.PI * unit, 0));
        }
        Ode.RateFunction rippled = (t, x, u, rate) -> rate[0] = 1e-10 * (u[0] + Math.sin(x[0] / 1e-10)) - x[0];
        Function<Ode, Problem> tiny = ode ->
                Problem.of(ode.inputs("u").build(rippled)).from(0).to(1e-10).within(1);
        assertRefused("Ode.size", () -> Gramsteer.solve(tiny.apply(Ode.states("x"))));
        var formulas = Equations.inputs("u").state("x", "u + sin(x) - x").build();
        assertCost(
                Gramsteer.solve(Problem.of(formulas).from(0).to(1).within(1)).cost(),
                1e-6,
                tiny.apply(Ode.states("x").size("x", 1e-10)));
    }

    @Test
    void aDeclaredJumpWithTheStateIsReportedAfterARewriteToo() {
        var system = cart(Ode.states("x", "v").inputs("u").declare(SystemProperty.JUMPS_WITH_STATE));
        for (Problem problem : List.of(move(system), move(system).withSteps(2))) {
            assertTrue(Gramsteer.solve(problem).warnings().toString().contains("jump with the state"));
        }
    }

    @Test
    void formulasCanSpellAnyName() {
        var system =
                cart(Ode.states("joint.angle", "joint speed").inputs("u[0]").affineInInputs());
        assertCost(4, 1e-5, move(system).from(0, 1).to(0, -1).withConstraint("joint.angle <= 1/9"));
        assertCost(19.5, 1e-6, move(system).withRunningCost("u[0]^2 + 1.5 + 0*`joint speed`"));
        assertRefused("backticks", () -> Gramsteer.solve(move(system).withConstraint("joint speed <= 1")));
        assertRefused("never closed", () -> Gramsteer.solve(move(system).withConstraint("`joint speed <= 1")));
    }

    @Test
    void whatCannotWorkIsRefused() {
        Problem problem = move(CART).withFunction("power", (t, x, u) -> u[0] * x[1]);
        assertRefused("has an input in it", () -> Gramsteer.solve(problem.withFinalCost("power")));
        assertRefused(
                "already names a state",
                () -> Gramsteer.solve(problem.withFunction("v", (t, x) -> 0).withConstraint("v <= 1")));
        assertRefused("already names", () -> Ode.states("x", "x").build(OdeTest::swing));
        assertRefused("(t, x, u, p, rate)", () -> pendulum().parameter("g", 1).build(OdeTest::swing));
        assertRefused("'angle'", () -> pendulum().size("angel", 1).build(OdeTest::swing));
        var root =
                Ode.states("x").inputs("u").affineInInputs().build((t, x, u, rate) -> rate[0] = Math.log(x[0]) + u[0]);
        assertRefused(
                "no value at the start",
                () -> Gramsteer.solve(Problem.of(root).from(-1).to(1).within(1)));
    }
}
