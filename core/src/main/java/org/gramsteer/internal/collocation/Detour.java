package org.gramsteer.internal.collocation;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.gramsteer.internal.ocp.PathFunctions;

/**
 * A first path around the regions that relations in the states rule out. A path through two that overlap is drawn into the corner between
 * them, from which no step leads out.
 */
final class Detour {
    /** The waves on the line grow by this factor from one draw to the next, up to this height in sizes of a state. */
    private static final double GROWTH = 1.1;

    private static final double HIGHEST_WAVES = 10;

    private Detour() {}

    /** Returns the line with the lowest waves that keep those relations, if it breaks one itself and some waves do not. */
    static Optional<DiscretePath> find(FirstPath paths) {
        DiscretePath line = paths.line();
        if (isClear(paths, line)) {
            return Optional.empty();
        }
        return DoubleStream.iterate(FirstPath.LOWEST_WAVES, height -> height < HIGHEST_WAVES, height -> GROWTH * height)
                .mapToObj(height -> paths.withWaves(line, height))
                .filter(wavy -> isClear(paths, wavy))
                .findFirst();
    }

    private static boolean isClear(FirstPath paths, DiscretePath path) {
        var samples = new PathSamples(paths.functions, paths.task.horizon, paths.scales, path);
        return paths.functions.along.requirements().stream()
                .filter(r -> r.output().map() == PathFunctions.FORMULAS
                        && r.form() == PathFunctions.Form.STATE
                        && !r.equality())
                .allMatch(r -> Arrays.stream(samples.along[PathFunctions.FORMULAS].values)
                        .allMatch(atNode -> atNode[r.output().index()] <= 0));
    }
}
