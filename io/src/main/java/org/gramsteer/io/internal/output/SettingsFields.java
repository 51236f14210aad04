package org.gramsteer.io.internal.output;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gramsteer.api.Iteration;
import org.gramsteer.api.Pid;
import org.gramsteer.api.Settings;

/** The settings as fields of {@code result.json}, named after the command's options. */
public final class SettingsFields {
    private SettingsFields() {}

    /** Returns the fields in order, as values that {@link Json} takes. Picard's own appear only when it is chosen. */
    public static Map<String, Object> of(Settings settings) {
        Pid pid = settings.pid();
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("method", settings.method());
        fields.put("iteration", settings.iteration());
        fields.put("anchor", settings.anchor());
        fields.put("backend", settings.backend());
        fields.put("integrator", settings.integrator());
        fields.put("starts", settings.starts());
        fields.put("tolerance", settings.tolerance());
        fields.put("controlTolerance", settings.controlTolerance());
        fields.put("maxIterations", settings.maxIterations());
        fields.put("timeLimit", settings.timeLimit().map(limit -> limit.toSeconds() + limit.toNanosPart() / 1e9));
        fields.put("rtol", settings.relativeTolerance());
        fields.put("atol", settings.absoluteTolerance());
        fields.put("pid", List.of(pid.proportional(), pid.integral(), pid.derivative()));
        fields.put("guess", !settings.fullGuess().isEmpty());
        fields.put("warm", settings.warm());
        if (settings.iteration() == Iteration.PICARD) {
            fields.put("quadrature", settings.quadrature());
            fields.put("nodes", settings.nodes());
            fields.put("regularization", settings.regularization());
            fields.put("control", settings.controlEvaluation());
        }
        return fields;
    }
}
