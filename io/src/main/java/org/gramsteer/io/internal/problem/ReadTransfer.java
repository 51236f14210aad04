package org.gramsteer.io.internal.problem;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Problem;
import org.jspecify.annotations.Nullable;

/** The outcome of reading one transfer: its problem or else its refusal, and in both cases its warnings. */
public final class ReadTransfer {
    private final ProblemReader reader;
    private final List<String> warnings;
    private @Nullable Problem problem;
    private @Nullable BadInputException refusal;

    public ReadTransfer(ProblemReader reader) {
        this.reader = reader;
        try {
            problem = reader.problem();
        } catch (BadInputException e) {
            refusal = e;
        }
        warnings = reader.warnings();
    }

    /** Tells of the warnings, and then returns the problem or refuses it. */
    public Problem problem(Consumer<String> warned) {
        warnings.forEach(warned);
        if (problem == null) {
            throw Objects.requireNonNull(refusal);
        }
        return problem;
    }

    /** Adds the place to a fault that only solving found. */
    public BadInputException locate(BadInputException fault) {
        return reader.locate(fault);
    }

    /** Returns whether it has a problem of at most so many states, which its text is sure to give again. */
    boolean isCurrent(int mostStates) {
        return problem != null
                && problem.system().states().size() <= mostStates
                && reader.dependencies().areUnchanged();
    }
}
