package org.gramsteer.hard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.Cause;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.junit.jupiter.api.Test;

class HonestMissTest {
    private static final Model CUT_OFF =
            Model.of("cut off", "u", "x: u - x", "y: -y").from(0, 1).to(1, 1);

    @Test
    void namesAStateThatNoInputReaches() {
        Result result = missed(CUT_OFF, Cause.UNMOVABLE_STATES, "move y as");
        assertEquals(1 - Math.exp(-1), result.endpointError(), 1e-6);
    }

    @Test
    void namesAStateThatOnlyGrows() {
        missed(Model.of("growth", "u", "x: u", "y: x^2").to(0, -1), Cause.UNMOVABLE_STATES, "move y as");
    }

    @Test
    void namesTheStatesOfAnInvariant() {
        Model exchange = Model.of("exchange", "u w", "a: u - a", "b: a - u", "c: w");
        missed(exchange.from(1, 1, 0).to(2, 2, 1), Cause.UNMOVABLE_STATES, "move a and b as");
    }

    @Test
    void blamesLimitsOnlyIfTheyAreToBlame() {
        Model weak = Model.of("weak", "u", "x: v", "v: u").to(1, 0).with(p -> p.withLimits(-3, 3));
        Result result = missed(weak, Cause.LIMITS_TOO_TIGHT, "limits of u");
        assertTrue(result.endpointError() < 0.3);
        assertTrue(Math.abs(result.control().at(0.1)[0]) <= 3);
        missed(CUT_OFF.with(p -> p.withLimits(-1.7, 1.7)), Cause.UNMOVABLE_STATES, "move y as");
        Model pendulum = Model.of("pendulum", "u", "x: v", "v: u - 9.81*sin(x)").to(Math.PI, 0);
        missed(pendulum.with(p -> p.withLimits(-0.1, 0.1)), Cause.LIMITS_TOO_TIGHT, "limits of u");
        Model growth = Model.of("growth", "u", "x: u", "y: x^2").to(0, -1);
        for (double limit : new double[] {1, 2, 3, 10}) {
            missed(growth.with(p -> p.withLimits(-limit, limit)), Cause.UNMOVABLE_STATES, "move y as");
        }
    }

    @Test
    void tellsTooFewInputsFromNone() {
        String[] modes = IntStream.rangeClosed(1, 12)
                .mapToObj(i -> "x" + i + ": u - " + i / 10.0 + "*x" + i)
                .toArray(String[]::new);
        double[] alternating = IntStream.range(0, 12).mapToDouble(i -> i % 2).toArray();
        missed(Model.of("modes", "u", modes).to(alternating), Cause.ILL_CONDITIONED, "one input barely moves");
    }

    @Test
    void saysThatErrorsGrowTooMuch() {
        Model saddle = Model.of("saddle", "u", "x: 10*x + u").from(1).to(0).within(4);
        missed(saddle, Cause.TOO_SENSITIVE, "");
    }

    @Test
    void namesTheEquationAndTheTimeThatHaveNoValue() {
        missed(Model.of("late", "u", "x: log(1.3 - t) + u").to(2).within(2), Cause.UNDEFINED_VALUE, "t = 1.3");
        missed(Model.of("beyond", "u", "x: log(x) + u").from(1).to(-1), Cause.UNDEFINED_VALUE, "log(x)");
    }

    @Test
    void stopsAtTheTimeLimit() {
        Settings endless = Settings.defaults().withStarts(10_000).withTimeLimit(Duration.ofMillis(100));
        Result result = Gramsteer.solve(Models.named("qubit").to(2, 0, 0).problem(), endless);
        assertEquals(Cause.TIME_LIMIT, result.cause().orElseThrow());
        assertTrue(Double.isFinite(result.endpointError()));
    }

    private static Result missed(Model model, Cause cause, String words) {
        Result result = Gramsteer.solve(model.problem());
        assertFalse(result.reached(), result::toString);
        assertEquals(cause, result.cause().orElseThrow(), result::toString);
        assertTrue(result.message().orElseThrow().contains(words), result::toString);
        assertEquals(List.of(), result.localMinima());
        return result;
    }
}
