package org.gramsteer.internal.sweep;

import java.util.Arrays;

/** A {@link Pace} for each chunk of a recurring sweep. */
public final class Paces {
    private Pace[] paces = {};

    /** Returns at least this many paces. */
    public Pace[] of(int chunks) {
        int known = paces.length;
        if (chunks > known) {
            paces = Arrays.copyOf(paces, chunks);
            for (int i = known; i < chunks; i++) {
                paces[i] = new Pace();
            }
        }
        return paces;
    }

    /** Returns the pace of a sweep that is not split. */
    public Pace only() {
        return of(1)[0];
    }
}
