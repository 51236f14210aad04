package org.gramsteer;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Cause;
import org.gramsteer.api.FeedbackWeights;
import org.gramsteer.api.Optimality;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.junit.jupiter.api.Test;

/** Costs and constraints that admit no answer are refused, or missed with their cause. */
class UnsolvableConstraintsTest {
    private static final Problem PLAIN = Models.doubleIntegrator();
    private static final Problem SLOW = Models.scalar("u", 0, 0).free("x").withLimits(-1, 1);

    @Test
    void quotesAConstraintThatCannotBeKeptAndSaysWhen() {
        Result result = missed(SLOW.withConstraint("x >= 2*t - 0.5"), Cause.CONSTRAINT_VIOLATED, "x >= 2*t - 0.5");
        assertTrue(result.constraintViolation() > 0.1, result::toString);
        String time = result.message().orElseThrow().replaceAll("(?s).* t = (\\d+(\\.\\d+)?).*", "$1");
        assertEquals(0.75, Double.parseDouble(time), 0.25);
    }

    @Test
    void quotesAnEndConditionThatCannotBeMet() {
        missed(SLOW.withEndCondition("x >= 2"), Cause.CONSTRAINT_VIOLATED, "x >= 2");
    }

    @Test
    void blamesASpeedLimitThatIsTooLow() {
        missed(PLAIN.withConstraint("v <= 0.5"), Cause.CONSTRAINT_VIOLATED, "v <= 0.5");
    }

    @Test
    void blamesTheLimitsWhereEvenTheLatestEndIsTooEarly() {
        Problem problem = PLAIN.withLimits(-1, 1).withFreeEndTime(0, 0, 1.5);
        missed(problem.withInputCost(0).withFinalCost("t"), Cause.LIMITS_TOO_TIGHT, "limits of u");
    }

    @Test
    void namesACostThatFallsWithoutBound() {
        Problem free = Models.scalar("u", 0, 0).free("x");
        missed(free.withFinalCost("-x^2"), Cause.UNBOUNDED_COST, "without bound");
        missed(Models.scalar("u", 0, 1).withRunningCost("-20*x^2"), Cause.UNBOUNDED_COST, "without bound");
    }

    @Test
    void refusesARelationWithNoSign() {
        assertRefused("constraints", "'<='", () -> PLAIN.withConstraint("x + v"));
        assertRefused("end", "'<='", () -> PLAIN.withEndCondition("x - 1"));
        assertRefused("constraints", "nothing on one side", () -> PLAIN.withConstraint("x <="));
    }

    @Test
    void refusesAnInputAtTheEnd() {
        assertRefused("end", "has an input in it", () -> PLAIN.withEndCondition("u <= 1"));
        assertRefused("cost.final", "input", () -> PLAIN.withFinalCost("u^2"));
    }

    @Test
    void refusesAStartThatBreaksAConstraint() {
        assertRefused("constraints", "'x >= 0.5' is broken at the start", () -> PLAIN.withConstraint("x >= 0.5"));
        assertRefused("limits.x", "the start has x = 0", () -> PLAIN.withLimits("x", 0.5, 2));
    }

    @Test
    void refusesARangeThatIsUpsideDown() {
        assertRefused("time.min", "'max'", () -> PLAIN.withFreeEndTime(0, 3, 2));
        assertRefused("limits.v", "lower limit", () -> PLAIN.withLimits("v", 1, -1));
    }

    @Test
    void refusesAnUnboundedInputThatCostsNothing() {
        Problem free = PLAIN.withInputCost(0).withRunningCost("x^2");
        assertRefused("cost.input", "'u' costs nothing", () -> free);
        assertRefused("cost.input", "unbounded above", () -> free.withLimits(-1, POSITIVE_INFINITY));
    }

    @Test
    void refusesFeedbackWeightsOfTheWrongSignOrLength() {
        double[] one = {1};
        assertRefused("feedback.input", "positive", () -> PLAIN.withFeedback(FeedbackWeights.of(1, 0, 1)));
        assertRefused("feedback.final", "positive", () -> PLAIN.withFeedback(FeedbackWeights.of(1, 1, -1)));
        assertRefused("feedback.state", "3", () -> PLAIN.withFeedback(new FeedbackWeights(new double[3], one, one)));
    }

    @Test
    void refusesWhatIsTooLargeAndStatesTheLimit() {
        assertRefused("constraints", "at most 200", () -> {
            Problem problem = PLAIN;
            for (int n = 1; n <= 201; n++) {
                problem = problem.withConstraint("x <= " + n);
            }
            return problem;
        });
        Equations chain = Equations.inputs("u").state("x0", "u");
        IntStream.range(1, 500).forEach(i -> chain.state("x" + i, "x" + (i - 1)));
        Problem large = Problem.of(chain.build()).from(0).to(1).within(1);
        assertRefused(
                "constraints", "501 states and inputs together, and at most", () -> large.withConstraint("x0 <= 2"));
    }

    private static Result missed(Problem problem, Cause cause, String words) {
        Result result = Gramsteer.solve(problem);
        assertFalse(result.reached(), result::toString);
        assertEquals(cause, result.cause().orElseThrow(), result::toString);
        assertEquals(Optimality.FEASIBLE, result.optimality());
        assertTrue(result.message().orElseThrow().contains(words), result::toString);
        return result;
    }

    private static void assertRefused(String place, String words, Supplier<Problem> problem) {
        BadInputException refusal = assertThrows(BadInputException.class, () -> Gramsteer.solve(problem.get()));
        String keys = String.join(".", refusal.keys());
        assertTrue(keys.startsWith(place), keys);
        assertTrue(String.valueOf(refusal.getMessage()).contains(words), refusal::toString);
    }
}
