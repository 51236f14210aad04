package org.gramsteer.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.gramsteer.api.Anchor;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.ControlEvaluation;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.Method;
import org.gramsteer.api.Pid;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Quadrature;
import org.gramsteer.api.Settings;
import org.gramsteer.internal.Spelling;
import org.gramsteer.io.internal.output.Keywords;
import org.gramsteer.io.internal.problem.GuessFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how to solve, as a mixin. One that is not given keeps the default of {@link Settings}. */
final class SolverOptions {
    @Option(names = "--method", paramLabel = "MAP", description = "minimum-energy (default) or general.")
    @Nullable
    String method;

    @Option(
            names = "--iteration",
            paramLabel = "NAME",
            description = "accelerated (default), or picard for the paper's Algorithm 1.")
    @Nullable
    String iteration;

    @Option(names = "--anchor", paramLabel = "END", description = "final (default) or initial.")
    @Nullable
    String anchor;

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Option(names = "--starts", paramLabel = "N", description = "Try N seeded first guesses; keep the cheapest (1).")
    @Nullable
    Integer starts;

    @Option(names = "--sensitivities", description = "Also give the costates, and the derivatives of the least cost.")
    boolean sensitivities;

    @Option(
            names = "--guess",
            paramLabel = "PATH",
            description = "Start from an earlier result's folder, or a table of any states and inputs.")
    @Nullable
    Path guess;

    @Option(names = "--warm", description = "Trust the guess: search without it only if it leads nowhere.")
    boolean warm;

    @Option(names = "--tolerance", paramLabel = "X", description = "Allowed miss, relative to a state's size (1e-8).")
    @Nullable
    Double tolerance;

    @Option(
            names = "--control-tolerance",
            paramLabel = "X",
            description = "Relative control update that counts as settled (1e-6; 1e-11 for picard).")
    @Nullable
    Double controlTolerance;

    @Option(
            names = "--max-iterations",
            paramLabel = "N",
            description = "Most iterations of one attempt (1000; 200 for picard).")
    @Nullable
    Integer maxIterations;

    @Option(names = "--time-limit", paramLabel = "SECONDS", description = "Stop the search after this long (none).")
    @Nullable
    Double timeLimit;

    @Option(names = "--rtol", paramLabel = "X", description = "The integrator's relative tolerance (automatic).")
    @Nullable
    Double rtol;

    @Option(names = "--atol", paramLabel = "X", description = "The integrator's absolute tolerance (automatic).")
    @Nullable
    Double atol;

    @Option(names = "--pid", paramLabel = "P,I,D", description = "The gains of the step controller (0,1,0).")
    @Nullable
    String pid;

    @Option(names = "--quadrature", paramLabel = "RULE", description = "For picard: simpson (default) or gauss.")
    @Nullable
    String quadrature;

    @Option(names = "--nodes", paramLabel = "K", description = "For picard: quadrature nodes (1001; 64 for gauss).")
    @Nullable
    Integer nodes;

    @Option(names = "--regularization", paramLabel = "X", description = "For picard: add X*I to the Gramian (0).")
    @Nullable
    Double regularization;

    @Option(names = "--control", paramLabel = "HOW", description = "For picard: dense (default) or on-demand.")
    @Nullable
    String control;

    @Option(names = "--verbose", description = "Print each attempt and its iterations on standard error.")
    boolean verbose;

    /** Returns the settings but for the guess, which needs a problem. */
    Settings settings() {
        return withPicard(
                withIntegration(withStopping(withChoices(Settings.defaults().withWarm(warm)))));
    }

    /** Adds the guess, if one was given, which must have the names of the problem. */
    Settings withGuess(Settings settings, Problem problem, Consumer<String> warnings) {
        if (guess == null && warm) {
            warnings.accept("--warm has no effect without --guess");
        }
        return guess == null ? settings : settings.withGuess(GuessFile.read(guess, problem, warnings));
    }

    /** Returns the log to close when the work is done, if one was asked for. */
    @Nullable
    VerboseLog log(Terminal terminal) {
        return verbose ? VerboseLog.to(terminal) : null;
    }

    private Settings withChoices(Settings s) {
        s = method == null ? s : s.withMethod(keyword("--method", method, Method.values()));
        s = iteration == null ? s : s.withIteration(keyword("--iteration", iteration, Iteration.values()));
        s = anchor == null ? s : s.withAnchor(keyword("--anchor", anchor, Anchor.values()));
        s = engine.appliedTo(s);
        s = s.withSensitivities(sensitivities);
        return starts == null ? s : s.withStarts(starts);
    }

    private Settings withStopping(Settings s) {
        s = tolerance == null ? s : s.withTolerance(tolerance);
        s = controlTolerance == null ? s : s.withControlTolerance(controlTolerance);
        s = maxIterations == null ? s : s.withMaxIterations(maxIterations);
        return timeLimit == null ? s : s.withTimeLimit(duration(timeLimit));
    }

    private Settings withIntegration(Settings s) {
        s = rtol == null ? s : s.withRelativeTolerance(rtol);
        s = atol == null ? s : s.withAbsoluteTolerance(atol);
        return pid == null ? s : s.withPid(gains(pid));
    }

    private Settings withPicard(Settings s) {
        if (quadrature != null) {
            s = picard(s, "--quadrature").withQuadrature(keyword("--quadrature", quadrature, Quadrature.values()));
        }
        if (control != null) {
            s = picard(s, "--control").withControlEvaluation(keyword("--control", control, ControlEvaluation.values()));
        }
        s = nodes == null ? s : picard(s, "--nodes").withNodes(nodes);
        return regularization == null ? s : picard(s, "--regularization").withRegularization(regularization);
    }

    private static Settings picard(Settings settings, String option) {
        if (settings.iteration() != Iteration.PICARD) {
            throw new BadInputException(
                    option + " needs --iteration picard; the accelerated iteration has no use for it");
        }
        return settings;
    }

    static <E extends Enum<E>> E keyword(String option, String word, E[] constants) {
        List<String> known = Arrays.stream(constants).map(Keywords::of).toList();
        if (!known.contains(word)) {
            throw new BadInputException(option + " must be " + String.join(" or ", known) + ", not '" + word + "'"
                    + Spelling.suggestion(word, known));
        }
        return constants[known.indexOf(word)];
    }

    private static Duration duration(double seconds) {
        if (!(seconds > 0)) {
            throw new BadInputException("--time-limit must be a positive number of seconds, not " + seconds);
        }
        return Duration.ofNanos((long) Math.ceil(seconds * 1e9));
    }

    private static Pid gains(String text) {
        String rule = "--pid must be three numbers with commas between, such as 0.4,0.3,0, not '" + text + "'";
        String[] gains = text.split(",", -1);
        if (gains.length != 3) {
            throw new BadInputException(rule);
        }
        try {
            return new Pid(Double.parseDouble(gains[0]), Double.parseDouble(gains[1]), Double.parseDouble(gains[2]));
        } catch (NumberFormatException e) {
            throw new BadInputException(rule);
        }
    }
}
