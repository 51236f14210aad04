package org.gramsteer.hard;

import static org.gramsteer.hard.DrawTally.DrawOutcome.CONFIRMED;
import static org.gramsteer.hard.DrawTally.DrawOutcome.DEARER;
import static org.gramsteer.hard.DrawTally.DrawOutcome.EXCEPTION;
import static org.gramsteer.hard.DrawTally.DrawOutcome.FALSE;
import static org.gramsteer.hard.DrawTally.DrawOutcome.NOT_REACHED;
import static org.gramsteer.hard.DrawTally.DrawOutcome.UNSETTLED;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.junit.jupiter.api.Test;

/** Solves {@linkplain FeatureDraw drawn} problems with unknowns, steps, phases and the like: a few, or as many as {@code -Ddraws=300} says. */
class DrawnFeaturesTest {
    private static final int DRAWS = Integer.getInteger("draws", DrawnFeature.values().length);
    private static final int FIRST_SEED = Integer.getInteger("draws.seed", 0);

    /** The drawn cost is known to about this share where a corner lies inside a step. */
    private static final double COST_ERROR = 1e-5;

    @Test
    void reachesNearlyAllAndNeverClaimsFalsely() {
        DrawTally tally = new DrawTally();
        for (int seed = FIRST_SEED; seed < FIRST_SEED + DRAWS; seed++) {
            FeatureDraw draw = FeatureDraw.of(seed);
            String name = "seed " + seed + " " + draw.features();
            try {
                judge(draw, name, tally);
            } catch (RuntimeException e) {
                tally.add(EXCEPTION, name + ": " + e);
            }
        }
        String summary =
                DRAWS + " draws with features: " + tally.summary(FALSE, EXCEPTION, NOT_REACHED, DEARER, UNSETTLED);
        System.out.println(summary);

        assertEquals(List.of(), tally.of(FALSE), summary);
        assertEquals(List.of(), tally.of(EXCEPTION), summary);
        assertTrue(tally.of(NOT_REACHED).size() <= 0.02 * DRAWS, summary);
        assertTrue(tally.of(CONFIRMED).size() >= 0.9 * DRAWS, summary);
    }

    @Test
    void theReplayRejectsTheAnswerToAnotherProblem() {
        ReferenceSystem system = new ReferenceSystem("u").state("x", "u - x");
        Phase first = Phase.named("first").withDuration(1, 1);
        Phase second = Phase.named("second");
        Problem problem = system.problem().from(0).to(1).within(2).withPhases(List.of(first, second));
        Result result = Gramsteer.solve(problem);

        assertEquals(List.of(), ReplayCheck.faults(system, problem, result, 100));
        for (Problem other : List.of(
                problem.to(1.000001),
                problem.withSteps(1),
                problem.withEndCondition("x(1) == 0.5"),
                problem.withFinalCost("1e-4*integral(x)"),
                problem.withPhases(List.of(first.withReset("x", "x + 1e-5"), second)),
                problem.withPhases(List.of(first, second.withConstraint("x <= 0.999"))))) {
            assertEquals(1, ReplayCheck.faults(system, other, result, 100).size());
        }
    }

    private static void judge(FeatureDraw draw, String name, DrawTally tally) {
        Result result = Gramsteer.solve(draw.problem());
        if (!result.reached()) {
            tally.add(NOT_REACHED, name + ": " + result.cause().orElseThrow(), result);
            return;
        }
        List<String> faults = draw.faults(result);
        if (faults.isEmpty()) {
            tally.add(result.cost() <= draw.cost() * (1 + COST_ERROR) ? CONFIRMED : DEARER, name, result);
        } else {
            tally.add(FALSE, name + ": " + faults, result);
        }
    }
}
