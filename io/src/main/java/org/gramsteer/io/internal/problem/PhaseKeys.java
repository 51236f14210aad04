package org.gramsteer.io.internal.problem;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Limits;
import org.gramsteer.api.Phase;
import org.gramsteer.io.internal.problem.YamlNode.Mapping;
import org.gramsteer.io.internal.problem.YamlNode.Sequence;
import org.gramsteer.spi.ControlAffineSystem;

/** Reads the key {@code phases}. */
final class PhaseKeys {
    static final String PHASES = "phases";

    private static final List<String> KEYS =
            List.of("name", "duration", "parameters", "equations", "limits", "cost", "constraints", "end", "reset");

    /** Sets one formula of a phase by name. */
    private interface FormulaSetter {
        Phase set(Phase phase, String name, String formula);
    }

    private PhaseKeys() {}

    static List<Phase> read(ControlAffineSystem system, YamlOption root) {
        return items(root).stream().map(phase -> phase(system, phase)).toList();
    }

    /** Returns the parameters that any phase replaces. */
    static Set<String> replacedParameters(YamlOption root) {
        Set<String> names = new LinkedHashSet<>();
        items(root)
                .forEach(phase -> names.addAll(phase.entriesUnder("parameters").keySet()));
        return names;
    }

    private static List<YamlOption> items(YamlOption root) {
        YamlOption phases = root.entries().get(PHASES);
        if (phases == null || phases.is("")) {
            return List.of();
        }
        if (!(phases.node() instanceof Sequence)) {
            throw phases.refuse("phases are a list, each as in '- {name: coast, duration: 2}'");
        }
        return phases.items();
    }

    private static Phase phase(ControlAffineSystem system, YamlOption keys) {
        YamlOption name = keys.entries(KEYS).get("name");
        Phase phase = Phase.named(name == null || name.is("") ? "" : name.text());
        for (Map.Entry<String, YamlOption> entry : keys.entries().entrySet()) {
            YamlOption value = entry.getValue();
            phase = value.is("") ? phase : with(phase, system, entry.getKey(), value);
        }
        return phase;
    }

    private static Phase with(Phase phase, ControlAffineSystem system, String key, YamlOption value) {
        return switch (key) {
            case "duration" -> withDuration(phase, value);
            case "parameters" -> withFormulas(phase, value.entries(), Phase::withParameter);
            case "equations" -> withFormulas(phase, value.entries(system.states()), Phase::withEquation);
            case "reset" -> withFormulas(phase, value.entries(system.states()), Phase::withReset);
            case "limits" -> withLimits(phase, LimitKeys.formulas(system, value));
            case "cost" -> withCost(phase, value);
            case "constraints" ->
                Relations.added(phase, value, (p, relation) -> placed(value, () -> p.withConstraint(relation)));
            case "end" ->
                Relations.added(phase, value, (p, relation) -> placed(value, () -> p.withEndCondition(relation)));
            default -> phase;
        };
    }

    private static Phase withDuration(Phase phase, YamlOption duration) {
        if (duration.node() instanceof Sequence) {
            throw duration.refuse("a duration is a number, or a range as in {min: 1, max: 2}");
        }
        if (!(duration.node() instanceof Mapping) || duration.namesFile()) {
            return duration.isFree() ? phase : withDuration(phase, duration, duration.number(), duration.number());
        }
        Map<String, YamlOption> range = duration.entries(List.of("min", "max"));
        double least = range.containsKey("min") ? duration.entry("min").number() : phase.minDuration();
        double most = range.containsKey("max") ? duration.entry("max").numberOrInfinity() : phase.maxDuration();
        return withDuration(phase, duration, least, most);
    }

    private static Phase withDuration(Phase phase, YamlOption duration, double least, double most) {
        return placed(duration, () -> phase.withDuration(least, most));
    }

    private static Phase withFormulas(Phase phase, Map<String, YamlOption> formulas, FormulaSetter setter) {
        Phase changed = phase;
        for (Map.Entry<String, YamlOption> formula : formulas.entrySet()) {
            changed = setter.set(changed, formula.getKey(), formula.getValue().text());
        }
        return changed;
    }

    private static Phase withLimits(Phase phase, Map<String, Limits> ranges) {
        Phase limited = phase;
        for (Map.Entry<String, Limits> range : ranges.entrySet()) {
            limited = limited.withLimits(range.getKey(), range.getValue());
        }
        return limited;
    }

    private static Phase withCost(Phase phase, YamlOption cost) {
        cost.entries().forEach((key, term) -> {
            if (!key.equals("running")) {
                throw term.refuse("a phase's cost has only 'running'; the other terms belong to the whole problem");
            }
        });
        return cost.entries().isEmpty()
                ? phase
                : phase.withRunningCost(cost.entry("running").text());
    }

    /** A phase does not know its own number, so its refusals get their place here. */
    private static Phase placed(YamlOption value, Supplier<Phase> step) {
        try {
            return step.get();
        } catch (BadInputException e) {
            throw value.refuse(String.valueOf(e.getMessage()));
        }
    }
}
