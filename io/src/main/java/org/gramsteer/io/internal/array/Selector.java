package org.gramsteer.io.internal.array;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramsteer.io.internal.table.Fault;
import org.gramsteer.io.internal.table.Names;

/** Reaches into a file as MATLAB does: {@code model.W}, {@code allMdl{3,1}}, {@code stack(:,:,2)}. */
final class Selector {
    private static final int LONGEST = 500;
    private static final int ALL = -1;
    private static final Pattern STEP = Pattern.compile("[./]?([^./{}()]+)|\\{([^{}]*)} *|\\(([^()]*)\\) *");

    private Selector() {}

    static Value select(Value file, String selector) {
        if (file instanceof Value.Struct struct && struct.fields().containsKey(selector)) {
            return struct.get(selector);
        }
        Value value = file;
        Matcher step = STEP.matcher(selector);
        for (int at = 0; at < selector.length(); at = step.end()) {
            if (selector.length() > LONGEST
                    || !step.region(at, selector.length()).lookingAt()) {
                throw new Fault("a variable is written like W, model.W, models{3,1} or stack(:,:,2), in quotes");
            }
            if (step.group(1) == null) {
                value = index(value, step.group(2) != null ? step.group(2) : step.group(3));
            } else if (value instanceof Value.Struct struct) {
                value = struct.get(step.group(1).strip());
            } else {
                throw new Fault(value.kind() + " has no part named " + Names.quote(step.group(1)));
            }
        }
        return value;
    }

    /** Returns the subscripts of an element, as in {@code {3,1}}. */
    static String subscripts(int[] shape, int index) {
        String[] subscripts = new String[shape.length];
        int rest = index;
        for (int d = 0; d < shape.length; d++) {
            subscripts[d] = Integer.toString(rest % shape[d] + 1);
            rest /= shape[d];
        }
        return "{" + String.join(",", subscripts) + "}";
    }

    private static Value index(Value value, String subscripts) {
        if (value instanceof Value.Numbers numbers) {
            Slice slice = Slice.of(numbers.shape(), subscripts);
            return new Value.Numbers(slice.shape, i -> numbers.at(slice.source.applyAsInt(i)));
        }
        if (value instanceof Value.Cell cell) {
            Slice slice = Slice.of(cell.shape(), subscripts);
            Value.Cell part = new Value.Cell(slice.shape, i -> cell.element().apply(slice.source.applyAsInt(i)));
            return Value.count(slice.shape) == 1 ? part.element().apply(0) : part;
        }
        if (value instanceof Value.Struct && subscripts.matches("[1, ]{1,9}") && !subscripts.contains("11")) {
            return value;
        }
        throw new Fault(value.kind() + " cannot be indexed");
    }

    private record Slice(int[] shape, IntUnaryOperator source) {
        static Slice of(int[] whole, String subscripts) {
            String[] words = subscripts.split(",", -1);
            if (words.length > 1 && words.length < whole.length) {
                throw new Fault("an array of " + Value.size(whole) + " needs " + whole.length + " subscripts");
            }
            int[] sides = words.length == 1 ? new int[] {Value.count(whole)} : Arrays.copyOf(whole, words.length);
            Arrays.fill(sides, Math.min(Math.max(whole.length, 1), sides.length), sides.length, 1);
            int[] chosen = new int[sides.length];
            int[] shape = new int[sides.length];
            for (int d = 0; d < sides.length; d++) {
                chosen[d] = subscript(words[d].strip(), sides[d], whole);
                shape[d] = chosen[d] == ALL ? sides[d] : 1;
            }
            return new Slice(shape, index -> {
                int rest = index;
                int source = 0;
                int stride = 1;
                for (int d = 0; d < sides.length; d++) {
                    source += stride * (chosen[d] == ALL ? rest % shape[d] : chosen[d]);
                    rest /= shape[d];
                    stride *= sides[d];
                }
                return source;
            });
        }

        private static int subscript(String word, int side, int[] whole) {
            if (word.equals(":")) {
                return ALL;
            }
            int number = word.equals("end") ? side : word.matches("\\d{1,9}") ? Integer.parseInt(word) : 0;
            if (number < 1 || number > side) {
                throw new Fault("the subscript " + Names.quote(word) + " must be ':' or from 1 to " + side
                        + " in an array of " + Value.size(whole));
            }
            return number - 1;
        }
    }
}
