package org.gramsteer.io.internal.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.gramsteer.Equations;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.io.internal.report.KeepOutZone.Window;
import org.junit.jupiter.api.Test;

class KeepOutZoneTest {
    /** Its path is straight, and passes clear of the disc of radius 1 about (5, 3). */
    private static final Problem CROSSING = Problem.of(Equations.inputs("a", "b")
                    .parameter("radius", "1")
                    .define("distance", "sqrt((x - 5)^2 + (y - 3)^2)")
                    .state("clock", "1")
                    .state("y", "b")
                    .state("other", "-other")
                    .state("x", "a")
                    .build())
            .from(0)
            .to(1, 0, 0, 10)
            .free("clock", "other")
            .within(1);

    @Test
    void aZoneLiesInThePlaneOfItsTwoStates() {
        Result result = Gramsteer.solve(CROSSING.withConstraint("distance >= radius")
                .withConstraint("-9 <= y")
                .withLimits("x", -1, 20));
        List<KeepOutZone> zones = zones(result);
        KeepOutZone zone = zones.get(0);

        assertEquals(List.of(1, 1, 3), List.of(zones.size(), zone.across(), zone.up()));
        assertEquals(0.75, zone.excess(3.25, 5), 1e-12);
        assertEquals(2, zone.excess(-11, 5), 1e-12);
        assertEquals(3, zone.excess(0, 23), 1e-12);
        assertEquals(-2, zone.excess(0, 5), 1e-12);
        assertTrue(SolveReport.html("", result, Map.of(), List.of()).contains(">keep out<"));
    }

    @Test
    void onlyABoundedZoneIsAnObstacleToShowWhole() {
        Result result = Gramsteer.solve(CROSSING.withConstraint("radius <= distance <= 30"));
        List<Window> obstacles = zones(result).get(0).obstaclesNear(new Window(0, 0, 0, 10));

        assertEquals(1, obstacles.size());
        Window disc = obstacles.get(0);
        assertTrue(disc.left() <= 2 && disc.right() >= 4 && disc.bottom() <= 4 && disc.top() >= 6, disc::toString);
        assertTrue(disc.width() < 2.7 && disc.height() < 2.7, disc::toString);
    }

    @Test
    void aConstraintOnAnythingElseHasNoZone() {
        Result result = Gramsteer.solve(CROSSING.withConstraint("distance >= t")
                .withConstraint("x + y + a <= 99")
                .withConstraint("x + y + other <= 99")
                .withConstraint("x <= 99"));

        assertEquals(List.of(), zones(result));
        assertFalse(SolveReport.html("", result, Map.of(), List.of()).contains("keep out"));
    }

    @Test
    void aZoneHasTheUnknownThatWasChosen() {
        Problem widest =
                CROSSING.withUnknown("radius", 0.5, 2).withFinalCost("-radius").withConstraint("distance >= radius");
        assertEquals(2, zones(Gramsteer.solve(widest)).get(0).excess(3, 5), 1e-5);
    }

    @Test
    void aConstraintThatAPhaseChangesHasNoZone() {
        Problem phased = CROSSING.withPhases(
                List.of(Phase.named("").withDuration(0.5, 0.5), Phase.named("").withParameter("radius", "2")));

        assertEquals(List.of(), zones(Gramsteer.solve(phased.withConstraint("distance >= radius"))));
        assertEquals(
                1,
                zones(Gramsteer.solve(phased.withConstraint("distance >= 1"))).size());
    }

    private static List<KeepOutZone> zones(Result result) {
        return KeepOutZone.of(new SampledSolve(result, SolveReport.evenTimes(result, 5)));
    }
}
