package org.gramsteer.api;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** Finds the components of a problem's vectors by name, and checks them. Each constant is a rule, which also spreads one number over all. */
enum Components {
    FINITE("finite", Double::isFinite),
    POSITIVE("positive", value -> value > 0 && Double.isFinite(value)),
    NOT_NEGATIVE("zero or positive", value -> value >= 0 && Double.isFinite(value)),
    LIMIT("a number or infinite", value -> !Double.isNaN(value));

    private final String rule;

    @SuppressWarnings("ImmutableEnumChecker")
    private final DoublePredicate allowed;

    Components(String rule, DoublePredicate allowed) {
        this.rule = rule;
        this.allowed = allowed;
    }

    /** Returns a copy with a value for each name, or refuses the values under these keys. */
    double[] of(double[] values, List<String> names, String... keys) {
        String key = "'" + String.join(".", keys) + "'";
        if (values.length != 1 && values.length != names.size()) {
            throw new BadInputException(key + " has " + values.length + " components, but needs " + names.size(), keys);
        }
        double[] vector = values.length == 1 ? filled(names.size(), values[0]) : values.clone();
        for (int i = 0; i < vector.length; i++) {
            if (!allowed.test(vector[i])) {
                throw new BadInputException(
                        key + " must be " + rule + ", but is " + vector[i] + " for " + names.get(i), keys);
            }
        }
        return vector;
    }

    /** Returns the index of a name, or else those of the components {@code name[node]}. */
    static int[] named(String name, List<String> names) {
        int own = names.indexOf(name);
        String prefix = name + "[";
        return own >= 0
                ? new int[] {own}
                : IntStream.range(0, names.size())
                        .filter(i -> names.get(i).startsWith(prefix))
                        .toArray();
    }

    /** Returns whether each of the states with these names is a chosen one. */
    static boolean[] among(String[] chosen, List<String> names, String... keys) {
        Set<String> unmatched = new HashSet<>(List.of(chosen));
        boolean[] found = new boolean[names.size()];
        for (int i = 0; i < found.length; i++) {
            found[i] = unmatched.remove(names.get(i));
        }
        for (String state : chosen) {
            if (unmatched.contains(state)) {
                throw new BadInputException("the system has no state named '" + state + "'", keys);
            }
        }
        return found;
    }

    /** Returns the lower and the upper limit of each name. */
    static double[][] limits(double[] low, double[] high, List<String> names) {
        double[][] limits = {LIMIT.of(low, names, "limits"), LIMIT.of(high, names, "limits")};
        for (int i = 0; i < names.size(); i++) {
            requireRange(limits[0][i], limits[1][i], "limits");
        }
        return limits;
    }

    static void requireRange(double low, double high, String... keys) {
        if (!(low < high || (low == high && Double.isFinite(low)))) {
            throw new BadInputException("the lower limit " + low + " must be below the upper limit " + high, keys);
        }
    }

    static double[] filled(int length, double value) {
        double[] vector = new double[length];
        Arrays.fill(vector, value);
        return vector;
    }
}
