package org.gramsteer;

import static org.gramsteer.BoundariesTest.MASS;
import static org.gramsteer.BoundariesTest.POINT;
import static org.gramsteer.BoundariesTest.minimum;
import static org.gramsteer.BoundariesTest.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.gramsteer.api.Limits;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.junit.jupiter.api.Test;

/** Phases, against closed forms. */
class PhasesTest {
    private static final Phase ANY = Phase.named("");
    private static final Phase UNIT = ANY.withDuration(1, 1);
    private static final Problem GEARED = Problem.of(Equations.inputs("u")
                    .parameter("gain", 1)
                    .define("push", "gain*u")
                    .state("x", "push")
                    .build())
            .from(0);

    @Test
    void eachPhaseHasItsParameters() {
        Result result =
                minimum(2.5, GEARED.to(5).between(3, 5).withPhases(List.of(UNIT, UNIT.withParameter("gain", "2"))));
        assertEquals(List.of(4.0, 5.0), result.phaseTimes());
        assertEquals(List.of("push"), result.definitionNames());
        assertEquals(1, result.definitions().at(3.5)[0], 1e-6);
        assertEquals(4, result.definitions().at(4.5)[0], 1e-6);
    }

    @Test
    void freeDurationsShareAFixedTime() {
        Result result = minimum(4.5, POINT.to(-1).within(1).withPhases(List.of(ANY.withEndCondition("x == 1"), ANY)));
        assertEquals(1 / 3.0, result.phaseTimes().get(0), 1e-4);
        assertEquals(1, result.phaseTimes().get(1));
    }

    @Test
    void manyFreeDurationsShareAFreeTime() {
        List<Phase> legs = IntStream.rangeClosed(1, 20)
                .mapToObj(n -> ANY.withEndCondition("x == " + n % 2))
                .toList();
        assertEquals(
                20,
                minimum(
                                20,
                                POINT.withFreeEndTime(0, 0, 100)
                                        .withFinalCost("tf/2")
                                        .withPhases(legs))
                        .endTime(),
                1e-2);
    }

    @Test
    void aResetComesAfterItsPhaseAndBeforeTheTarget() {
        Phase doubling = UNIT.withReset("x", "2*x");
        Result result = minimum(
                10,
                POINT.to(20).within(2).withPhases(List.of(doubling, doubling)).withEndCondition("x(1) <= 4.5"));
        assertEquals(4, result.trajectory().at(Math.nextDown(1.0))[0], 1e-5);
        assertEquals(8, result.trajectory().at(1)[0], 1e-5);
        assertEquals(20, result.trajectory().at(2)[0], 1e-6);
    }

    @Test
    void resetsReadTheStatesBeforeAnyOfThem() {
        Phase swap = UNIT.withLimits("u", Limits.of(2, 2)).withReset("x", "v").withReset("v", "x");
        Result result =
                minimum(2, MASS.within(2).withPhases(List.of(swap, UNIT)).withConstraint("x <= 10"));
        assertArrayEquals(new double[] {3, 1}, result.trajectory().at(2), 1e-4);
        assertEquals(2, result.control().at(0.5)[0], 1e-12);
    }

    @Test
    void anImpulseIsAResetByAnUnknown() {
        var drift = Equations.inputs().state("x", "v").state("v", "0").build();
        Problem problem = Problem.of(drift)
                .from(0)
                .to(6, 0)
                .free("v")
                .within(3)
                .withUnknown("kick", 0, 10)
                .withFinalCost("kick");
        minimum(3, problem.withPhases(List.of(ANY.withDuration(1, 2).withReset("v", "v + kick"), ANY)));
    }

    @Test
    void limitsAndConstraintsHoldInTheirPhaseAlone() {
        Problem far = POINT.to(4).within(2);
        minimum(5, far.withPhases(List.of(UNIT.withLimits("u", Limits.of(-1, 1)), UNIT)));
        minimum(5, far.withPhases(List.of(UNIT.withConstraint("x <= 1"), UNIT)));
        minimum(5, far.withLimits("x", 0, 1).withPhases(List.of(UNIT, UNIT.withLimits("x", Limits.of(0, 9)))));
        minimum(5, far.withPhases(List.of(UNIT, UNIT.withConstraint("x >= 3"))));
    }

