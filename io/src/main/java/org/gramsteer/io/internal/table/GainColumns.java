package org.gramsteer.io.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramsteer.api.FeedbackLaw;
import org.gramsteer.spi.ControlAffineSystem;

/**
 * The columns of a table of gains.
 *
 * @param statesRead for each input, the states on which it has a gain
 */
public record GainColumns(ControlAffineSystem system, int[][] statesRead) {
    /** The field of {@code result.json} that lists those states, for a decentralized law. */
    public static final String PATTERN = "gainPattern";

    /** Returns the columns of a law. */
    public static GainColumns of(ControlAffineSystem system, FeedbackLaw law) {
        return law.isDecentralized() ? new GainColumns(system, law.gainPattern()) : full(system);
    }

    /** Returns a column for each pair of an input and a state. */
    public static GainColumns full(ControlAffineSystem system) {
        int[][] pattern = new int[system.inputs().size()][];
        Arrays.fill(pattern, IntStream.range(0, system.states().size()).toArray());
        return new GainColumns(system, pattern);
    }

    /** Returns the number of columns. */
    public long count() {
        return Arrays.stream(statesRead).mapToLong(read -> read.length).sum();
    }

    /** Returns the names, each as {@code input:state}. */
    public List<String> names() {
        List<String> inputs = system.inputs();
        List<String> states = system.states();
        List<String> names = new ArrayList<>();
        for (int i = 0; i < statesRead.length; i++) {
            for (int state : statesRead[i]) {
                names.add(inputs.get(i) + ":" + states.get(state));
            }
        }
        return names;
    }
}
