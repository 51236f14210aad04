package org.gramsteer.io.internal.result;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Curve;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.io.internal.batch.Journal;
import org.gramsteer.io.internal.output.Csv;
import org.gramsteer.io.internal.output.WholeFile;
import org.gramsteer.io.internal.report.SolveReport;

/** Writes the four files of a solve. */
public final class SolveFolder {
    /** The rows of a table, unless another number is asked for. */
    public static final int DEFAULT_SAMPLES = 1001;

    /** With its header, a table of so many rows still fits a spreadsheet. */
    private static final int MOST_SAMPLES = 1_000_001;

    private SolveFolder() {}

    /** Refuses a number of rows that {@link #write} would refuse. */
    public static void requireSamples(int samples) {
        if (samples < 2 || samples > MOST_SAMPLES) {
            throw new BadInputException("the number of samples must be from 2 to " + MOST_SAMPLES + ", not " + samples);
        }
    }

    /** Makes the folder. That of a batch is refused, since its report and {@code result.json} would be replaced. */
    public static void prepare(Path folder) {
        if (Files.exists(folder.resolve(Journal.NAME))) {
            throw new BadInputException(
                    folder + " holds a batch, whose results would be replaced. Choose another folder");
        }
        WholeFile.prepareFolder(folder);
    }

    /**
     * Writes the files. An earlier {@code result.json} goes first and the new one comes last, so that wherever there is
     * one, the other three belong to it.
     */
    public static void write(Outcome outcome, Path folder, int samples, String title) throws IOException {
        requireSamples(samples);
        prepare(folder);
        Result result = outcome.result();
        Problem problem = result.problem();
        String report = SolveReport.html(title, result, outcome.figures());
        double[] times = SolveReport.evenTimes(problem, samples);

        Files.deleteIfExists(folder.resolve("result.json"));
        table(folder.resolve("control.csv"), problem.system().inputs(), result.control(), times);
        table(folder.resolve("trajectory.csv"), problem.system().states(), result.trajectory(), times);
        WholeFile.write(folder.resolve("report.html"), report);
        WholeFile.write(folder.resolve("result.json"), outcome.json());
    }

    private static void table(Path file, List<String> names, Curve curve, double[] times) throws IOException {
        Csv.write(file, names, csv -> {
            csv.text("t").texts(names).endRow();
            for (double t : times) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new CancellationException("interrupted");
                }
                csv.numbers(t).numbers(curve.at(t)).endRow();
            }
        });
    }
}
