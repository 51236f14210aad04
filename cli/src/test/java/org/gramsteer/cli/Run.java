package org.gramsteer.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.function.ToIntFunction;

/** What a command did, run within the test's process. */
record Run(int status, String out, String err) {
    static Run of(Object... words) {
        return capture(false, terminal -> Main.run(terminal, strings(words)));
    }

    static Run onTerminal(Object... words) {
        return capture(true, terminal -> Main.run(terminal, strings(words)));
    }

    static Run capture(boolean attached, ToIntFunction<Terminal> command) {
        var out = new ByteArrayOutputStream();
        var err = new ByteArrayOutputStream();
        int status = command.applyAsInt(
                new Terminal(new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), attached));
        return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    private static String[] strings(Object... words) {
        return Arrays.stream(words).map(String::valueOf).toArray(String[]::new);
    }
}
