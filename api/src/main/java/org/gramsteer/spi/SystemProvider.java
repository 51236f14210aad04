package org.gramsteer.spi;

import java.util.List;

/** Provides a {@link ControlAffineSystem} that a problem file can name. It never opens a file itself. */
public interface SystemProvider extends Provider {
    /** Returns the names of the options that it takes. Any other is refused before {@link #create} is called. */
    default List<String> options() {
        return List.of();
    }

    /** Returns the system, given the struct of the options that the user wrote. */
    ControlAffineSystem create(Option options);
}
