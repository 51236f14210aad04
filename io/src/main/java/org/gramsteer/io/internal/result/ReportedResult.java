package org.gramsteer.io.internal.result;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramsteer.api.FeedbackLaw;
import org.gramsteer.api.Iterate;
import org.gramsteer.api.LocalMinimum;
import org.gramsteer.api.Result;
import org.gramsteer.api.Route;
import org.gramsteer.api.Settings;
import org.gramsteer.io.internal.output.Csv;
import org.gramsteer.io.internal.output.Digits;
import org.gramsteer.io.internal.output.Json;
import org.gramsteer.io.internal.output.Keywords;
import org.gramsteer.io.internal.output.SettingsFields;
import org.gramsteer.io.internal.output.Version;
import org.gramsteer.io.internal.table.GainColumns;

/**
 * A result as programs and people read it.
 *
 * @param seconds the time to report, which is a median where the solve was repeated
 * @param warnings all warnings of the run
 */
public record ReportedResult(Result result, double seconds, List<String> warnings) {
    private static final int MINIMA_SHOWN = 5;

    /** Returns a result with its own time and warnings. */
    public static ReportedResult of(Result result) {
        return new ReportedResult(result, result.seconds(), result.warnings());
    }

    /** Returns this with more warnings at the end. */
    public ReportedResult warning(List<String> more) {
        return new ReportedResult(
                result,
                seconds,
                Stream.concat(warnings.stream(), more.stream()).distinct().toList());
    }

    /** Returns the text of {@code result.json}. */
    public String json() {
        Map<String, Double> byColumn = new LinkedHashMap<>();
        result.inputEnergy().forEach((input, energy) -> byColumn.put(Csv.label(input), energy));

        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("formatVersion", Version.FORMAT);
        fields.put("status", Keywords.status(result.reached()));
        result.cause().ifPresent(cause -> fields.put("cause", cause));
        result.message().ifPresent(message -> fields.put("message", message));
        fields.put("converged", result.converged());
        fields.put("optimality", result.optimality());
        fields.put("warnings", warnings);
        fields.put("verification", result.feedback().isPresent() ? "closed-loop" : "open-loop");
        result.feedback().ifPresent(law -> fields.put("feedbackLaw", law.isDecentralized() ? "decentralized" : "full"));
        fields.put("endTime", result.endTime());
        if (!result.unknowns().isEmpty()) {
            fields.put("unknowns", result.unknowns());
        }
        if (!result.phaseTimes().isEmpty()) {
            fields.put("phaseTimes", result.phaseTimes());
        }
        fields.put("endpointError", result.endpointError());
        fields.put("constraintViolation", result.constraintViolation());
        fields.put("energy", result.energy());
        fields.put("controlNorm", result.controlNorm());
        fields.put("cost", result.cost());
        result.certificate().ifPresent(certificate -> fields.put("certificate", certificate));
        fields.put("iterations", result.iterations());
        fields.put("seconds", seconds);
        fields.put("route", result.route());
        fields.putAll(SettingsFields.of(result.settings()));
        fields.put("version", Version.current());
        fields.put(
                "localMinima",
                result.localMinima().stream().map(ReportedResult::fields).toList());
        fields.put(
                "history", result.history().stream().map(ReportedResult::fields).toList());
        fields.put("inputEnergy", byColumn);
        result.feedback()
                .filter(FeedbackLaw::isDecentralized)
                .ifPresent(law -> fields.put(GainColumns.PATTERN, pattern(law)));
        return Json.text(fields);
    }

    /** Returns the figures that a person wants first, rounded, by their labels. */
    public Map<String, String> figures() {
        Settings settings = result.settings();
        Map<String, String> figures = new LinkedHashMap<>();
        figures.put("energy", Digits.of(result.energy(), 10));
        if (Math.abs(result.cost() - result.energy()) > 1e-12 * result.energy()) {
            figures.put("cost", Digits.of(result.cost(), 10));
        }
        result.certificate().ifPresent(certificate -> figures.put("certificate", Digits.of(certificate, 10)));
        figures.put("control norm", Digits.of(result.controlNorm(), 7));
        if (result.problem().earliestEndTime() < result.problem().endTime()) {
            figures.put("end time", Digits.of(result.endTime(), 10));
        }
        figures.putAll(ChosenValues.figures(result));
        figures.put(
                "end-point error",
                Digits.of(result.endpointError(), 2) + (result.feedback().isPresent() ? ", in closed loop" : ""));
        result.feedback()
                .ifPresent(law -> figures.put(
                        "feedback law",
                        law.isDecentralized()
                                ? "decentralized, from each node's own variables"
                                : "full, from all states"));
        if (result.constraintViolation() > 0) {
            figures.put("worst violation", Digits.of(result.constraintViolation(), 2) + " of a constraint's size");
        }
        if (result.reached()) {
            figures.put("optimality", Keywords.of(result.optimality()));
        }
        figures.put(
                "iterations",
                result.iterations() + " in " + Digits.of(seconds, 2) + " s"
                        + (result.route() == Route.DIRECT ? "" : ", by the " + Keywords.of(result.route()) + " route"));
        if (settings.starts() > 1 && result.reached()) {
            figures.put("local minima", minima(result.localMinima()));
        }
        figures.put(
                "solver",
                Keywords.of(settings.method()) + ", " + Keywords.of(settings.iteration()) + ", "
                        + settings.backend().orElseThrow() + ", "
                        + settings.integrator().orElseThrow());
        return figures;
    }

    private static List<List<Integer>> pattern(FeedbackLaw law) {
        return Stream.of(law.gainPattern())
                .map(read -> IntStream.of(read).boxed().toList())
                .toList();
    }

    private static String minima(List<LocalMinimum> minima) {
        return minima.stream()
                        .limit(MINIMA_SHOWN)
                        .map(each -> Digits.of(each.cost(), 7) + " (" + Digits.count(each.starts(), "start") + ")")
                        .collect(Collectors.joining(", "))
                + (minima.size() > MINIMA_SHOWN ? " and " + (minima.size() - MINIMA_SHOWN) + " more" : "");
    }

    private static Map<String, Object> fields(LocalMinimum minimum) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("cost", minimum.cost());
        fields.put("energy", minimum.energy());
        fields.put("starts", minimum.starts());
        return fields;
    }

    private static Map<String, Object> fields(Iterate iterate) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("endpointError", iterate.endpointError());
        fields.put("controlUpdate", iterate.controlUpdate());
        fields.put("energy", iterate.energy());
        return fields;
    }
}