    @Test
    void aFormulaNeedsNoValueOutsideItsPhase() {
        Phase first = UNIT.withConstraint("sqrt(2 - x) >= 1").withEquation("x", "u + 1e-9*log(2 - x)");
        minimum(5, POINT.to(4).within(2).withPhases(List.of(first, UNIT)));
    }

    @Test
    void aCornerOfTheCostIsResolvedInAPhaseOfFreeDuration() {
        Phase burn = ANY.withRunningCost("abs(u)");
        Problem fuel = MASS.to(1, 0).withFreeEndTime(0, 0, 2.5).withInputCost(0).withLimits(-1, 1);
        minimum(1, fuel.withPhases(List.of(burn, ANY.withLimits("u", Limits.of(0, 0)), burn)));
    }

    @Test
    void aPinnedPhaseHoldsTheWholeOfItsStep() {
        Phase pinned = ANY.withDuration(0.3, 0.3).withLimits("u", Limits.of(0, 0));
        Problem problem = POINT.to(1).within(1).withPhases(List.of(pinned, ANY));
        minimum(1, problem.withSteps(2));
        assertFalse(Gramsteer.solve(problem.withSteps(1)).reached());
    }

    @Test
    void aPhaseWithoutLengthKeepsItsRelations() {
        Phase half = ANY.withDuration(0.5, 0.5);
        for (Phase instant :
                List.of(ANY.withConstraint("x >= 2"), ANY.withDuration(0, 0).withLimits("x", Limits.of(2, 3)))) {
            minimum(5, POINT.to(1).within(1).withPhases(List.of(half, instant, half)));
        }
    }

    @Test
    void anIntegralAtAPhasesEndIsWarnedOf() {
        Result result =
                minimum(0.25, POINT.within(2).withPhases(List.of(UNIT.withEndCondition("integral(u) == 1"), UNIT)));
        assertTrue(result.warnings().toString().contains("runs over the later phases"), result::toString);
    }

    @Test
    void anIntegralRunsOverAllPhases() {
        Problem geared = GEARED.within(2).withPhases(List.of(UNIT, UNIT.withParameter("gain", "2")));
        minimum(2.5, geared.withEndCondition("integral(gain*u) == 5"));
    }

    @Test
    void aMissIsToldInTheUsersTime() {
        Phase slow = UNIT.withReset("x", "x + 1");
        Result result = Gramsteer.solve(POINT.between(10, 13)
                .withLimits(-1, 1)
                .withPhases(List.of(slow, UNIT.withEndCondition("x == 4"), UNIT)));
        assertFalse(result.reached());
        assertTrue(
                result.message().orElseThrow().contains("x == 4, which is broken at about t = 12.00"),
                result::toString);
    }

    @Test
    void badInputNamesItsPlace() {
        Problem unit = GEARED.to(1).within(1);
        refused(unit.withPhases(List.of(UNIT, UNIT)), "at least 2.0 together", "phases");
        refused(unit.withPhases(List.of(ANY.withDuration(0, 0.5))), "at most 0.5 together", "phases");
        refused(
                unit.withPhases(List.of(ANY, ANY.withReset("y", "0"))),
                "no state named 'y'",
                "phases",
                "2",
                "reset",
                "y");
        refused(unit.withPhases(List.of(ANY.withReset("x", "u"))), "has an input", "phases", "1", "reset", "x");
        refused(
                unit.withPhases(List.of(ANY.withParameter("gian", "2"))),
                "not a parameter",
                "phases",
                "1",
                "parameters",
                "gian");
        refused(unit.withPhases(List.of(ANY, ANY)).withSteps(4), "fixed durations", "steps");
    }
}
