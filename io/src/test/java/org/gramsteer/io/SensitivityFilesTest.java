package org.gramsteer.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.junit.jupiter.api.Test;

class SensitivityFilesTest extends InFolder {
    private static final Settings ASKED = Settings.defaults().withSensitivities(true);

    private Problem read(String yaml) throws IOException {
        return problemFile(yaml).problem();
    }

    @Test
    void writesEdgesFromColumnToRowAndRemovesThemWithTheirResult() throws IOException {
        Problem problem = read("""
                system:
                  inputs: [u]
                  matrices: {W: [[0, 0], [1, 0]]}
                  labels: ["=a", "<b>"]
                  parameters: {bias: [0.1, 0.2]}
                  equations: {x: W(x) + bias + u}
                from: 1
                to: [free, 4]
                time: 1
                """);
        Result result = Gramsteer.solve(problem, ASKED);
        Path out = folder.resolve("out");
        ResultFiles.write(result, out);
        List<String> edges = Files.readAllLines(out.resolve("sensitivity-W.csv"));
        double derivative = result.sensitivities().orElseThrow().edges("W")[0];
        assertEquals(List.of("source,target,sensitivity", "'=a,<b>," + derivative), edges);
        assertTrue(Files.readString(out.resolve("sensitivities.json")).contains("\"to\": [ null, "));
        assertEquals(1002, Files.readAllLines(out.resolve("costate.csv")).size());
        String report = Files.readString(out.resolve("report.html"));
        assertTrue(report.contains("Costates") && report.contains("bias[&lt;b&gt;]"));
        assertFalse(report.contains("[<b>]"));
        ResultFiles.write(Gramsteer.solve(problem), out);
        for (String file : List.of("sensitivity-W.csv", "sensitivities.json", "costate.csv")) {
            assertFalse(Files.exists(out.resolve(file)), file);
        }
    }

    /** The cost is (to − from)²/(2 T). */
    @Test
    void aNumberThatWasSetSinceNoLongerFollowsItsParameter() throws IOException {
        Problem problem = read("""
                system: {inputs: [u], parameters: {a: 2}, define: {half: a/2}, equations: {x: u}}
                from: -half
                to: a
                time: 1
                """);
        assertEquals(4.5, byA(problem), 1e-6);
        assertEquals(2, byA(problem.from(0)), 1e-6);
        assertEquals(0, byA(problem.withParameter("a", 3)), 1e-6);
    }

    @Test
    void aParameterThatFixesTheStructureHasNoSensitivity() throws IOException {
        Result result = Gramsteer.solve(
                read(
                        "{system: {inputs: [u], parameters: {a: 4}, equations: {x: u}}, from: 0, to: 1, time: 1, steps: a}"),
                ASKED);
        assertEquals(
                Double.NaN, result.sensitivities().orElseThrow().parameters().get("a")[0]);
        assertTrue(result.warnings().get(0).startsWith("There is no sensitivity to 'a': a change of it is refused"));
    }

    private static double byA(Problem problem) {
        return Gramsteer.solve(problem, ASKED)
                .sensitivities()
                .orElseThrow()
                .parameters()
                .get("a")[0];
    }
}
