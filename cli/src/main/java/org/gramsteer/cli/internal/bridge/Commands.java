package org.gramsteer.cli.internal.bridge;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.io.ProblemFile;
import org.gramsteer.io.internal.problem.ReadTransfer;
import org.gramsteer.io.internal.result.ReportedAnalysis;
import org.gramsteer.io.internal.result.ReportedResult;

/** The subcommands, as the bridge runs them. It has no solving of its own, so Python gets what the command gives. */
public interface Commands {
    /** Hears what a command would print on standard error. */
    interface Audience {
        void warning(String message);

        void progress(String line);
    }

    /** Solves one prepared problem again and again. */
    interface PreparedSolver {
        Result solve(Problem changed, double shift, Audience audience);
    }

    /** What an option takes. */
    enum OptionKind {
        FLAG,
        PATH,
        VALUE
    }

    /** Returns the options of a subcommand by their long names. */
    Map<String, OptionKind> options(String command);

    /** Solves a transfer under the options of {@code solve}. A report gets the title. */
    ReportedResult solve(List<String> options, Supplier<ReadTransfer> transfer, String title, Audience audience)
            throws IOException;

    /** Runs a command line of {@code batch} on a file that is already read. It leaves its results in its folder. */
    void batch(List<String> arguments, ProblemFile problem, Audience audience);

    /** Runs a command line of {@code simulate} or {@code gramian} likewise. */
    ReportedAnalysis analyse(List<String> arguments, ProblemFile problem, Audience audience);

    /** Prepares a problem under the options that {@link #options} lists for {@code prepare}. */
    PreparedSolver prepare(List<String> options, Problem problem, Audience audience);

    /** Returns the command's words for a failure. */
    String describe(Throwable failure);
}
