package org.gramsteer.io.internal.batch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gramsteer.api.Limits;
import org.gramsteer.api.Phase;
import org.gramsteer.api.Problem;

/** The traits of a problem's unknowns, steps and phases, and of its limits and references that are formulas. One that is not used has none. */
final class StatedTraits {
    private StatedTraits() {}

    static List<Trait> of(Problem shared) {
        List<Trait> traits = new ArrayList<>();
        new TreeMap<>(shared.unknowns()).forEach((name, range) -> traits.add(Trait.numbers("unknown " + name, range)));
        if (shared.steps() > 0) {
            traits.add(Trait.numbers("steps", shared.steps()));
        }
        traits.add(limits("formulas of the limits", shared.limitFormulas()));
        traits.add(Trait.formulas("formulas of the reference", shared.referenceFormulas()));
        for (int i = 0; i < shared.phases().size(); i++) {
            traits.addAll(of(shared.phases().get(i), " of phase " + (i + 1)));
        }
        traits.removeIf(Trait::isEmpty);
        return traits;
    }

    /** A phase's name changes no answer, and is left out. */
    private static List<Trait> of(Phase phase, String which) {
        return List.of(
                Trait.numbers("duration" + which, phase.minDuration(), phase.maxDuration()),
                Trait.formulas("parameters" + which, phase.parameters()),
                Trait.formulas("equations" + which, phase.equations()),
                limits("limits" + which, phase.limits()),
                Trait.formulas("running cost" + which, phase.runningCost().stream()),
                Trait.formulas("constraints" + which, phase.constraints().stream()),
                Trait.formulas("end conditions" + which, phase.endConditions().stream()),
                Trait.formulas("resets" + which, phase.resets()));
    }

    private static Trait limits(String name, Map<String, Limits> ranges) {
        Map<String, String> formulas = new HashMap<>();
        ranges.forEach((variable, range) -> formulas.put(variable, range.low() + ";" + range.high()));
        return Trait.formulas(name, formulas);
    }
}
