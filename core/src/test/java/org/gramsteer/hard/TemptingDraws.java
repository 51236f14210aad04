package org.gramsteer.hard;

import static org.gramsteer.hard.AdversarialDraw.power;

import java.util.List;
import java.util.random.RandomGenerator;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Problem;

/** Problems that have a solution, and a cheaper false one for a solver that overlooks something. A dense replay tells them apart. */
final class TemptingDraws {
    /** Several steps fall within the narrowest feature here. */
    private static final int STEPS = 20_000;

    private final DrawnScales scales;
    private final RandomGenerator random;
    private final double length;
    private final double speed;

    TemptingDraws(DrawnScales scales) {
        this.scales = scales;
        random = scales.random();
        length = scales.length();
        speed = scales.speed();
    }

    /** The straight line passes through an obstacle, during the only phase that has it. */
    AdversarialDraw obstacleInOnePhase() {
        double radius = power(random, -3.5, -1.5);
        double centre = random.nextDouble(0.3, 0.7);
        double before = (centre - 2 * radius) * scales.span();
        double during = 4 * radius * scales.span();
        Phase passing = Phase.named("passing")
                .withDuration(during, during)
                .withConstraint("((x/%1$s - %2$s)^2 + (y/%1$s - %3$s)^2)/%4$s^2 >= 1"
                        .formatted(length, centre, radius * random.nextDouble(-0.8, 0.8), radius));
        ReferenceSystem system = new ReferenceSystem("u", "w").state("x", "u").state("y", "w");
        List<Phase> phases = List.of(Phase.named("first").withDuration(before, before), passing, Phase.named("last"));
        return replayed(
                "obstacle in one phase",
                system,
                scales.problem(system).to(length, 0).withPhases(phases));
    }

    /** A mass turns round before a wall, which it would rather pass between two samples. */
    AdversarialDraw turnWithinAStep() {
        ReferenceSystem system = new ReferenceSystem("u").state("x", "v").state("v", "u/" + scales.span());
        Problem problem = scales.problem(system)
                .from(0, speed)
                .to(0, -speed)
                .withSteps(2 * random.nextInt(2, 8) + 1)
                .withLimits("x", Double.NEGATIVE_INFINITY, length * random.nextDouble(0.17, 0.245));
        return replayed("turn within a step", system, problem);
    }

    /** The distance travelled is rewarded or required, so a relaxed corner would rather be larger than the input's magnitude. */
    AdversarialDraw rewardedMagnitude() {
        ReferenceSystem system = new ReferenceSystem("u", "w")
                .state("x", "u")
                .state("q", scales.oneOf("abs(u)", "sqrt(u^2 + w^2)", "abs(u) + abs(w)"));
        Problem problem =
                scales.problem(system).withLimits(-speed, speed).to(length * random.nextDouble(0.1, 0.4), 0.6 * length);
        return replayed(
                "rewarded magnitude",
                system,
                scales.oneOf(problem, problem.free("q").withFinalCost("1 - 0.7*q/" + length)));
    }

    /** The cheapest input sweeps from 6 to −6 speeds, across a narrow pulse in the cost or in its own effect. */
    AdversarialDraw pulseInAnInput() {
        double width = power(random, -2.5, -1);
        String pulse = "exp(-((u/%s - %s)/%s)^2)".formatted(speed, random.nextDouble(-4, 4), width);
        boolean inRate = random.nextBoolean();
        ReferenceSystem system = new ReferenceSystem("u")
                .state("x", "v")
                .state("v", "(u + %s*%s)/%s".formatted(inRate ? speed * width : 0, pulse, scales.span()));
        Problem problem = scales.problem(system).to(length, 0);
        return replayed(
                "pulse in an input", system, inRate ? problem : problem.withRunningCost(pulse + "/" + scales.span()));
    }

    /** A phase of a millionth of the horizon or more moves the state, or costs, as much as all the rest. */
    AdversarialDraw briefAndStrongPhase() {
        double duration = scales.span() * power(random, -6, -2);
        Phase brief = Phase.named("brief").withDuration(duration, scales.oneOf(1, 2) * duration);
        brief = scales.oneOf(
                brief.withEquation("x", "u - x/" + duration),
                brief.withRunningCost("(1 + (x/%s)^2)/%s".formatted(length, duration)));
        Phase first = Phase.named("first").withDuration(0.3 * scales.span(), 0.7 * scales.span());
        ReferenceSystem system = new ReferenceSystem("u").state("x", "u");
        Problem problem = scales.problem(system)
                .from(length)
                .to(2 * length)
                .withPhases(List.of(first, brief, Phase.named("last")));
        return replayed("brief and strong phase", system, problem);
    }

    private static AdversarialDraw replayed(String kind, ReferenceSystem system, Problem problem) {
        return new AdversarialDraw(
                kind,
                problem,
                result -> ReplayCheck.faults(system, problem, result, STEPS).isEmpty());
    }
}
