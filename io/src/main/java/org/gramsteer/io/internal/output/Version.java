package org.gramsteer.io.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** The versions that result files carry. */
public final class Version {
    /** The {@code formatVersion} of {@code result.json}. It does not change when fields are added. */
    public static final int FORMAT = 1;

    private static final String CURRENT = read();

    private Version() {}

    /** Returns Gramsteer's version, which the build writes into a resource. */
    public static String current() {
        return CURRENT;
    }

    private static String read() {
        try (InputStream in = Objects.requireNonNull(Version.class.getResourceAsStream("version.txt"))) {
            return new String(in.readAllBytes(), UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
