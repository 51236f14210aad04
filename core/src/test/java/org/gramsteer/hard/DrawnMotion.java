package org.gramsteer.hard;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Problem;

/** Draws all that decides how a {@link DrawnPlant} moves: a start, constants, phases, resets and a control. Its problem asks for nothing yet. */
final class DrawnMotion {
    private static final int HARMONICS = 4;

    private final DrawnPlant plant;
    private final Set<DrawnFeature> features;
    private final RandomGenerator random;
    private final Map<String, Double> unknowns = new HashMap<>();
    private final List<Double> phaseTimes = new ArrayList<>();
    private final Decisions decisions;
    private Problem problem;

    DrawnMotion(DrawnPlant plant, Set<DrawnFeature> features, RandomGenerator random) {
        this.plant = plant;
        this.features = features;
        this.random = random;
        double[] start = plant.states.stream()
                .mapToDouble(state -> plant.unit(state) * random.nextDouble(-1, 1))
                .toArray();
        problem = plant.system.problem().from(start).between(plant.startTime, plant.time(1));
        if (features.contains(DrawnFeature.FREE_END_TIME)) {
            problem = problem.withFreeEndTime(
                    plant.startTime, plant.time(random.nextBoolean() ? 0 : 0.7), plant.time(1.5));
        }
        if (features.contains(DrawnFeature.UNKNOWN)) {
            addUnknown("gain", random.nextDouble(0.5, 2), 1);
        }
        if (features.contains(DrawnFeature.STEPS)) {
            problem = problem.withSteps(random.nextInt(5, 25));
        }
        if (features.contains(DrawnFeature.PHASES) || features.contains(DrawnFeature.RESETS)) {
            addPhases(random.nextInt(2, 5));
        }
        phaseTimes.add(plant.time(1));
        List<Double> breaks = IntStream.range(1, problem.steps())
                .mapToObj(n -> plant.time((double) n / problem.steps()))
                .toList();
        decisions = new Decisions(start, unknowns, phaseTimes, control(problem.steps()), breaks);
    }

    Problem problem() {
        return problem;
    }

    Decisions decisions() {
        return decisions;
    }

    private void addUnknown(String name, double value, double unit) {
        unknowns.put(name, value);
        problem = problem.withUnknown(
                name, value - unit * random.nextDouble(0.01, 0.4), value + unit * random.nextDouble(0.01, 2));
    }

    private void addPhases(int count) {
        List<Phase> phases = new ArrayList<>();
        double from = 0;
        for (int n = 1; n <= count; n++) {
            double to = n == count ? 1 : (n + random.nextDouble(-0.4, 0.4)) / count;
            Phase phase = changed(timed(Phase.named("phase " + n), (to - from) * plant.span));
            phases.add(
                    features.contains(DrawnFeature.RESETS) && (n == 1 || random.nextBoolean())
                            ? reset(phase, n)
                            : phase);
            if (n < count) {
                phaseTimes.add(plant.time(to));
            }
            from = to;
        }
        problem = problem.withPhases(phases);
    }

    private Phase timed(Phase phase, double duration) {
        return switch (problem.steps() > 0 ? 0 : random.nextInt(4)) {
            case 0 -> phase.withDuration(duration, duration);
            case 1 -> phase;
            default ->
                phase.withDuration(duration * random.nextDouble(0.3, 0.95), duration * random.nextDouble(1.05, 2));
        };
    }

    private Phase changed(Phase phase) {
        return switch (random.nextInt(4)) {
            case 0 -> phase.withParameter("damping", Double.toString(random.nextDouble(-0.3, 2)));
            case 1 -> phase.withEquation("y", plant.rate("y", random.nextDouble(0.5, 2) + "*X - sin(Y)"));
            case 2 -> phase.withRunningCost(plant.formula("(0.2 + X^2)/" + plant.span));
            default -> phase;
        };
    }

    /** An impact, a jump that depends on another state, a swap, or an impulse that is to be chosen. */
    private Phase reset(Phase phase, int number) {
        double unit = plant.unit("x");
        return switch (random.nextInt(4)) {
            case 0 -> phase.withReset("x", -random.nextDouble(0.5, 0.9) + "*x");
            case 1 ->
                phase.withReset(
                        "y", plant.formula("y + %s*cos(X)".formatted(plant.unit("y") * random.nextDouble(-1, 1))));
            case 2 ->
                phase.withReset("x", plant.formula(unit + "*Y")).withReset("y", plant.formula(plant.unit("y") + "*X"));
            default -> {
                addUnknown("kick" + number, unit * random.nextDouble(-1, 1), unit);
                yield phase.withReset("x", "x + kick" + number);
            }
        };
    }

    /** A cosine series for each input, which steps hold at its value in their middles. */
    private Curve control(int steps) {
        double[][] series = plant.inputs.stream()
                .map(input -> random.doubles(HARMONICS, -0.7, 0.7)
                        .map(c -> c * plant.unit(input))
                        .toArray())
                .toArray(double[][]::new);
        return t -> {
            double share = (t - plant.startTime) / plant.span;
            double angle =
                    Math.PI * (steps == 0 ? share : (Math.min(Math.floor(share * steps), steps - 1) + 0.5) / steps);
            double[] u = new double[series.length];
            for (int j = 0; j < u.length; j++) {
                for (int n = 0; n < HARMONICS; n++) {
                    u[j] += series[j][n] * Math.cos(n * angle);
                }
            }
            return u;
        };
    }
}
