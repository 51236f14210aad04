package org.gramsteer.io.internal.problem;

import static java.lang.Double.NaN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gramsteer.Equations;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Guess;
import org.gramsteer.api.Problem;
import org.gramsteer.io.ProblemFile;
import org.gramsteer.io.internal.result.ReportedResult;
import org.gramsteer.io.internal.result.SolveFolder;
import org.gramsteer.io.internal.result.TableFormat;
import org.gramsteer.io.internal.result.TableOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class GuessFileTest {
    private final Problem plane = Problem.of(Equations.inputs("u1", "u2")
                    .state("x", "u1")
                    .state("y", "u2")
                    .build())
            .within(4);
    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t,y,x|0,0,|1,,2|2,4,|3,,6",
                "Time (s);Y;X|0;0,0;|1;;2,0|2;4,0;|3;;6,0",
                "x,t,state:y|NaN,0,0|2,1,NaN|NaN,2,4|6,3,NaN",
                ",t,y,x|0,0,0,|1,1,,2|2,2,4,|3,3,,6",
                "t,y,x,note|0,0,,dock|1,,2,buoy|2,4,,rock|3,,6,quay"
            })
    void drawsStraightLinesBetweenTheKnownValuesOfEachState(String text) throws IOException {
        Guess guess = read(text, plane);
        Curve states = guess.trajectory().orElseThrow();
        assertArrayEquals(new double[] {NaN, 1}, states.at(0.5));
        assertArrayEquals(new double[] {3, 3}, states.at(1.5));
        assertArrayEquals(new double[] {6, NaN}, states.at(3));
        assertTrue(guess.control().isEmpty() && guess.endTimes().isEmpty());
        assertEquals(List.of(), warnings);
    }

    @Test
    void oneRowWillDo() throws IOException {
        assertArrayEquals(
                new double[] {NaN, 5},
                read("t,y|2,5", plane).trajectory().orElseThrow().at(2));
    }

    @Test
    void anInputMayJumpHoldsItsEndsAndIsZeroWithoutAColumn() throws IOException {
        Curve control = read("t,u2|1,1|2,3|2,-1|3,-2", plane).control().orElseThrow();
        assertArrayEquals(new double[] {0, 1}, control.at(0));
        assertArrayEquals(new double[] {0, 2}, control.at(1.5));
        assertArrayEquals(new double[] {0, -1}, control.at(2));
        assertArrayEquals(new double[] {0, -2}, control.at(4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"t,u2,u1|0,1,0|2,1,4|4,1,16", "0,0,1|2,4,1|4,16,1", "t,a,b|0,0,1|2,4,1|4,16,1"})
    void aWholeControlIsStillSmoothBetweenItsRows(String text) throws IOException {
        Guess guess = read(text, plane);
        assertArrayEquals(new double[] {1, 1}, guess.control().orElseThrow().at(1), 1e-14);
        assertTrue(guess.trajectory().isEmpty());
    }

    @Test
    void rowsBeyondTheHorizonAreStretchedAndTheLastTellsAFreeEnd() throws IOException {
        String text = "t,x|0,0|8,8";
        assertEquals(List.of(8.0), read(text, plane.withFreeEndTime(0, 0, 9)).endTimes());
        assertEquals(List.of(), warnings);
        assertEquals(2, read(text, plane).trajectory().orElseThrow().at(1)[0]);
        assertTrue(warnings.get(0).contains("stretched"), warnings.get(0));
    }

    @Test
    void aNodeNeedsAPrefixIfItIsBothAStateAndAnInput() throws IOException {
        Map<String, ?> system = Map.of(
                "name", "network", "weights", List.of(List.of(0, 1), List.of(1, 0)), "labels", List.of("a", "b"));
        Problem network = ProblemFile.of(folder.resolve("p"), Map.of("system", system, "from", 0, "to", 1, "time", 4))
                .problem();
        Guess guess = read("t,state:a,input:a|2,1,3", network);
        assertArrayEquals(
                new double[] {1, NaN}, guess.trajectory().orElseThrow().at(2));
        assertArrayEquals(new double[] {3, 0}, guess.control().orElseThrow().at(2));
        assertRefused("t,a|2,1", network, "both a state and an input");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "t,x,yy|0,0,0|1,1,1; did you mean 'y'",
                "x,y|0,0|1,1; a column 't'",
                "t,x,X|0,0,0; two columns",
                "t,x|2,0|1,1; must rise",
                "t,x|0,0|,1|2,2; has no time",
                "t,x|0,0|1,far|2,2; row 3, column 2",
                "t,x|0,0|1,Inf; not a finite number",
                "t,x|0,|1,; no value",
                "t,x|9,1; the problem's time from 0.0 to 4.0",
                "0.5,1|1.5,3; no header"
            })
    void refusesWithTheFileAndTheCause(String text, String cause) {
        assertRefused(text, plane, cause);
    }

    /** From rest to rest in unit time, x = d(3t² − 2t³) at a cost of 6d² − 12d, which is least at d = 1. */
    @ParameterizedTest
    @EnumSource(TableFormat.class)
    void aFolderGivesBothCurvesAndTheUnknowns(TableFormat format) throws IOException {
        Problem cart = Problem.of(Equations.inputs("u")
                        .parameter("d", 3)
                        .state("x", "v")
                        .state("v", "u")
                        .build())
                .from(0)
                .to(0)
                .free("x")
                .within(1)
                .withUnknown("d", 0, 5)
                .withEndCondition("x == d")
                .withFinalCost("-12*d");
        SolveFolder.write(ReportedResult.of(Gramsteer.solve(cart)), folder, new TableOptions(101, format), "cart");
        Guess guess = GuessFile.read(folder, cart.between(1, 3), warnings::add);
        assertArrayEquals(
                new double[] {0.5, 1.5}, guess.trajectory().orElseThrow().at(2), 1e-5);
        assertEquals(3, guess.control().orElseThrow().at(1.5)[0], 1e-5);
        assertEquals(1, guess.unknowns().get("d"), 1e-5);
        assertEquals(List.of(3.0), guess.endTimes());
        assertEquals(1, warnings.size());

        Files.writeString(folder.resolve("result.json"), "{\"unknowns\": {\"d\": ");
        String message = assertThrows(BadInputException.class, () -> GuessFile.read(folder, cart, warnings::add))
                .getMessage();
        assertTrue(message.contains("result.json, line 1"), message);
    }

    @Test
    void refusesAFolderWithoutAResult() {
        String message = assertThrows(BadInputException.class, () -> GuessFile.read(folder, plane, warnings::add))
                .getMessage();
        assertTrue(message.contains("no control-pieces.csv"), message);
    }

    private void assertRefused(String text, Problem problem, String cause) {
        String message =
                assertThrows(BadInputException.class, () -> read(text, problem)).getMessage();
        assertTrue(message.contains("guess.csv") && message.contains(cause), message);
    }

    private Guess read(String text, Problem problem) throws IOException {
        Path file = Files.writeString(folder.resolve("guess.csv"), text.replace('|', '\n'));
        return GuessFile.read(file, problem, warnings::add);
    }
}
