package org.gramsteer.io.internal.result;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramsteer.api.Problem;
import org.gramsteer.api.Result;
import org.gramsteer.api.SimulationResult;
import org.gramsteer.api.SimulationResult.WorstViolation;
import org.gramsteer.io.internal.output.Csv;
import org.gramsteer.io.internal.output.Digits;
import org.gramsteer.io.internal.output.Json;
import org.gramsteer.io.internal.output.Version;
import org.gramsteer.io.internal.report.SimulationReport;
import org.gramsteer.io.internal.report.SolveReport;

/** A simulation as programs and people read it. */
public final class ReportedSimulation implements ReportedAnalysis {
    public static final String COMMAND = "simulate";

    private final Result curves;
    private final Optional<WorstViolation> worst;
    private final boolean closedLoop;
    private final List<String> warnings;

    /** Takes all warnings of the run. */
    public ReportedSimulation(SimulationResult simulation, boolean closedLoop, double seconds, List<String> warnings) {
        curves = new SimulationAsResult(simulation, simulation.control(), seconds);
        worst = simulation.worstViolation();
        this.closedLoop = closedLoop;
        this.warnings = warnings;
    }

    /** Returns the curves in the form that a solve has them. */
    public Result curves() {
        return curves;
    }

    @Override
    public String json() {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("formatVersion", Version.FORMAT);
        fields.put("command", COMMAND);
        fields.put("status", curves.message().isEmpty() ? "completed" : "stopped");
        curves.message().ifPresent(message -> fields.put("message", message));
        fields.put("warnings", warnings);
        fields.put("closedLoop", closedLoop);
        fields.put("endTime", curves.endTime());
        if (!curves.unknowns().isEmpty()) {
            fields.put("unknowns", curves.unknowns());
        }
        if (!curves.phaseTimes().isEmpty()) {
            fields.put("phaseTimes", curves.phaseTimes());
        }
        fields.put("cost", curves.cost());
        fields.put("energy", curves.energy());
        fields.put("controlNorm", curves.controlNorm());
        fields.put("endpointError", curves.endpointError());
        fields.put("constraintViolation", curves.constraintViolation());
        fields.put("worstViolation", worst.map(ReportedSimulation::fields));
        fields.put("seconds", curves.seconds());
        fields.put("backend", curves.settings().backend());
        fields.put("integrator", curves.settings().integrator());
        fields.put("version", Version.current());
        Map<String, Double> byColumn = new LinkedHashMap<>();
        curves.inputEnergy().forEach((input, energy) -> byColumn.put(Csv.label(input), energy));
        fields.put("inputEnergy", byColumn);
        return Json.text(fields);
    }

    private static Map<String, Object> fields(WorstViolation broken) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("relation", broken.relation());
        fields.put("time", broken.time());
        fields.put("amount", broken.amount());
        return fields;
    }

    @Override
    public Map<String, String> figures() {
        Problem problem = curves.problem();
        Map<String, String> figures = new LinkedHashMap<>();
        figures.put("end time", Digits.of(curves.endTime(), 10));
        figures.put("energy", Digits.of(curves.energy(), 10) + (closedLoop ? ", in closed loop" : ""));
        figures.putAll(ChosenValues.figures(curves));
        if (curves.message().isEmpty()) {
            figures.put("cost", Digits.of(curves.cost(), 10));
            if (SolveReport.enforcesATarget(problem)) {
                figures.put("end-point error", Digits.of(curves.endpointError(), 2));
            }
            figures.put(
                    "worst violation", worst.map(ReportedSimulation::describe).orElse("none"));
        }
        return figures;
    }

    private static String describe(WorstViolation broken) {
        return broken.relation()
                + (Double.isFinite(broken.amount()) ? " by " + Digits.of(broken.amount(), 3) : " has no value")
                + " at t = " + Digits.of(broken.time(), 6);
    }

    @Override
    public void write(Path folder, TableOptions options, String title) throws IOException {
        ReportedAnalysis.prepare(folder, COMMAND);
        String report = SimulationReport.html(title, curves, worst.isPresent(), figures(), warnings);
        SolveFolder.write(curves, folder, options, report, json());
    }
}
