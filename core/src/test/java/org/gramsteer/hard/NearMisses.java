package org.gramsteer.hard;

import static org.gramsteer.hard.AdversarialDraw.NEVER;
import static org.gramsteer.hard.AdversarialDraw.keepOut;
import static org.gramsteer.hard.AdversarialDraw.power;

import java.util.List;
import java.util.random.RandomGenerator;
import org.gramsteer.api.Limits;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Problem;

/** Problems with waypoints, budgets, unknowns, steps and phases that all but have a solution. */
final class NearMisses {
    /** The one kind that the product may refuse before it solves. */
    static final String DURATIONS = "durations";

    private final DrawnScales scales;
    private final RandomGenerator random;
    private final double length;
    private final double span;
    private final double speed;
    private final double gap;

    /** The share of the horizon at which something is asked. */
    private final double share;

    NearMisses(DrawnScales scales) {
        this.scales = scales;
        random = scales.random();
        length = scales.length();
        span = scales.span();
        speed = scales.speed();
        gap = scales.gap();
        share = random.nextDouble(0.2, 0.8);
    }

    AdversarialDraw waypoint() {
        String time = scales.oneOf(Double.toString(scales.time(share)), "tf - " + (1 - share) * span, "when");
        Problem problem = scales.limited("u")
                .withEndCondition("x(%s) %s %s".formatted(time, scales.oneOf("==", ">="), share * length * (1 + gap)));
        return never(
                "waypoint",
                time.equals("when") ? problem.withUnknown(time, scales.time(0.1), scales.time(share)) : problem);
    }

    /** Each integrand is convex, so its least integral is that of a constant speed. */
    AdversarialDraw budget() {
        String integrand = scales.oneOf("(U)^2", "abs(U)", "sqrt((1 + (U)^2)/2)", "exp(U - 1)")
                .replace("U", "u/" + speed);
        return never(
                "budget",
                unlimited().to(length).withEndCondition("integral(%s) <= %s".formatted(integrand, span * (1 - gap))));
    }

    /** The reset may put the state where the relation would hold. */
    AdversarialDraw phaseEnd() {
        Phase first = Phase.named("first")
                .withDuration(scales.oneOf(0.0, share * span), share * span)
                .withEndCondition("x %s %s".formatted(scales.oneOf("==", ">="), share * length * (1 + gap)))
                .withReset("x", scales.oneOf("x", "0", "2*x", "x*" + (1 + gap)));
        return never("phase end", scales.limited("u").withPhases(List.of(first, Phase.named("second"))));
    }

    /** A current is a little stronger than the input. A start far enough away would make the drift look like a rounding error. */
    AdversarialDraw periodic() {
        Problem problem = scales.limited("u + " + speed * (1 + gap))
                .freeAtStart("x")
                .withEndCondition("x == x(%s)".formatted(scales.startTime()));
        return never("periodic", random.nextBoolean() ? problem : problem.withLimits("x", -length, length));
    }

    AdversarialDraw unknownOutOfRange() {
        double most = scales.oneOf(0.0, 1.0, -3.0);
        ReferenceSystem system = new ReferenceSystem("u").state("x", "u + %s*(k - %s)".formatted(speed, most));
        system.parameter("k", most + scales.oneOf(-0.5, gap));
        Problem problem = scales.problem(system)
                .withLimits(-speed, speed)
                .withUnknown("k", scales.oneOf(most - 1, most, Double.NEGATIVE_INFINITY), most);
        return never("unknown out of range", problem.to(length * (1 + gap)));
    }

    /** The durations are too long or too short together: by their ranges, or by where the phases have to end. */
    AdversarialDraw durations() {
        double first = share * span;
        double rest = span - first;
        Phase a = Phase.named("first");
        Phase b = Phase.named("second");
        List<Phase> phases = switch (random.nextInt(4)) {
            case 0 -> List.of(a.withDuration(0, first), b.withDuration(0, rest - gap * span));
            case 1 -> List.of(a.withDuration(first, first), b.withDuration(rest + gap * span, span));
            case 2 ->
                List.of(a.withEndCondition("t == " + scales.time(share)), b.withDuration(rest + gap * span, span));
            default -> List.of(a.withEndCondition("x == " + share * length), b.withDuration(rest + gap * span, span));
        };
        return never(DURATIONS, scales.limited("u").withPhases(phases));
    }

