package org.gramsteer.io.internal.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.gramsteer.Equations;
import org.gramsteer.Network;
import org.gramsteer.NodeEquations;
import org.gramsteer.api.Anchor;
import org.gramsteer.api.Batch;
import org.gramsteer.api.FeedbackWeights;
import org.gramsteer.api.Interpolation;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.Limits;
import org.gramsteer.api.LookupTable;
import org.gramsteer.api.Method;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Pid;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Reference;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.batch.BatchRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FingerprintTest {
    private static final Settings DEFAULTS = Settings.defaults();
    private static final LookupTable TABLE = LookupTable.of(new double[] {0, 1}, new double[] {1, 2});

    @Test
    void aSlightChangeOfAnyOneWeightCounts() {
        for (int i = 0; i < 9; i++) {
            double[][] weights = NinePairs.weights();
            weights[i / 3][i % 3] += 1e-7;

            assertDiffers("system's drift", NinePairs.network(weights));
        }
    }

    @Test
    void aFunctionCountsByItsValues() {
        DoubleFunction<Fingerprint> priced = price -> fingerprint(
                NinePairs.batch(NinePairs.shared()
                        .withFunction("toll", (t, x, u) -> price * u[0] * u[0])
                        .withRunningCost("toll")),
                DEFAULTS);

        assertEquals(Optional.empty(), priced.apply(1).differenceFrom(priced.apply(1)));
        assertEquals(Optional.of("function toll"), priced.apply(1).differenceFrom(priced.apply(1.001)));
    }

    @Test
    void theRestOfANetworkCounts() {
        assertDiffers("system's drift", NinePairs.network(NinePairs.weights()).activation("x"));
        assertDiffers("system's drift", NinePairs.network(NinePairs.weights()).decay(1, 1, 1.001));
        assertDiffers("system's inputs", NinePairs.network(NinePairs.weights()).drive(1, 1.001, 1));
        assertDiffers(
                "system's input names", NinePairs.network(NinePairs.weights()).drive(1, 0, 1));
        assertDiffers(
                "system's state names", NinePairs.network(NinePairs.weights()).labels(List.of("a", "b", "c")));
    }

    @Test
    void statesHorizonCostsAndLimitsCount() {
        Problem shared = NinePairs.shared();
        Batch two = Batch.of(shared).state("rest", 0).state("look", 1, 0, 0.25);

        assertEquals(Optional.of("states"), difference(two, DEFAULTS));
        assertEquals(Optional.of("states"), difference(two.state("move", -0.5, 1, 1e-12), DEFAULTS));
        assertEquals(Optional.of("states"), difference(two.state("walk", -0.5, 1, 0), DEFAULTS));
        assertDiffers("duration (2 there, 2.5 here)", shared.within(2.5));
        assertDiffers("start time (0 there, 1 here)", shared.between(1, 3));
        assertDiffers("free components", shared.free("M1"));
        assertDiffers("input cost", shared.withInputCost(1, 2, 1));
        assertDiffers("state cost", shared.withStateCost(1));
        assertDiffers("reference", shared.withReference(1));
        assertDiffers("lower limits", shared.withLimits("M1", -5, Double.POSITIVE_INFINITY));
        assertDiffers("upper limits", shared.withLimits("M1", Double.NEGATIVE_INFINITY, 5));
    }

    @Test
    void pricesConstraintsAndAFreeEndCount() {
        Problem shared = NinePairs.shared();
        assertDiffers("shortest duration", shared.withFreeEndTime(0, 1, 2));
        assertDiffers("price of the miss", shared.withMissCost(1));
        assertDiffers("reference", shared.withReference(Reference.TO));
        assertDiffers("lower limits of the states", shared.withStateLimits(new double[] {-9}, new double[] {9}));
        assertDiffers("feedback's state weights", shared.withFeedback(FeedbackWeights.of(1, 1, 1)));
    }

    @Test
    void settingsThatChangeAnAnswerCount() {
        assertDiffers("method (minimum-energy there, general here)", DEFAULTS.withMethod(Method.GENERAL));
        assertDiffers("iteration (accelerated there, picard here)", DEFAULTS.withIteration(Iteration.PICARD));
        assertDiffers("anchor (final there, initial here)", DEFAULTS.withAnchor(Anchor.INITIAL));
        assertDiffers("starts (1 there, 4 here)", DEFAULTS.withStarts(4));
        assertDiffers("tolerance (1.0E-8 there, 0.01 here)", DEFAULTS.withTolerance(0.01));
        assertDiffers("control tolerance (1.0E-6 there, 0 here)", DEFAULTS.withControlTolerance(0));
        assertDiffers("rtol", DEFAULTS.withRelativeTolerance(1e-3));
        assertDiffers("atol", DEFAULTS.withAbsoluteTolerance(1e-3));
        assertDiffers("pid", DEFAULTS.withPid(new Pid(0.1, 0.5, 0)));
    }

    @Test
    void limitsOnEffortAndUnusedSettingsDoNotCount() {
        Settings other = DEFAULTS.withMaxIterations(9)
                .withTimeLimit(Duration.ofSeconds(9))
                .withNodes(9);

        assertEquals(Optional.empty(), difference(NinePairs.batch(), other));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    u - x/3 - 0.1*x      | -(13/30)*x + u          | true
                    u + sqrt(x)          | u + x^0.5               | true
                    u + exp(x^2)         | exp(x*x) + u            | true
                    u + exp(x^2)         | u + exp(x^2) + 1e-6     | false
                    u - min(x, 50)       | u - min(x, 60)          | false
                    u + step(t - 0.5)    | u + step(t - 0.5000001) | false
                    u + exp(-900*(t-.3)^2) | u + exp(-901*(t-.3)^2) | false
                    u + u^2              | u*(1 + u)               | true
                    u + u^2              | u + u^3                 | false
                    min(u, 30)           | min(u, 40)              | false
                    1e-12*u - x          | 2e-12*u - x             | false
                    """)
    void equationsCountByWhatTheyDo(String one, String other, boolean same) {
        assertEquals(same, equation(one).differenceFrom(equation(other)).isEmpty());
    }

    @Test
    void aParameterCountsWhereverItIsUsed() {
        assertEquals(Optional.of("parameter c (2 there, 3 here)"), withCost(3).differenceFrom(withCost(2)));
        assertEquals(Optional.of("parameter toll"), overNodes(2, 1).differenceFrom(overNodes(3, 1)));
        assertEquals(Optional.of("parameter L"), overNodes(2, 1).differenceFrom(overNodes(2, 1.001)));
        assertEquals(Optional.empty(), overNodes(2, 1).differenceFrom(overNodes(2, 1)));
    }

    @Test
    void unknownsStepsAndFormulasCount() {
        Problem shared = cart("u - k*x", "x^2", TABLE);
        assertDiffer("unknown k", shared.withUnknown("k", -1, 1), shared.withUnknown("k", -1, 2));
        assertDiffer("steps (4 there, 5 here)", shared.withSteps(4), shared.withSteps(5));
        assertDiffer("steps", shared.withSteps(4), shared);
        assertDiffer(
                "formulas of the limits (u:0;t there, u:0;2*t here)",
                shared.withLimits("u", new Limits("0", "t")),
                shared.withLimits("u", new Limits("0", "2 * t")));
        assertDiffer("formulas of the reference", shared, shared.withReference("x", "t"));
    }

    @Test
    void eachPartOfAPhaseCountsButItsName() {
        Problem shared = cart("u - k*x", "x^2", TABLE);
        Phase plain = Phase.named("");
        Map.of(
                        "duration", plain.withDuration(0, 1),
                        "parameters", plain.withParameter("k", "2"),
                        "equations", plain.withEquation("x", "u"),
                        "limits", plain.withLimits("u", Limits.of(0, 1)),
                        "running cost", plain.withRunningCost("x^2"),
                        "constraints", plain.withConstraint("x <= 9"),
                        "end conditions", plain.withEndCondition("x <= 9"),
                        "resets", plain.withReset("x", "x/2"))
                .forEach((part, changed) -> assertDiffer(
                        part + " of phase 2",
                        shared.withPhases(List.of(plain, plain)),
                        shared.withPhases(List.of(plain, changed))));
        assertEquals(
                Optional.empty(),
                single(shared.withPhases(List.of(plain)))
                        .differenceFrom(single(shared.withPhases(List.of(Phase.named("all"))))));
    }

    @Test
    void whatProbesWouldMissCountsByItsText() {
        Problem shared = cart("u - k*x", "x^2", TABLE);
        double[] at = TABLE.grids()[0];
        assertDiffer("values of the table f", shared, cart("u - k*x", "x^2", LookupTable.of(at, new double[] {1, 3})));
        assertDiffer(
                "interpolation of the table f (smooth there, hold here)",
                shared,
                cart("u - k*x", "x^2", TABLE.between(Interpolation.HOLD)));
        assertDiffer("system's definitions (loss:x^2 there, loss:x^4 here)", shared, cart("u - k*x", "x^4", TABLE));
        assertDiffer("system's equations (x:u-k*x there, x:u+k*x here)", shared, cart("u + k*x", "x^2", TABLE));
    }

    private static Problem cart(String rate, String loss, LookupTable table) {
        return Problem.of(Equations.inputs("u")
                        .parameter("k", 0)
                        .table("f", table)
                        .define("loss", loss)
                        .state("x", rate)
                        .build())
                .within(1);
    }

    private static void assertDiffer(String trait, Problem stored, Problem other) {
        assertEquals(Optional.of(trait), single(other).differenceFrom(single(stored)));
    }

    private static Fingerprint single(Problem shared) {
        return fingerprint(Batch.of(shared).state("low", 1), DEFAULTS);
    }

    private static Fingerprint withCost(double c) {
        var system = Equations.inputs("u")
                .parameter("a", 2)
                .parameter("b", 3)
                .parameter("c", c)
                .state("x", "u")
                .build();
        Problem shared = Problem.of(system).within(1).withRunningCost("a*x^2 + b*x^4 + c*u^2");
        return fingerprint(Batch.of(shared).state("low", 1), DEFAULTS);
    }

    private static Fingerprint overNodes(double toll, double edge) {
        var system = NodeEquations.inputs("u")
                .matrix("W", NinePairs.weights())
                .matrix("L", new double[][] {{edge, -1, 0}, {0, 1, -1}, {-1, 0, 1}})
                .parameter("toll", 1, toll, 1)
                .variable("x", "W(x) + u")
                .build();
        return fingerprint(
                Batch.of(Problem.of(system).within(1).withRunningCost("toll*L(x)^2"))
                        .state("low", 1),
                DEFAULTS);
    }

    private static Fingerprint equation(String rate) {
        Problem shared =
                Problem.of(Equations.inputs("u").state("x", rate).build()).within(1);
        return fingerprint(Batch.of(shared).state("low", 1).state("high", 2), DEFAULTS);
    }

    private static void assertDiffers(String trait, Network network) {
        assertDiffers(trait, Problem.of(network.build()).within(2));
    }

    private static void assertDiffers(String trait, Problem shared) {
        assertEquals(Optional.of(trait), difference(NinePairs.batch(shared), DEFAULTS));
    }

    private static void assertDiffers(String trait, Settings settings) {
        assertEquals(Optional.of(trait), difference(NinePairs.batch(), settings));
    }

    private static Optional<String> difference(Batch batch, Settings settings) {
        ByteBuffer stored = ByteBuffer.wrap(JournalEntries.of(fingerprint(NinePairs.batch(), DEFAULTS)));
        assertEquals(JournalEntries.FINGERPRINT, stored.getInt());
        return fingerprint(batch, settings).differenceFrom(JournalEntries.fingerprint(stored));
    }

    private static Fingerprint fingerprint(Batch batch, Settings settings) {
        return Fingerprint.of(new BatchRun(batch, settings));
    }
}
