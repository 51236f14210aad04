package org.gramsteer.cli.internal.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Curve;
import org.gramsteer.api.FeedbackLaw;
import org.gramsteer.api.PiecewisePolynomial;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.Sensitivities;
import org.gramsteer.io.internal.output.Keywords;
import org.gramsteer.io.internal.result.ReportedResult;
import org.gramsteer.io.internal.result.SolveFolder;
import org.gramsteer.io.internal.result.TableOptions;

/** A solve that Python still refers to, and the answers to its questions about it. */
record HeldResult(ReportedResult outcome, String title) {
    /** Returns {@code result.json}, with the status, and the names and the horizon that the curves need. */
    BridgeMessage summary() {
        Problem problem = outcome.result().problem();
        return new BridgeMessage(
                Map.of(
                        "status", Keywords.status(outcome.result().reached()),
                        "states", problem.system().states(),
                        "inputs", problem.system().inputs(),
                        "definitions", outcome.result().definitionNames(),
                        "horizon", List.of(problem.startTime(), outcome.result().endTime())),
                List.of(outcome.json().getBytes(UTF_8)));
    }

    /** Answers a request, whose first block holds times if it asks for values. */
    BridgeMessage answer(BridgeMessage request) throws IOException {
        Result result = outcome.result();
        return switch (request.text("ask")) {
            case "summary" -> summary();
            case "control" -> sample(result.control(), request.doubles(0));
            case "trajectory" -> sample(result.trajectory(), request.doubles(0));
            case "definitions" -> sample(result.definitions(), request.doubles(0));
            case "costate" -> sample(sensitivities().costate(), request.doubles(0));
            case "sensitivities" -> SensitivityMessage.of(sensitivities());
            case "gains" -> sample(law()::gainEntries, request.doubles(0));
            case "feedback" -> feedback(request.doubles(0), request.doubles(1));
            case "pieces" -> pieces(result.controlPieces());
            case "save" -> save(Path.of(request.text("folder")), (int) request.number("samples"));
            default -> throw new IllegalArgumentException("unknown request " + request.text("ask"));
        };
    }

    /** Takes a state for each time, one after the other. */
    private BridgeMessage feedback(double[] times, double[] states) {
        FeedbackLaw law = law();
        int size = outcome.result().problem().system().states().size();
        return table(times.length, row -> law.at(times[row], Arrays.copyOfRange(states, row * size, (row + 1) * size)));
    }

    private Sensitivities sensitivities() {
        return outcome.result()
                .sensitivities()
                .orElseThrow(
                        () -> new BadInputException("this result has no sensitivities: ask with sensitivities=True"));
    }

    private FeedbackLaw law() {
        return outcome.result()
                .feedback()
                .orElseThrow(
                        () -> new BadInputException(
                                "this result has no feedback law: that needs the argument 'feedback', and a Riccati equation with a solution"));
    }

    /** Returns two blocks for each piece: its times, and its rows. */
    private static BridgeMessage pieces(PiecewisePolynomial control) {
        List<byte[]> blocks = new ArrayList<>();
        for (int piece = 0; piece < control.pieces(); piece++) {
            blocks.add(BridgeMessage.block(control.times(piece)));
            blocks.add(BridgeMessage.block(control.values(piece)));
        }
        return new BridgeMessage(Map.of(), blocks);
    }

    private BridgeMessage save(Path folder, int samples) throws IOException {
        var tables = new TableOptions(samples, null);
        List<String> warnings = tables.warnings(outcome.result());
        SolveFolder.write(outcome.warning(warnings), folder, tables, title);
        return new BridgeMessage(Map.of("warnings", warnings));
    }

    private static BridgeMessage sample(Curve curve, double[] times) {
        return table(times.length, row -> curve.at(times[row]));
    }

    private static BridgeMessage table(int count, IntFunction<double[]> row) {
        double[][] rows = new double[count][];
        for (int i = 0; i < count; i++) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException();
            }
            rows[i] = row.apply(i);
        }
        return new BridgeMessage(Map.of(), List.of(BridgeMessage.block(rows)));
    }
}
