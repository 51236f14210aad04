package org.gramsteer.internal.formula;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Optional;
import org.gramsteer.api.Problem;
import org.gramsteer.spi.ControlAffineSystem;
import org.jspecify.annotations.Nullable;

/**
 * The formulas that a problem adds to its system.
 *
 * @param path the running cost and the constraints
 * @param end the final cost and the end conditions
 */
public record ProblemFormulas(Statement path, Statement end) {
    /** The pairs of a batch have the same formulas, which are then derived and compiled once. */
    private static volatile @Nullable LatestFormulas recent;

    private record LatestFormulas(
            WeakReference<ControlAffineSystem> system, List<Object> texts, ProblemFormulas formulas) {}

    /**
     * Reads a problem's formulas, or refuses them.
     *
     * @param running the running cost, unless the system itself sums that over its nodes
     */
    @SuppressWarnings("ReferenceEquality")
    public static ProblemFormulas of(Problem problem, Optional<String> running) {
        ControlAffineSystem system = problem.system();
        List<Object> texts = List.of(
                running, problem.constraints(), problem.finalCost(), problem.endConditions(), problem.functions());
        LatestFormulas known = recent;
        if (known == null || known.system.get() != system || !known.texts.equals(texts)) {
            var formulas = new ProblemFormulas(
                    Statement.read(problem, running, problem.constraints(), false),
                    Statement.read(problem, problem.finalCost(), problem.endConditions(), true));
            known = new LatestFormulas(new WeakReference<>(system), texts, formulas);
            recent = known;
        }
        return known.formulas;
    }
}
