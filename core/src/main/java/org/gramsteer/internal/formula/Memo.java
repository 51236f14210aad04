package org.gramsteer.internal.formula;

import java.util.function.Function;
import org.gramsteer.api.Problem;
import org.jspecify.annotations.Nullable;

/** What was derived from the latest problem of a system. The system holds it, so the two are collected together. Threads may share it. */
public final class Memo {
    private record Memoized(Problem problem, Object derived) {}

    private volatile @Nullable Memoized latest;

    Memo() {}

    /** Derives something from a problem, unless its system has that already. It must depend on nothing else, and never change. */
    @SuppressWarnings("ReferenceEquality")
    public static <T> T of(Problem problem, Class<T> type, Function<Problem, T> derive) {
        Memo memo = problem.system().capability(Memo.class).orElse(null);
        if (memo == null || !problem.functions().isEmpty()) {
            return derive.apply(problem);
        }
        Memoized known = memo.latest;
        if (known == null || known.problem != problem || !type.isInstance(known.derived)) {
            known = new Memoized(problem, derive.apply(problem));
            memo.latest = known;
        }
        return type.cast(known.derived);
    }
}
