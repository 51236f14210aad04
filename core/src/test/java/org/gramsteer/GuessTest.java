package org.gramsteer;

import static org.gramsteer.BoundariesTest.POINT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Guess;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.junit.jupiter.api.Test;

/** Guesses of a whole path. */
class GuessTest {
    private static final Problem ROUND = Problem.of(
                    Equations.inputs("u", "w").state("x", "u").state("y", "w").build())
            .from(-2, 0)
            .to(2, 0)
            .within(1)
            .withConstraint("x^2 + (y - 0.2)^2 >= 1");

    private static Settings passing(double height) {
        return Settings.defaults().withGuess(Guess.none().withTrajectory(t ->
                new double[] {Double.NaN, Math.abs(t - 0.5) < 0.02 ? height : Double.NaN}));
    }

    @Test
    void oneWaypointDecidesTheWayRound() {
        for (double side : new double[] {-1, 1}) {
            Result result = Gramsteer.solve(ROUND, passing(1.5 * side).withWarm(true));
            assertTrue(result.converged());
            assertEquals(0.2 + side, result.trajectory().at(0.5)[1], 1e-4);
        }
    }

    @Test
    void theFirstStepDoesNotLeapOverASmallObstacle() {
        Problem buoy =
                Problem.of(ROUND.system()).from(-2, 0).to(2, 0).within(1).withConstraint("x^2 + (y - 1)^2 >= 0.2^2");
        assertEquals(
                1.2,
                Gramsteer.solve(buoy, passing(3).withWarm(true)).trajectory().at(0.5)[1],
                1e-4);
    }

    @Test
    void aGuessThatIsNotTrustedGivesWayToACheaperAnswerAndSaysSo() {
        Result result = Gramsteer.solve(ROUND, passing(1.5));
        assertEquals(-0.8, result.trajectory().at(0.5)[1], 1e-4);
        assertTrue(
                result.warnings().toString().contains("The guess led to another answer"), result.warnings()::toString);
    }

    @Test
    void aGuessChoosesAmongTheValuesOfAnUnknown() {
        Problem problem = POINT.within(1).withUnknown("k", -10, 10).withFinalCost("cos(k) + x^2");
        Result result = Gramsteer.solve(
                problem,
                Settings.defaults().withWarm(true).withGuess(Guess.none().withUnknowns(Map.of("k", -9.0))));
        assertEquals(-3 * Math.PI, result.unknowns().get("k"), 1e-4);
        assertThrows(
                BadInputException.class,
                () -> Gramsteer.solve(
                        problem, Settings.defaults().withGuess(Guess.none().withUnknowns(Map.of("q", 1.0)))));
    }

    @Test
    void anEarlierAnswerGivesItsPhasesAndItsStart() {
        Problem problem = POINT.freeAtStart("x")
                .to(-1)
                .withFreeEndTime(2, 2, 50)
                .withFinalCost("tf/2 + 5*(x(2) + 3)^2")
                .withPhases(
                        List.of(Phase.named("").withEndCondition("x == 1").withReset("x", "x + 1"), Phase.named("")));
        Result first = Gramsteer.solve(problem);
        int[] attempts = {0};
        Result again = Gramsteer.solve(
                problem,
                Settings.defaults().withWarm(true).withGuess(Guess.of(first)),
                (number, iterate) -> attempts[0] += number == 0 ? 1 : 0);
        assertTrue(again.converged());
        assertEquals(1, attempts[0]);
        assertEquals(7.95, again.cost(), 1e-5);
        assertEquals(first.phaseTimes().get(0), again.phaseTimes().get(0), 1e-3);
    }

    @Test
    void aTrustedGuessThatLeadsNowhereIsLeft() {
        Problem problem = Problem.of(
                        Equations.inputs("u").state("x", "u*sqrt(x)").build())
                .from(1)
                .to(4)
                .within(1);
        Result result = Gramsteer.solve(
                problem,
                Settings.defaults().withWarm(true).withGuess(Guess.none().withTrajectory(t -> new double[] {-5})));
        assertEquals(2, result.cost(), 1e-6);
    }
}
