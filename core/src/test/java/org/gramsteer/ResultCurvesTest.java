package org.gramsteer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Guess;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.junit.jupiter.api.Test;

/** A result's curves can be handed back, whatever the horizon. A unit move of a unit mass costs 6/T³. */
class ResultCurvesTest {
    private static final Problem MOVE = Problem.of(
                    Equations.inputs("u").state("x", "v").state("v", "u").build())
            .from(0, 0)
            .to(1, 0)
            .within(1);

    private static final Problem FREE = MOVE.withFreeEndTime(0, 0.5, 3).withFinalCost("18*t");

    @Test
    void aFreeFinalTimeIsWhereTheControlEnds() {
        Result result = Gramsteer.solve(FREE);
        assertArrayEquals(
                new double[] {1, 0}, Gramsteer.simulate(FREE, result.control()).at(result.endTime()), 1e-7);
        assertEquals(
                24,
                Gramsteer.evaluate(FREE, result.control(), Settings.defaults()).cost(),
                1e-6);
        assertArrayEquals(
                Gramsteer.gramian(MOVE, Settings.defaults()).eigenvalues(),
                Gramsteer.gramian(FREE, result.control(), Settings.defaults()).eigenvalues(),
                1e-4);
        assertThrows(IllegalArgumentException.class, () -> result.control().at(2));
    }

    /** The control is 6 − 12t on [0, 1]. */
    @Test
    void aControlMustCoverTheSimulation() {
        Result result = Gramsteer.solve(MOVE);
        for (Problem uncovered :
                List.of(MOVE.within(2), MOVE.between(5, 6), MOVE.between(-1, 1), MOVE.withFreeEndTime(0, 2, 3))) {
            String message = assertThrows(
                            BadInputException.class, () -> Gramsteer.simulate(uncovered, result.control()))
                    .getMessage();
            assertTrue(message.contains("runs from 0.0 to 1.0, which does not cover"), message);
        }
        for (Problem covered : List.of(MOVE.within(0.5), MOVE.withFreeEndTime(0, 0.2, 0.5))) {
            assertArrayEquals(
                    new double[] {0.5, 1.5},
                    Gramsteer.simulate(covered, result.control()).at(0.5),
                    1e-7);
        }
        assertArrayEquals(
                new double[] {-2, -6},
                Gramsteer.simulate(MOVE.within(2), result.controlPieces()).at(2),
                1e-6);
    }

    @Test
    void anAnswerIsAGuessForAnyHorizon() {
        Result first = Gramsteer.solve(MOVE);
        for (Guess guess : List.of(
                Guess.none().withControl(first.control()),
                Guess.none().withTrajectory(first.trajectory()),
                Guess.of(first))) {
            Settings settings = Settings.defaults().withGuess(guess);
            assertEquals(0.75, Gramsteer.solve(MOVE.within(2), settings).cost(), 1e-6);
            assertEquals(0.75, Gramsteer.solve(MOVE.between(-1, 1), settings).cost(), 1e-6);
            assertEquals(
                    1, Gramsteer.solve(MOVE.within(2).withSteps(2), settings).cost(), 1e-6);
            assertEquals(24, Gramsteer.solve(FREE, settings).cost(), 1e-5);
        }
    }
}
