package org.gramsteer.hard;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.gramsteer.Equations;
import org.gramsteer.api.Problem;

/**
 * A problem as text, so that it can be written again in other units.
 *
 * @param equations one {@code state: formula} each
 * @param target NaN where the end is free
 * @param strength the size of an input that changes the motion markedly
 * @param extras adds limits and input weights
 */
record Model(
        String name,
        List<String> inputs,
        List<String> equations,
        double[] start,
        double[] target,
        double time,
        double strength,
        UnaryOperator<Problem> extras) {

    static Model of(String name, String inputs, String... equations) {
        double[] zero = new double[equations.length];
        return new Model(name, List.of(inputs.split(" ")), List.of(equations), zero, zero, 1, 1, p -> p);
    }

    Model from(double... state) {
        return new Model(name, inputs, equations, state, target, time, strength, extras);
    }

    Model to(double... state) {
        return new Model(name, inputs, equations, start, state, time, strength, extras);
    }

    Model within(double horizon) {
        return new Model(name, inputs, equations, start, target, horizon, strength, extras);
    }

    Model drivenBy(double size) {
        return new Model(name, inputs, equations, start, target, time, size, extras);
    }

    Model with(UnaryOperator<Problem> more) {
        return new Model(name, inputs, equations, start, target, time, strength, more);
    }

    Problem problem() {
        double[] ones = new double[start.length];
        Arrays.fill(ones, 1);
        return problem(ones, 0);
    }

    /** Returns the same problem with each state multiplied by a factor, and starting at another time. */
    Problem problem(double[] factors, double startTime) {
        List<String> states = equations.stream().map(line -> line.split(":")[0]).toList();
        Pattern word = Pattern.compile("\\b[A-Za-z]\\w*");
        var system = Equations.inputs(inputs.toArray(String[]::new));
        double[] from = new double[start.length];
        double[] to = new double[start.length];
        for (int i = 0; i < from.length; i++) {
            String formula = word.matcher(equations.get(i).split(":")[1]).replaceAll(found -> {
                int state = states.indexOf(found.group());
                return state >= 0 && factors[state] != 1
                        ? "(" + found.group() + "/" + factors[state] + ")"
                        : found.group().equals("t") ? "(t - " + startTime + ")" : found.group();
            });
            system = system.state(states.get(i), factors[i] == 1 ? formula : factors[i] + "*(" + formula + ")");
            from[i] = factors[i] * start[i];
            to[i] = Double.isNaN(target[i]) ? 0 : factors[i] * target[i];
        }
        String[] free = states.stream()
                .filter(state -> Double.isNaN(target[states.indexOf(state)]))
                .toArray(String[]::new);
        return extras.apply(
                Problem.of(system.build()).from(from).to(to).free(free).between(startTime, startTime + time));
    }

    @Override
    public String toString() {
        return name;
    }
}
