package org.gramsteer.internal;

import java.util.Collection;
import java.util.Locale;

/** Suggests the name that a user may have meant. */
public final class Spelling {
    private static final int LONGEST_NAME = 200;

    private Spelling() {}

    /** Returns {@code "; did you mean 'x'?"} for the nearest known name, or nothing if none is near. */
    public static String suggestion(String name, Collection<String> known) {
        if (name.length() > LONGEST_NAME) {
            return "";
        }
        String suggestion = "";
        int least = (name.length() + 1) / 3 + 1;
        for (String candidate : known) {
            if (Math.abs(candidate.length() - name.length()) < least) {
                int distance = distance(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
                if (distance < least) {
                    least = distance;
                    suggestion = "; did you mean '" + candidate + "'?";
                }
            }
        }
        return suggestion;
    }

    /** Counts the insertions, deletions, changes and swaps of neighbours that turn one word into the other. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
