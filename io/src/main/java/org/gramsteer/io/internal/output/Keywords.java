package org.gramsteer.io.internal.output;

import java.util.Locale;

/** The words by which the command and the result files name the constants of enumerations. */
public final class Keywords {
    private Keywords() {}

    /** Returns {@code minimum-energy} for {@code MINIMUM_ENERGY}. */
    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns the status of a transfer. */
    public static String status(boolean reached) {
        return reached ? "reached" : "not-reached";
    }
}
