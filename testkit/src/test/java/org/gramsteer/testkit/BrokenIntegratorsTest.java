package org.gramsteer.testkit;

import static org.gramsteer.testkit.Faults.argument;
import static org.gramsteer.testkit.Faults.result;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.function.Consumer;
import org.gramsteer.api.Pid;
import org.gramsteer.spi.Block;
import org.gramsteer.spi.IntegrationException;
import org.gramsteer.spi.IntegratorBackend;
import org.gramsteer.spi.IntegratorProvider;
import org.gramsteer.spi.Solution;
import org.gramsteer.spi.StepControl;
import org.gramsteer.spi.VectorField;
import org.gramsteer.testkit.Faults.Fault;
import org.junit.jupiter.api.Test;

/** Each fault is put into {@code dop853}, and the check that is named beside it must fail. */
class BrokenIntegratorsTest {
    private static final int FIELD = 1;
    private static final int START = 2;
    private static final int FROM = 3;
    private static final int TO = 4;
    private static final int CONTROL = 5;

    @Test
    void claimsTooHighAnOrder() {
        assertFails(IntegratorContract::convergesAtItsOrder, 11, (args, sound) -> sound.get());
    }

    @Test
    void averagesTheErrorOverColumns() {
        assertFails(IntegratorContract::holdsEachColumnToTheTolerances, (args, sound) -> {
            var control = (StepControl) args[CONTROL];
            double looser = Math.sqrt(((Block) args[START]).columns());
            args[CONTROL] = StepControl.of(looser * control.relative(), control.absolute());
            return sound.get();
        });
    }

    @Test
    void hasOneToleranceForAllRows() {
        assertFails(IntegratorContract::holdsEachRowToItsOwnTolerance, argument(CONTROL, (StepControl control) -> {
            control.absolute().fill(control.absolute().read()[0]);
            return control;
        }));
    }

    @Test
    void hasRoughDenseOutput() {
        Fault rough = argument(0, (Double t) -> Math.rint(100 * t) / 100);
        assertFails(
                IntegratorContract::givesDenseOutputThatThreadsShare,
                result((Solution solution) -> Faults.with(Solution.class, solution, "at", rough)));
    }

    @Test
    void onlyGoesForward() {
        assertFails(IntegratorContract::integratesBackward, (args, sound) -> {
            args[TO] = (double) args[FROM] + Math.abs((double) args[TO] - (double) args[FROM]);
            return sound.get();
        });
    }

    @Test
    void alwaysTakesAStep() {
        assertFails(IntegratorContract::returnsTheStartOfAZeroSpan, argument(TO, (Double to) -> to + 1e-12));
    }

    @Test
    void skipsShortSpans() {
        assertFails(IntegratorContract::crossesSpansOfAFewUlps, argument(TO, (Double to) -> (double) to.floatValue()));
    }

    @Test
    void neverRejectsAStep() {
        assertFails(
                IntegratorContract::crossesAJump,
                argument(CONTROL, (StepControl control) -> StepControl.of(1e9, control.absolute())));
    }

    @Test
    void hidesNaN() {
        assertFails(
                IntegratorContract::saysWhereTheSolutionEnds,
                Faults.<VectorField>argument(FIELD, field -> (t, y, out) -> {
                    field.evaluate(t, y, out);
                    out.write(Arrays.stream(out.read())
                            .map(v -> Double.isNaN(v) ? 0 : v)
                            .toArray());
                }));
    }

    @Test
    void misplacesABlowUp() {
        assertFails(IntegratorContract::saysWhereTheSolutionEnds, (args, sound) -> {
            try {
                return sound.get();
            } catch (IntegrationException e) {
                throw new IntegrationException(e.getMessage(), (double) args[TO]);
            }
        });
    }

    @Test
    void ignoresTheLimitOnSteps() {
        assertFails(
                IntegratorContract::givesUpAfterTooManySteps,
                argument(CONTROL, (StepControl control) -> control.withMaxSteps(100_000)));
    }

    @Test
    void ignoresTheGains() {
        assertFails(
                IntegratorContract::honoursOrRefusesPidGains,
                argument(CONTROL, (StepControl control) -> control.withPid(Pid.INTEGRAL)));
    }

    private static void assertFails(Consumer<IntegratorContract> check, Fault fault) {
        assertFails(check, 8, fault);
    }

    private static void assertFails(Consumer<IntegratorContract> check, int order, Fault fault) {
        var contract = new IntegratorContract() {
            @Override
            protected IntegratorProvider provider() {
                return Faults.with(
                        IntegratorProvider.class,
                        BuiltInIntegratorsTest.named("dop853"),
                        "create",
                        result((IntegratorBackend sound) ->
                                Faults.with(IntegratorBackend.class, sound, "integrate", fault)));
            }

            @Override
            protected int order() {
                return order;
            }
        };
        contract.open();
        assertThrows(AssertionError.class, () -> check.accept(contract));
        contract.close();
    }
}
