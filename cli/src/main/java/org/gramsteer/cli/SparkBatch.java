package org.gramsteer.cli;

import java.util.Arrays;
import java.util.stream.Stream;

/** The main class for {@code spark-submit}: the {@code batch} command, on the master that Spark was given. */
public final class SparkBatch {
    private SparkBatch() {}

    /** Takes what follows {@code gramsteer batch}, and ends the process with that command's exit status. */
    public static void main(String[] arguments) {
        Main.main(Stream.concat(Stream.of("batch", "--spark", ""), Arrays.stream(arguments))
                .toArray(String[]::new));
    }
}