    /** For the length of a very short phase it must be further than it can have come. */
    AdversarialDraw briefPhase() {
        double duration = span * power(random, -9, -2);
        double least = share * length * (1 + gap);
        Phase brief = Phase.named("brief").withDuration(duration, scales.oneOf(1, 2) * duration);
        brief = scales.oneOf(
                brief.withLimits("x", Limits.of(least, 2 * length)), brief.withConstraint("x >= " + least));
        Phase first = Phase.named("first").withDuration(scales.oneOf(0.0, share * span), share * span);
        return never("brief phase", scales.limited("u").withPhases(List.of(first, brief, Phase.named("last"))));
    }

    /** The wall stands only during the phase that has to cross it. */
    AdversarialDraw wallInOnePhase() {
        double duration = span * power(random, -4, -0.5);
        String distance = "((x - %s)/%s)^2".formatted(share * length, length * power(random, -6, -1.5));
        Phase crossing = Phase.named("crossing")
                .withDuration(duration, scales.oneOf(duration, span))
                .withConstraint(keepOut(random, distance))
                .withEndCondition("x >= " + 0.9 * length);
        Phase first = Phase.named("first").withEndCondition("x <= " + 0.1 * length);
        return never(
                "wall in one phase", unlimited().to(length).withPhases(List.of(first, crossing, Phase.named("last"))));
    }

    /** After the reset errors grow by at least 1e13, so no control in double precision holds the state. */
    AdversarialDraw unstableAfterReset() {
        Phase first = Phase.named("stable")
                .withDuration(share * span, share * span)
                .withReset("x", scales.oneOf("x + " + length, Double.toString(length), length + " - x/2"));
        Phase second = Phase.named("unstable")
                .withEquation("x", "%s*x + u".formatted(random.nextDouble(30, 40) / ((1 - share) * span)))
                .withEndCondition("x == " + length / 2)
                .withReset("x", scales.oneOf("x", "0"));
        return never("unstable after a reset", unlimited().withPhases(List.of(first, second)));
    }

    /** A ripple vanishes at the ends and the middle of every step, and a held input cannot lower both its crest and its trough. */
    AdversarialDraw rippleBetweenSamples() {
        int steps = random.nextInt(1, 5);
        double frequency = 2 * Math.PI * steps;
        Problem problem = scales.limited("u + %s*cos(%s*%s)".formatted(speed * frequency, frequency, scales.elapsed()));
        return never(
                "ripple between samples",
                problem.withSteps(steps).withLimits("x", -length * (1 - gap), length * (1 - gap)));
    }

    /** The input's limit drops to 0 for a moment, which costs it a whole step. */
    AdversarialDraw dipWithinAStep() {
        int steps = random.nextInt(2, 30);
        double centre = (random.nextInt(steps) + random.nextDouble(0.1, 0.9)) / steps;
        String limit = "%s*(1 - exp(-((%s - %s)/%s)^2))"
                .formatted(speed, scales.elapsed(), centre, power(random, -7, -2) / steps);
        Problem problem = scales.limited("u").withSteps(steps).to(length * (1 - 1.0 / steps) * (1 + gap));
        return never(
                "dip within a step",
                scales.oneOf(problem.withConstraint("u <= " + limit), problem.withLimits("u", new Limits("0", limit))));
    }

    /** An input that is never negative is its own magnitude, but a relaxed corner could be larger. */
    AdversarialDraw largerMagnitude() {
        ReferenceSystem system = new ReferenceSystem("u", "w")
                .state("x", "u")
                .state("q", scales.oneOf("abs(u)", "max(u, 0)", "sqrt(u^2 + w^2)", "abs(u) + abs(w)"));
        Problem problem = scales.problem(system).withLimits("w", 0, 0).withConstraint("u >= 0");
        return never(
                "larger magnitude",
                scales.oneOf(
                        problem.to(length, length * (1 + gap)),
                        problem.to(length).free("q").withEndCondition("q >= " + length * (1 + gap))));
    }

    /** The input is made to sweep over a range, so it cannot skip a narrow pulse in it, of which only half is allowed. */
    AdversarialDraw pulseInASweptInput() {
        double width = power(random, -4, -2);
        String density = "exp(-((u/%s - %s)/%s)^2)/%s".formatted(speed, share, width, width * Math.sqrt(Math.PI));
        boolean inRate = random.nextBoolean();
        ReferenceSystem system = new ReferenceSystem("u").state("x", "u").state("q", inRate ? density : "0");
        return never(
                "pulse in a swept input",
                scales.problem(system)
                        .withConstraint("u == %s*%s".formatted(speed, scales.elapsed()))
                        .withEndCondition((inRate ? "q" : "integral(" + density + ")") + " <= " + span / 2));
    }

    private Problem unlimited() {
        return scales.problem(new ReferenceSystem("u").state("x", "u"));
    }

    private static AdversarialDraw never(String kind, Problem problem) {
        return new AdversarialDraw(kind, problem, NEVER);
    }
}
