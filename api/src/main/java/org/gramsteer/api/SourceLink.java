package org.gramsteer.api;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gramsteer.api.internal.ProblemSource;
import org.gramsteer.api.internal.ProblemSources;
import org.jspecify.annotations.Nullable;

/**
 * A problem's source, with the parts as they were read from it. Those that have been set to something else since no longer follow it.
 */
record SourceLink(ProblemSource source, ProblemParts read) {
    private static final String FINAL_TIME = "tf";

    static final class LinkAccessor implements ProblemSources.Accessor {
        @Override
        public Problem attach(Problem problem, ProblemSource source) {
            ProblemParts read = problem.parts.copy();
            read.link = null;
            ProblemParts linked = read.copy();
            linked.link = new SourceLink(source, read);
            return new Problem(linked);
        }

        @Override
        public Optional<ProblemSource> of(Problem problem) {
            return Optional.ofNullable(problem.parts.link).map(link -> link.seenFrom(problem));
        }
    }

    /** Returns the source of a problem that may have been changed. */
    private ProblemSource seenFrom(Problem present) {
        return new ProblemSource() {
            @Override
            public Set<String> parameters() {
                return source.parameters();
            }

            @Override
            public Set<String> parametersInNumbers() {
                Set<String> names = new HashSet<>(source.parametersInNumbers());
                if (!source.parameters().contains(FINAL_TIME) && !hasFinalTimeAsRead(present)) {
                    names.remove(FINAL_TIME);
                }
                return names;
            }

            @Override
            public Problem read(String parameter, double value) {
                return new Problem(merge(present.parts, source.read(parameter, value).parts));
            }
        };
    }

    private boolean hasFinalTimeAsRead(Problem present) {
        return read.horizon != null
                && present.endTime() == read.horizon[1]
                && present.earliestEndTime() == read.horizon[2];
    }

    /** Returns the present parts as they would be if the source had given others: a three-way merge. */
    private ProblemParts merge(ProblemParts present, ProblemParts other) {
        ProblemParts merged = present.copy();
        merged.link = null;
        merged.system = other.system;
        merged.start = optional(read.start, present.start, other.start);
        merged.target = optional(read.target, present.target, other.target);
        merged.horizon = optional(read.horizon, present.horizon, other.horizon);
        merged.inputCost = numbers(read.inputCost, present.inputCost, other.inputCost);
        merged.stateCost = numbers(read.stateCost, present.stateCost, other.stateCost);
        merged.reference = numbers(read.reference, present.reference, other.reference);
        merged.missCost = numbers(read.missCost, present.missCost, other.missCost);
        merged.inputLimits = limits(read.inputLimits, present.inputLimits, other.inputLimits);
        merged.stateLimits = limits(read.stateLimits, present.stateLimits, other.stateLimits);
        merged.unknowns = entries(read.unknowns, present.unknowns, other.unknowns);
        merged.limitFormulas = entries(read.limitFormulas, present.limitFormulas, other.limitFormulas);
        merged.referenceFormulas = entries(read.referenceFormulas, present.referenceFormulas, other.referenceFormulas);
        merged.phases = present.phases.equals(read.phases) ? other.phases : present.phases;
        return merged;
    }

    private static double @Nullable [] optional(
            double @Nullable [] read, double @Nullable [] present, double @Nullable [] other) {
        return read == null || present == null || other == null ? present : numbers(read, present, other);
    }

    private static double[][] limits(double[][] read, double[][] present, double[][] other) {
        return new double[][] {numbers(read[0], present[0], other[0]), numbers(read[1], present[1], other[1])};
    }

    private static double[] numbers(double[] read, double[] present, double[] other) {
        double[] merged = present.clone();
        for (int i = 0; i < merged.length; i++) {
            merged[i] = present[i] == read[i] ? other[i] : present[i];
        }
        return merged;
    }

    private static <T> Map<String, T> entries(Map<String, T> read, Map<String, T> present, Map<String, T> other) {
        Map<String, T> merged = new LinkedHashMap<>(present);
        merged.replaceAll((name, value) -> value.equals(read.get(name)) ? other.getOrDefault(name, value) : value);
        return merged;
    }
}
