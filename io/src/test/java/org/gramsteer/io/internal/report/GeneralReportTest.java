package org.gramsteer.io.internal.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.gramsteer.Batches;
import org.gramsteer.Equations;
import org.gramsteer.Gramsteer;
import org.gramsteer.NodeEquations;
import org.gramsteer.api.Limits;
import org.gramsteer.api.ParameterSweep;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Settings;
import org.junit.jupiter.api.Test;

/** The report of a problem with definitions, unknowns, a free start, waypoints or phases. */
class GeneralReportTest {
    private static final Problem DRIFT = Problem.of(Equations.inputs("u")
                    .parameter("k", "0.1")
                    .state("x", "u + k")
                    .build())
            .from(0)
            .to(4)
            .within(2);

    @Test
    void phasesAndWaypointsAreMarkedOnEachChartOfTime() {
        String html = report(DRIFT.withEndCondition("x(0.5) == 0")
                .withPhases(List.of(Phase.named("<b>").withDuration(1.5, 1.5), Phase.named(""))));

        assertEquals(2, occurrences(html, ">&lt;b&gt;</text>"));
        assertEquals(2, occurrences(html, ">waypoint</text>"));
        assertFalse(html.contains("<b>"));
    }

    @Test
    void theUncontrolledTrajectoryHasTheChosenStartUnknownAndPhases() {
        // The least cost has x(0) = 1, and k at its upper limit.
        Result result = Gramsteer.solve(DRIFT.freeAtStart("x")
                .withEndCondition("x(0) <= 1")
                .withUnknown("k", 0, 0.5)
                .withPhases(
                        List.of(Phase.named("").withDuration(0.75, 0.75).withReset("x", "x - 2"), Phase.named(""))));
        String html = report(result);

        assertArrayEquals(
                new double[] {1, 1.25, -0.5, -0.25, 0}, sampled(result).free.rows()[0], 1e-5);
        assertTrue(html.contains("<h2>Unknowns</h2>") && html.contains(", at its upper limit</dd>"), html);
        assertTrue(html.contains(">chosen start</text>"), html);
    }

    @Test
    void anUncontrolledTrajectoryThatEscapesKeepsItsPhasesAndFinalTime() {
        // x = 1/(1 − t), and then twice as fast from t = 0.5 on, so that it escapes at t = 0.75.
        var system = Equations.inputs("u").state("x", "tf*x^2/2 + u").build();
        Result result = Gramsteer.solve(Problem.of(system)
                .from(1)
                .to(0)
                .within(2)
                .withEndCondition("x(1.5) <= 9")
                .withPhases(List.of(
                        Phase.named("").withDuration(0.5, 0.5),
                        Phase.named("").withDuration(1, 1).withEquation("x", "tf*x^2 + u"),
                        Phase.named(""))));
        var solve = new SampledSolve(result, new double[] {0, 0.5, 0.7, 1});

        assertArrayEquals(new double[] {1, 2, 10, Double.NaN}, solve.free.rows()[0], 1e-4);
        assertEquals(" The uncontrolled trajectory cannot be followed past t = 0.75.", solve.remark);
    }

    @Test
    void limitsFollowTheirFormulasAndThePhases() {
        Result result = Gramsteer.solve(DRIFT.withLimits("u", new Limits("-inf", "9 + t*k*tf"))
                .withLimits("x", -1, 7)
                .withPhases(List.of(
                        Phase.named("").withDuration(1.2, 1.2),
                        Phase.named("")
                                .withParameter("k", "1")
                                .withLimits("x", Limits.of(0, Double.POSITIVE_INFINITY)))));
        var limits = new LimitCurves(sampled(result));

        assertArrayEquals(new double[] {9, 9.1, 9.2, 12, 13}, limits.ofInput(0).get(1), 1e-9);
        assertArrayEquals(new double[] {-1, -1, -1, 0, 0}, limits.ofState(0).get(0));
        assertArrayEquals(
                new double[] {7, 7, 7, Double.NaN, Double.NaN},
                limits.ofState(0).get(1));
    }

