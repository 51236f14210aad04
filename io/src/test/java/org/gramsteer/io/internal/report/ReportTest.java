package org.gramsteer.io.internal.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.gramsteer.Equations;
import org.gramsteer.Gramsteer;
import org.gramsteer.Network;
import org.gramsteer.api.Curve;
import org.gramsteer.api.FeedbackWeights;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.gramsteer.io.ResultFiles;
import org.gramsteer.spi.SparseMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    @Test
    void aNetworkGetsHeatMapsAndItsLabelsStayText(@TempDir Path folder) throws IOException {
        List<String> labels = names(20);
        labels.set(0, "<b>");
        labels.set(1, "=1+1");
        var system = Network.weights(new double[20][20]).labels(labels).build();
        Problem problem = Problem.of(system).from(0).to(1).within(1);
        Result result = Gramsteer.solve(problem);
        ResultFiles.write(result, folder);

        String html = Files.readString(folder.resolve("report.html"));
        assertTrue(html.contains("Principal components") && html.contains("&lt;b&gt;") && html.contains(">=1+1<"));
        assertSelfContained(html);
        assertTrue(Files.readString(folder.resolve("control.csv")).startsWith("t,<b>,'=1+1,"));
        assertTrue(ResultFiles.json(result).contains("\"'=1+1\": "));
        assertEquals(
                result.control().at(0.3005)[1],
                ResultFiles.readControl(folder.resolve("control.csv"), problem).at(0.3005)[1],
                1e-8);
    }

    @Test
    void tablesInNumpysFormatReadBackAsTheControl(@TempDir Path folder) throws IOException {
        var system = Equations.inputs("u").state("x", "u").build();
        Problem problem = Problem.of(system).from(0).to(3).within(2);
        ResultFiles.writeNpy(Gramsteer.solve(problem), folder, 5);

        assertTrue(Files.exists(folder.resolve("columns.json")) && Files.notExists(folder.resolve("control.csv")));
        assertEquals(
                1.5,
                ResultFiles.readControl(folder.resolve("control.npy"), problem).at(0.7)[0],
                1e-8);
    }

    @Test
    void aMotionThatEscapesIsShownAsFarAsItGoes() {
        var system = Equations.inputs("u").state("x", "x^2 + u").build();
        Problem problem = Problem.of(system).from(1).to(0).within(2);
        Result missed = Gramsteer.solve(problem, Settings.defaults().withIteration(Iteration.PICARD));

        double[] free =
                new SampledSolve(missed, new double[] {0, 0.5, 0.9, 1.5}).free.rows()[0];
        assertEquals(2, free[1], 1e-6);
        assertEquals(10, free[2], 1e-4);
        assertEquals(Double.NaN, free[3]);
        String html = SolveReport.html("escape", missed, Map.of(), List.of("<b>"));
        assertTrue(html.contains("was not reached") && html.contains("cannot be followed past t = 1."), html);
        assertSelfContained(html);
        assertTrue(ResultFiles.json(missed).contains("\"endpointError\": null"));
    }

    @Test
    void limitsAndConstraintsAreMarkedOnlyWhereTheyAreActive() {
        Problem cart = Problem.of(
                        Equations.inputs("u").state("x", "v").state("v", "u").build())
                .from(0)
                .to(1, 0)
                .within(1);
        String slack = report(cart.withLimits("v", -9, 9).withConstraint("x*v <= 9"));
        String tight = report(cart.withConstraint("v <= 1.25"));

        assertTrue(slack.contains(">limit<") && slack.contains(">x*v &lt;= 9<") && !slack.contains(">active<"));
        assertTrue(tight.contains(">active<"));
        assertArrayEquals(
                new double[] {Double.NaN, 1, 1, Double.NaN},
                ConstraintViews.whereActive(new double[] {0, 1, 0.99999, 0.99}, new double[] {1, 1, 1, 1}));
    }

    @Test
    void feedbackHasItsGainsAndADisturbedStart(@TempDir Path folder) throws IOException {
        // With q = r = f = 1, the Riccati equation of x' = u stays at P = 1.
        Problem held = Problem.of(Equations.inputs("u").state("x", "u").build())
                .from(0)
                .to(1)
                .within(1);
        ResultFiles.write(Gramsteer.solve(held.withFeedback(FeedbackWeights.of(1, 1, 1))), folder, 3);
        List<String> gains = Files.readAllLines(folder.resolve("gains.csv"));
        String html = Files.readString(folder.resolve("report.html"));

        assertEquals("t,u:x", gains.get(0));
        assertEquals(1, Double.parseDouble(gains.get(2).split(",")[1]), 1e-8);
        assertTrue(html.contains("Gains of u") && html.contains(">without feedback<"));
        assertSelfContained(html);
        assertTrue(Files.readString(folder.resolve("result.json")).contains("closed-loop"));
        ResultFiles.write(Gramsteer.solve(held), folder, 3);
        assertFalse(Files.exists(folder.resolve("gains.csv")));
    }

    @Test
    void eachVariableOfANetworkHasAMapOfItsOwn() {
        List<RowGroup> groups =
                RowGroup.of("state", List.of("x[V1]", "x[M[1]]", "y[V1]", "y[M[1]]"), "", new double[4]);

        assertEquals(List.of("x", "y"), groups.stream().map(RowGroup::variable).toList());
        assertEquals(List.of("V1", "M[1]"), groups.get(1).labels());
        assertArrayEquals(new int[] {2, 3}, groups.get(1).order());
    }

    @Test
    void aWideResultIsStoredAsArraysAndDrawnFromSamples(@TempDir Path folder) throws IOException {
        int nodes = 16_400;
        var unconnected = SparseMatrix.of(nodes, nodes, new int[] {0}, new int[] {1}, new double[] {0.1});
        Problem problem =
                Problem.of(Network.weights(unconnected).build()).from(0).to(1).within(0.1);
        Result result = Gramsteer.solve(problem);
        ResultFiles.write(result, folder, 5);

        assertEquals(128 + 8L * 5 * (nodes + 1), Files.size(folder.resolve("trajectory.npy")));
        assertArrayEquals(
                result.control().at(0.03),
                ResultFiles.readControl(folder.resolve("control-pieces.npy"), problem)
                        .at(0.03),
                1e-12);
        assertTrue(Files.readString(folder.resolve("result.json")).contains("the tables are .npy files"));
        assertTrue(Files.size(folder.resolve("report.html")) < 150_000);
    }

    private static String report(Problem problem) {
        return SolveReport.html("", Gramsteer.solve(problem), Map.of(), List.of());
    }

    @Test
    void anInterruptLeavesNoPartOfAFile(@TempDir Path folder) {
        var system = Equations.inputs("u").state("x", "u").build();
        Result result = Gramsteer.solve(Problem.of(system).from(0).to(1).within(1));
        // The report looks at the control only at its own times, so this one is seen first by the table.
        Curve interrupting = t -> {
            if (t == 1.0 / 7) {
                Thread.currentThread().interrupt();
            }
            return result.control().at(t);
        };
        var watched = (Result) Proxy.newProxyInstance(
                Result.class.getClassLoader(),
                new Class<?>[] {Result.class},
                (proxy, method, none) -> method.getName().equals("control") ? interrupting : method.invoke(result));
        assertThrows(CancellationException.class, () -> ResultFiles.write(watched, folder, 8));
        assertTrue(Thread.interrupted());
        assertEquals(List.of(), List.of(folder.toFile().list()));
    }

    @Test
    void thePrincipalPlaneOfAnEllipseHasItsAxes() {
        List<double[]> points = new ArrayList<>();
        for (int i = 0; i < 40; i++) {
            double major = 3 * Math.cos(Math.PI * i / 20);
            points.add(new double[] {5 + 0.6 * major, Math.sin(Math.PI * i / 20), 0.8 * major});
        }
        var plane = new PrincipalPlane(points);
        assertEquals(0.9, plane.share(0), 1e-9);
        assertEquals(0.1, plane.share(1), 1e-9);
        assertEquals(3, Math.abs(plane.coordinate(points.get(0), 0)), 1e-5);
        assertEquals(0, new PrincipalPlane(points.subList(0, 1)).coordinate(points.get(0), 1));
    }

    @Test
    void aLargeBatchStaysSmallAndCountsItsMisses() {
        var random = new Random(1);
        double[][] energy = new double[120][];
        Arrays.setAll(energy, i -> random.doubles(120).toArray());
        energy[3][4] = Double.NaN;
        String html =
                new BatchReport("<b>", names(120), names(209), energy, new double[209], Map.of("<b>", "<b>")).html();
        assertTrue(html.contains("1 of 14400 transitions did not") && html.contains(">region 119<"));
        assertTrue(html.length() < 150_000);
        assertSelfContained(html);
    }

    @Test
    void aSmallBatchShowsItsNumbers() {
        double[][] energy = {{0, 12.345}, {Double.NaN, 2}};
        String html = new BatchReport("", names(2), names(1), energy, new double[] {14.345}, Map.of()).html();
        assertTrue(html.contains(">12.3<") && html.contains(">×<") && html.contains(">4.78<"), html);
        double[][] none = {{Double.NaN}};
        assertTrue(new BatchReport("", names(1), names(1), none, new double[1], Map.of())
                .html()
                .contains("1 of 1 "));
    }

    private static void assertSelfContained(String html) {
        String rest = html.replaceAll("href=\"data:[^\"]*", "").replace("xmlns=\"http://www.w3.org/2000/svg\"", "");
        for (String unwanted : List.of("<b>", "<script", "href", "src=", "http", "url(", "NaN")) {
            assertFalse(rest.contains(unwanted), unwanted);
        }
    }

    private static List<String> names(int count) {
        return new ArrayList<>(
                IntStream.range(0, count).mapToObj(i -> "region " + i).toList());
    }
}
