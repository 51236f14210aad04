package org.gramsteer.io.internal.problem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.gramsteer.io.InFolder;
import org.gramsteer.io.ProblemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No row of a table is dropped without a word, whatever the table is read as. In the samples, | ends a line. */
class SkippedRowsTest extends InFolder {
    private static final List<String> NODES = List.of("a", "b", "c");

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            value = {
                "t,x,v|start,0,|0.5,1,2|1,1,0 > row 2, column 1 is 'start'",
                "t,x,v,u|0 s,,1,|0.5,1,2,3|1,1,0,3 > row 2, column 1 is '0 s'",
                "t,x,v|start,,1|early,0,|0.5,1,2|0.7,1,2|1,1,0 > row 2, column 1 is 'start'",
                "t,u|start,1|0.5,2|1,3 > row 2, column 1 is 'start'",
                "t,u|start,1|1,2|2,3 > row 2, column 1 is 'start'",
                "t,x,v|,0.5,1|0.5,1,2|1,1,0 > row 1 below the header has no time",
                "t,x,v|0,0,0|0.5,1,2|end,1, > row 4, column 1 is 'end'"
            })
    void aWaypointWhoseTimeIsTextIsRefused(String text, String reason) throws IOException {
        Path table = csv(text);
        Problem cart = cart();
        String message = assertThrows(BadInputException.class, () -> GuessFile.read(table, cart, warnings::add))
                .getMessage();
        assertTrue(String.valueOf(message).contains(reason), message);
    }

    @Test
    void aFunctionsRowWhoseArgumentIsTextIsRefused() throws IOException {
        Path table = csv("h,rho,note|0m,5,sea|1,6,hill|2,7,peak");
        String message = assertThrows(
                        BadInputException.class,
                        () -> GuessFile.open(table, warnings::add).function("rho", 1, List.of()))
                .getMessage();
        assertTrue(String.valueOf(message).contains("row 2, column 1 is '0m'"), message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            value = {
                "h,rho,note|sea,5,ok|1,6,ok|2,7,ok > row 2, 'sea 5 ok', was taken for a header",
                "h,rho,p|sea,5,high|1,6,1|2,7,1 > row 2, 'sea 5 high', was taken for a header",
                "Air||h,rho|1,6|2,7 > row 1, 'Air', was left out",
                "h,rho|1,6|2,7|and so on > row 4, 'and so on', was left out"
            })
    void aFunctionTellsOfWhatItLeavesOut(String text, String warning) throws IOException {
        GuessFile.open(csv(text), warnings::add).function("rho", 1, List.of());
        assertWarned(warning);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            value = {
                "Results|value|3|0|5 > row 1, 'Results', was left out",
                "*Nodes 3|1 p|*Links|3 0 5 > and 2 more were left out",
                "3,0,5|Source: ours > row 2, 'Source: ours', was left out",
                "subject,12|region,value|a,3|b,0|c,5 > row 1, 'subject 12', was left out"
            })
    void aVectorTellsOfWhatItLeavesOut(String text, String warning) throws IOException {
        assertArrayEquals(
                new double[] {3, 0, 5}, GuessFile.open(csv(text), warnings::add).vector(NODES));
        assertWarned(warning);
    }

    @Test
    void commentsAndAHeaderNeedNoWord() throws IOException {
        GuessFile.open(csv("# Results||region,value|a,3|b,0|c,5|% ours"), warnings::add)
                .vector(NODES);
        assertEquals(List.of(), warnings);
    }

    @Test
    void aControlAndAStartTellOfItToo() throws IOException {
        Path control = csv("Run 7||t,u|0,1|1,3");
        GuessFile.read(control, cart(), warnings::add);
        assertWarned("row 1, 'Run 7', was left out");
        GivenMotion motion = GivenMotion.read(cart(), control, GivenMotion.GainUse.NEVER, false, warnings::add);
        assertWarned("row 1, 'Run 7', was left out");
        motion.from(csv("Our start||x,v|1,2").toString(), warnings::add);
        assertWarned("row 1, 'Our start', was left out");
    }

    @Test
    void nodesThatAreNumberedOutOfOrderAreMatchedByName() throws IOException {
        assertArrayEquals(
                new double[] {5, 3, 0},
                GuessFile.open(csv("node,value|1,3|2,0|3,5"), warnings::add).vector(List.of("3", "1", "2")));
    }

    private void assertWarned(String warning) {
        assertEquals(1, warnings.size(), warnings::toString);
        assertTrue(warnings.get(0).contains(warning), warnings::toString);
        warnings.clear();
    }

    private Problem cart() throws IOException {
        String text = "system: {inputs: [u], equations: {x: v, v: u}}\nfrom: 0\nto: [1, 0]\ntime: 1\n";
        return ProblemFile.read(Files.writeString(folder.resolve("cart.yaml"), text))
                .problem();
    }
}