    @Test
    void onlyTheFirstDefinitionsAreDrawn() {
        Equations equations = Equations.inputs("u").state("x", "u");
        for (int i = 1; i <= 20; i++) {
            equations.define("d" + i, i + "*x");
        }
        String html = report(Problem.of(equations.build()).from(0).to(1).within(1));

        assertTrue(html.contains(">d12</text>") && html.contains("the first 12 of 20."));
        assertFalse(html.contains(">d13<"));
    }

    @Test
    void withoutInputsNothingIsSaidOfAControl() {
        for (int states : new int[] {2, 14}) {
            Equations equations = Equations.inputs();
            for (int i = 1; i <= states; i++) {
                equations.state("x" + i, "-x" + i);
            }
            String html = report(Problem.of(equations.build())
                    .from(0)
                    .freeAtStart("x1")
                    .to(0)
                    .free("x1")
                    .within(1)
                    .withEndCondition("x1 == 1"));

            assertTrue(html.contains("states and no input") && html.contains(">chosen start</text>"), html);
            for (String unwanted : List.of("Control", "Energy", "ncontrolled", "control update", "NaN")) {
                assertFalse(html.contains(unwanted), unwanted);
            }
        }
    }

    @Test
    void aDefinitionOrAConstraintAtManyNodesTakesOnePanel() {
        int nodes = 30;
        var system = NodeEquations.inputs("u")
                .matrix("W", new double[nodes][nodes])
                .define("twice", "2*x")
                .define("total", "sum(x)")
                .variable("x", "W(x) + u")
                .build();
        String html = report(Problem.of(system).from(0).to(1).within(1).withConstraint("twice <= 3"));
        String definitions = html.substring(html.indexOf("<h2>Definitions"), html.indexOf("<h2>Constraints"));

        assertTrue(definitions.contains("twice</") && definitions.contains("total</"), definitions);
        assertFalse(definitions.contains("twice[") || definitions.contains("These are the first"), definitions);
        assertTrue(html.contains("the node that is nearest to breaking it"), html);
    }

    @Test
    void aNetworkShowsATargetOnlyIfItHasOne() {
        var system = NodeEquations.inputs("u")
                .matrix("W", new double[30][30])
                .variable("x", "W(x) + u")
                .build();
        Problem problem = Problem.of(system).from(1).within(1);

        assertEquals(3, occurrences(report(problem.to(0)), ">target</text>"));
        assertEquals(0, occurrences(report(problem.withStateCost(1)), ">target</text>"));
    }

    @Test
    void aSweepDrawsNoFigureThatIsLevelAlongEveryCurve() {
        ParameterSweep sweep = ParameterSweep.of(
                        values -> DRIFT.to(values.get("goal")).within(values.get("span")))
                .vary("span", 1, 2);

        assertFalse(report(sweep.vary("goal", 1, 2, 3)).contains(">final time</text>"));
        assertTrue(report(sweep.vary("goal", 1)).contains(">final time</text>"));
    }

    @Test
    void aNetworkThatEscapesWithoutControlKeepsItsFinalTime() {
        // x = 1/(1 − t).
        var system = NodeEquations.inputs("u")
                .matrix("W", new double[2][2])
                .variable("x", "tf*x^2/2 + W(x) + u")
                .build();
        Result result = Gramsteer.solve(Problem.of(system).from(1).to(0).within(2));

        assertArrayEquals(
                new double[] {1, 2, Double.NaN},
                new SampledSolve(result, new double[] {0, 0.5, 2}).free.rows()[0],
                1e-4);
    }

    private static SampledSolve sampled(Result result) {
        return new SampledSolve(result, SolveReport.evenTimes(result, 5));
    }

    private static String report(Problem problem) {
        return report(Gramsteer.solve(problem));
    }

    private static String report(ParameterSweep sweep) {
        return SweepReport.of(SweepCurves.of("", Batches.solve(sweep, Settings.defaults())));
    }

    private static String report(Result result) {
        assertTrue(result.reached(), result.message()::toString);
        return SolveReport.html("", result, Map.of(), List.of());
    }

    private static int occurrences(String html, String text) {
        return html.split(text, -1).length - 1;
    }
}
