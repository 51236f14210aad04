package org.gramsteer.io.internal.problem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.gramsteer.io.InFolder;
import org.gramsteer.io.ProblemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class SubjectsTest extends InFolder {
    private static final String PAIR = "system: {name: network, weights: [[0, 1], [1, 0]]}\ntime: 1\n";

    @Test
    void patternsGoTogetherByWhatTheirWildcardsStandFor() throws IOException {
        for (int id : new int[] {1, 2, 10}) {
            write("sub-" + id + "/sub-" + id + "_sc.csv", "0,1\n1,0\n");
            write("states_" + id + ".csv", "rest,task\n0," + id + "\n0,1\n");
            write("top" + id + ".txt", id + "\n7\n");
        }
        Map<String, ProblemFile> subjects = problemFile("""
                states: states_*.csv
                limits: {u: [0, top*.txt]}
                system: {name: network, weights: sub-*/sub-*_sc.csv, activation: x*x}
                time: 2*pi
                """).subjects();

        assertEquals(List.of("sub-10_sub-10_sc", "sub-1_sub-1_sc", "sub-2_sub-2_sc"), List.copyOf(subjects.keySet()));
        Problem second = subjects.get("sub-2_sub-2_sc").batch().problem(0, 1);
        assertArrayEquals(new double[] {2, 1}, second.target());
        assertArrayEquals(new double[] {2, 7}, second.upperLimits());
    }

    @Test
    void aSubjectThatLacksAFileIsRefusedAlone() throws IOException {
        write("ann/goal.csv", "1\n2\n");
        write("ann/price.csv", "3\n4\n");
        write("bob/goal.csv", "1\n2\n");
        String text = PAIR + "states: {rest: 0, goal: '*/goal.csv'}\ncost: {input: '%s'}";
        Map<String, ProblemFile> subjects =
                problemFile(text.formatted("*/price.csv")).subjects();

        assertArrayEquals(
                new double[] {3, 4}, subjects.get("ann").batch().problem(0, 1).inputCost());
        assertRefused(
                subjects.get("bob")::batch, "line 4: cost.input: '*/price.csv' matches no file of the subject 'bob'");
        assertRefused(problemFile(text.formatted("ann/p*.csv"))::subjects, "must stand for the same text");
    }

    @Test
    void eachSliceOfAStackIsASubject() throws IOException {
        Files.copy(Path.of("src/test/resources/arrays/matrix.npy"), folder.resolve("m.npy"));
        String system = "system: {inputs: [u], equations: {x: u, y: x, z: y}}\ntime: 1\n";
        ProblemFile file = problemFile(system + "states: {rest: 0, goal: {file: m.npy, variable: '(:,*)'}}");
        Map<String, ProblemFile> subjects = file.subjects();

        assertEquals(List.of("1", "2", "3"), List.copyOf(subjects.keySet()));
        assertRefused(file::batch, "stands for many subjects");
        assertArrayEquals(
                problemFile(system + "from: 0\nto: {file: m.npy, variable: '(:,2)'}")
                        .problem()
                        .target(),
                subjects.get("2").batch().problem(0, 1).target());
        assertEquals(
                List.of("m_1", "m_2", "m_3"),
                List.copyOf(problemFile(system + "states: {goal: {file: '*.npy', variable: '(:,*)'}}")
                        .subjects()
                        .keySet()));
    }

    @Test
    void statesAreNamedFromAFileOrAList() throws IOException {
        write("x.csv", "0,1,2\n0,3,4\n");
        write("names.txt", "rest\nlook\nmove\n");

        assertEquals(
                List.of("rest", "look", "move"),
                problemFile(PAIR + "states: {file: x.csv, labels: names.txt}")
                        .batch()
                        .names());
        assertRefused(problemFile(PAIR + "states: {file: x.csv, labels: [a, b]}")::batch, "2 labels for 3 states");
    }

    private static void assertRefused(Executable reading, String words) {
        String message = assertThrows(BadInputException.class, reading).getMessage();
        assertTrue(message.contains(words), message);
    }
}
