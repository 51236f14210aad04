package org.gramsteer.hard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.Result;
import org.gramsteer.api.Route;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Solves {@linkplain Draw drawn} problems: a few by default, and as many as {@code -Ddraws=500} says, with a report. */
class DrawnTargetsTest {
    private static final int DRAWS = Integer.getInteger("draws", 16);
    private static final int FIRST_SEED = Integer.getInteger("draws.seed", 0);

    private record Solved(int seed, Draw draw, Result result, boolean confirmed) {
        static Solved of(int seed) {
            Draw draw = Draw.of(seed);
            Result result = Gramsteer.solve(draw.problem());
            return new Solved(
                    seed, draw, result, result.reached() && Replay.confirms(draw.problem(), result.control()));
        }

        boolean isCheaper() {
            return confirmed && result.energy() <= draw.energy() * (1 + 1e-6);
        }

        @Override
        public String toString() {
            return "seed %d, %s, %.1f s: %s".formatted(seed, draw.model(), result.seconds(), result);
        }
    }

    @Test
    void reachesAllAndNearlyAllAtTheDrawnEnergyOrLess() {
        List<Solved> all = IntStream.range(FIRST_SEED, FIRST_SEED + DRAWS)
                .mapToObj(Solved::of)
                .toList();
        if (System.getProperty("draws") != null) {
            report(all);
        }
        assertEquals(List.of(), those(all, solved -> solved.result.reached() && !solved.confirmed));
        assertEquals(List.of(), those(all, solved -> !solved.result.reached() || !solved.result.converged()));
        List<Solved> dearer = those(all, solved -> !solved.isCheaper());
        assertTrue(dearer.size() <= 0.01 * DRAWS, dearer::toString);
    }

    /** These draws lead to paths along which errors grow a million times or more, and so swamp the tolerance. */
    @ParameterizedTest
    @ValueSource(ints = {167, 408, 464})
    void doesNotMistakeFittedRoundingErrorsForAnAnswer(int seed) {
        Solved solved = Solved.of(seed);
        assertTrue(solved.confirmed, solved::toString);
    }

    private static void report(List<Solved> all) {
        List<Solved> bySeconds = all.stream()
                .sorted(Comparator.comparingDouble(solved -> -solved.result.seconds()))
                .toList();
        System.out.printf(
                "%d draws: %d at no more than the drawn energy, %d at a worse minimum, %d missed%n",
                all.size(),
                those(all, Solved::isCheaper).size(),
                those(all, solved -> solved.confirmed && !solved.isCheaper()).size(),
                those(all, solved -> !solved.result.reached()).size());
        System.out.printf(
                "%d reached by the direct route, %d reached without settling; the median solve took %.3f s%n",
                those(all, solved -> solved.confirmed && solved.result.route() == Route.DIRECT)
                        .size(),
                those(all, solved -> solved.confirmed && !solved.result.converged())
                        .size(),
                bySeconds.get(all.size() / 2).result.seconds());
        those(all, solved -> !solved.result.reached()).forEach(solved -> System.out.println("missed: " + solved));
        bySeconds.stream().limit(5).forEach(solved -> System.out.println("slowest: " + solved));
    }

    private static List<Solved> those(List<Solved> all, Predicate<Solved> chosen) {
        return all.stream().filter(chosen).toList();
    }
}
