package org.gramsteer.io.internal.problem;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.gramsteer.Gramsteer;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.FeedbackLaw;
import org.gramsteer.api.GramianResult;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Settings;
import org.gramsteer.api.SimulationResult;
import org.jspecify.annotations.Nullable;

/**
 * A problem with the inputs under which it is to be integrated.
 *
 * @param control none stands for u = 0
 * @param law the feedback around that control, if the loop is closed
 */
public record GivenMotion(
        Problem problem,
        @Nullable PiecewisePolynomial control,
        @Nullable FeedbackLaw law) {
    /** Whether to close the loop with the gains in a result's folder. */
    public enum GainUse {
        NEVER,
        IF_STORED,
        ALWAYS
    }

    /**
     * Reads a control's table, or a result's folder, whose start, unknowns, phase times and final time then apply.
     *
     * @param asStated whether a start and a final time that the problem fixes come before the folder's
     */
    public static GivenMotion read(
            Problem problem, @Nullable Path source, GainUse gains, boolean asStated, Consumer<String> warnings) {
        if (source == null || !Files.isDirectory(source)) {
            if (gains == GainUse.ALWAYS) {
                throw new BadInputException("--gains needs --control to be a result of a problem with 'feedback'");
            }
            return new GivenMotion(problem, source == null ? null : table(source, problem, warnings), null);
        }
        var folder = new ResultFolder(source);
        var answer = new ReplayedResult(folder, problem);
        Problem fixed = answer.fixedProblem(asStated, warnings);
        PiecewisePolynomial control = table(folder.table(ResultFolder.PIECES), fixed, warnings);
        boolean closed = gains == GainUse.ALWAYS || (gains == GainUse.IF_STORED && answer.hasGains());
        if (!closed && answer.hasGains()) {
            warnings.accept("the result was verified in closed loop, and its control is applied without its gains");
        }
        return new GivenMotion(fixed, control, closed ? answer.law(control, warnings) : null);
    }

    /** Rows are joined by straight lines, which neither overshoot a step nor leave the limits that the rows keep. */
    private static PiecewisePolynomial table(Path file, Problem problem, Consumer<String> warnings) {
        return ControlFile.read(file, problem, warnings, read -> {
            read.requireCover(problem);
            return read.curve() instanceof InterpolatedRows rows ? rows.lines() : (PiecewisePolynomial) read.curve();
        });
    }

    /** Returns the same from another start, as {@link StartOption} reads it. */
    public GivenMotion from(String start, Consumer<String> warnings) {
        return new GivenMotion(StartOption.applied(start, problem, warnings), control, law);
    }

    public SimulationResult simulate(Settings settings) {
        if (law != null) {
            return Gramsteer.evaluate(problem, law, settings);
        }
        return control == null ? Gramsteer.evaluate(problem, settings) : Gramsteer.evaluate(problem, control, settings);
    }

    public GramianResult gramian(Settings settings) {
        if (law != null) {
            return Gramsteer.gramian(problem, law, settings);
        }
        return control == null ? Gramsteer.gramian(problem, settings) : Gramsteer.gramian(problem, control, settings);
    }
}
