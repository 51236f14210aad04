package org.gramsteer.hard;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;

/**
 * A problem with constraints that has an answer: a {@link Draw} whose limits, bounds and obstacle lie just outside its drawn
 * control and path. A quarter each keep the energy as their cost, pay for fuel, pay for time, or track the target.
 *
 * @param cost that of the drawn control
 * @param allowsPath whether the values of each state along a path keep the bounds and clear the obstacle
 */
record ConstrainedDraw(Model model, Problem problem, double cost, Predicate<double[][]> allowsPath) {
    private static final int SAMPLES = 4000;

    static ConstrainedDraw of(int seed) {
        RandomGenerator random = new SplittableRandom(-1 - seed).split();
        Draw draw = Draw.of(seed);
        Problem problem = draw.problem();
        List<String> states = problem.system().states();
        List<String> inputs = problem.system().inputs();
        double span = problem.endTime() - problem.startTime();
        double[][] u = sample(problem, problem.endTime(), draw.control());
        double[][] x = sample(problem, problem.endTime(), Gramsteer.simulate(problem, draw.control()));
        for (int j = 0; j < inputs.size(); j++) {
            double[] range = widened(u[j], random);
            problem = problem.withLimits(inputs.get(j), range[0], range[1]);
        }
        int bounded = random.nextInt(states.size());
        double[] bound = widened(x[bounded], random);
        problem = problem.withLimits(states.get(bounded), bound[0], bound[1]);

        int a = random.nextInt(states.size());
        int b = (a + 1) % states.size();
        double[] first = widened(x[a], random);
        double[] second = widened(x[b], random);
        double centreA = random.nextDouble(first[0], first[1]);
        double centreB = random.nextDouble(second[0], second[1]);
        double width = first[1] - first[0];
        double height = second[1] - second[0];
        ToDoubleFunction<double[][]> clearance = path -> IntStream.range(0, path[a].length)
                .mapToDouble(
                        n -> Math.pow((path[a][n] - centreA) / width, 2) + Math.pow((path[b][n] - centreB) / height, 2))
                .min()
                .orElseThrow();
        double square = 0.8 * clearance.applyAsDouble(x);
        boolean obstacle = a != b && square > 1e-3;
        if (obstacle) {
            problem = problem.withConstraint("((%s - %s)/%s)^2 + ((%s - %s)/%s)^2 >= %s"
                    .formatted(states.get(a), centreA, width, states.get(b), centreB, height, square));
        }

        double cost = draw.energy();
        switch (seed / 2 % 4) {
            case 1 -> {
                problem = problem.withInputCost(0).withRunningCost("abs(" + String.join(") + abs(", inputs) + ")");
                cost = Arrays.stream(u)
                        .mapToDouble(input -> span * mean(input, Math::abs))
                        .sum();
            }
            case 2 -> {
                problem = problem.withFreeEndTime(
                                problem.startTime(), problem.startTime(), problem.endTime() + span / 2)
                        .withInputCost(0)
                        .withFinalCost("t - " + problem.startTime());
                cost = span;
            }
            case 3 -> {
                double goal = x[a][SAMPLES - 1];
                problem = problem.withInputCost(0)
                        .withRunningCost("((%s - %s)/%s)^2".formatted(states.get(a), goal, width));
                cost = span * mean(x[a], value -> Math.pow((value - goal) / width, 2));
            }
            default -> {}
        }
        return new ConstrainedDraw(
                draw.model(),
                problem,
                cost,
                path -> within(path[bounded], bound[0], bound[1])
                        && (!obstacle || clearance.applyAsDouble(path) >= square - 3e-6));
    }

    /** Returns whether a {@link Replay} of an answer hits the target, and keeps the constraints at thousands of times. */
    boolean confirms(Result result) {
        double endTime = result.endTime();
        double[][] u = sample(problem, endTime, result.control());
        return problem.earliestEndTime() <= endTime
                && endTime <= problem.endTime()
                && IntStream.range(0, u.length)
                        .allMatch(j -> within(u[j], problem.lowerLimits()[j], problem.upperLimits()[j]))
                && Replay.reaching(problem.between(problem.startTime(), endTime), result.controlPieces(), SAMPLES)
                        .map(replay -> IntStream.range(0, replay.end().length)
                                .mapToObj(replay::state)
                                .toArray(double[][]::new))
                        .filter(allowsPath)
                        .isPresent();
    }

    /** Returns each component at the midpoints of even steps. */
    private static double[][] sample(Problem problem, double endTime, Curve curve) {
        double[][] values = new double[curve.at(problem.startTime()).length][SAMPLES];
        for (int n = 0; n < SAMPLES; n++) {
            double[] value = curve.at(problem.startTime() + (n + 0.5) / SAMPLES * (endTime - problem.startTime()));
            for (int i = 0; i < value.length; i++) {
                values[i][n] = value[i];
            }
        }
        return values;
    }

    /** Returns the range of some values, with 1% to 10% added on either side. */
    private static double[] widened(double[] values, RandomGenerator random) {
        var range = Arrays.stream(values).summaryStatistics();
        double width = Math.max(range.getMax() - range.getMin(), 1e-3 * Math.abs(range.getMax()));
        return new double[] {
            range.getMin() - random.nextDouble(0.01, 0.1) * width, range.getMax() + random.nextDouble(0.01, 0.1) * width
        };
    }

    private static boolean within(double[] values, double low, double high) {
        double slack = 1e-6 * Math.max(Math.abs(low), Math.abs(high));
        return Arrays.stream(values).allMatch(value -> low - slack <= value && value <= high + slack);
    }

    private static double mean(double[] values, DoubleUnaryOperator function) {
        return Arrays.stream(values).map(function).average().orElseThrow();
    }
}
