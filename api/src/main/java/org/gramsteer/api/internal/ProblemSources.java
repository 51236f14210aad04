package org.gramsteer.api.internal;

import java.util.Objects;
import java.util.Optional;
import org.gramsteer.api.Problem;
import org.jspecify.annotations.Nullable;

/** Gives other modules the {@link ProblemSource} that a {@link Problem} carries, for which that has no public method. */
public final class ProblemSources {
    /** The methods of this class, as the package of {@link Problem} implements them. */
    public interface Accessor {
        Problem attach(Problem problem, ProblemSource source);

        Optional<ProblemSource> of(Problem problem);
    }

    private static volatile @Nullable Accessor accessor;

    private ProblemSources() {}

    /** {@link Problem} calls this as its class is initialised, and so before there is any problem. */
    public static void register(Accessor implementation) {
        accessor = implementation;
    }

    /** Says what a problem, as it stands, was read from. {@link Problem#withParameter} and serialisation drop that. */
    public static Problem attach(Problem problem, ProblemSource source) {
        return Objects.requireNonNull(accessor).attach(problem, source);
    }

    /** Returns what a problem was read from, if that is known. The problems that this gives keep the changes that were made since. */
    public static Optional<ProblemSource> of(Problem problem) {
        return Objects.requireNonNull(accessor).of(problem);
    }
}
