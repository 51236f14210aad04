package org.gramsteer.io.internal.problem;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.gramsteer.api.Problem;
import org.gramsteer.api.internal.ProblemSource;
import org.gramsteer.internal.formula.Parameters;
import org.gramsteer.internal.formula.Scope;
import org.gramsteer.io.internal.problem.YamlNode.Mapping;
import org.gramsteer.io.internal.problem.YamlNode.Scalar;
import org.gramsteer.io.internal.problem.YamlNode.Sequence;

/** The parameters of a file's equations, and the problem that it has for other values of them or of its final time. */
final class WrittenParameters implements ProblemSource {
    /** The keys whose formulas reach the solver as text. Under any other, a formula may have been turned into a number. */
    private static final Set<List<String>> FORMULAS = Set.of(
            List.of("system", "parameters"),
            List.of("system", "define"),
            List.of("system", "equations"),
            List.of("system", "solve"),
            List.of("cost", "running"),
            List.of("cost", "final"),
            List.of("", "constraints"),
            List.of("", "end"));

    private final ProblemReader reader;
    private final YamlNode document;
    private final Problem problem;
    private final boolean hasEquations;

    WrittenParameters(ProblemReader reader, YamlNode document, Problem problem) {
        this.problem = problem;
        hasEquations = SystemReader.isEquations(reader.root().entry("system"));
        this.reader = reader;
        this.document = document;
    }

    /** The options of a named system stand in no number, but the final time may. */
    boolean isNeeded() {
        return hasEquations || !parametersInNumbers().isEmpty();
    }

    @Override
    public Set<String> parameters() {
        if (hasEquations) {
            return Set.copyOf(ofSystem("parameters").keySet());
        }
        return problem.system()
                .capability(Parameters.class)
                .map(Parameters::parameterNames)
                .orElse(Set.of());
    }

    /** A name that only looks like a use, as in a file's name, costs two readings, and changes no derivative. */
    @Override
    public Set<String> parametersInNumbers() {
        Set<String> used = namesIn(document, text -> true);
        used.removeIf(name ->
                !isFinalTime(name) && !(hasEquations && ofSystem("parameters").get(name) instanceof Scalar));
        YamlOption root = reader.root();
        if (SystemReader.isOverNodes(root.entry("system"))) {
            Set<String> byNode = NodeEquationsReader.namesByNode(root.entry("system"));
            used.removeAll(byNode);
            byNode.removeIf(name -> !ofSystem("parameters").containsKey(name)
                    && !ofSystem(NodeEquationsReader.MATRICES).containsKey(name));
            // These lose their derivatives, so a file's name must not count.
            byNode.retainAll(namesIn(
                    root.without("system").node(), text -> !root.scalar(text).namesFile()));
            used.addAll(byNode);
        }
        return used;
    }

    /** Returns the names in those texts that may have become numbers and that a test accepts, and all that these use in turn. */
    private Set<String> namesIn(YamlNode keys, Predicate<String> counts) {
        Deque<String> pending = new ArrayDeque<>();
        Consumer<String> sink = text -> {
            if (counts.test(text)) {
                FormulaUses uses = FormulaUses.of(text);
                pending.addAll(uses.values());
                pending.addAll(uses.calls().keySet());
            }
        };
        forEachText(keys, "", path -> !FORMULAS.contains(path), sink);
        Set<String> used = new HashSet<>();
        while (!pending.isEmpty()) {
            String name = pending.remove();
            YamlNode formula =
                    ofSystem("parameters").getOrDefault(name, ofSystem("define").get(name));
            if (used.add(name) && formula != null) {
                forEachText(formula, name, path -> true, sink);
            }
        }
        return used;
    }

    @Override
    public Problem read(String parameter, double value) {
        ProblemReader changed = isFinalTime(parameter)
                ? reader.withKeys(Map.of("time", List.of(problem.startTime(), value)))
                : reader.withParameters(Map.of(parameter, value));
        return changed.problem();
    }

    private boolean isFinalTime(String name) {
        return name.equals(Scope.FINAL_TIME)
                && problem.earliestEndTime() == problem.endTime()
                && !ofSystem("parameters").containsKey(name)
                && !ofSystem("define").containsKey(name);
    }

    private Map<String, YamlNode> ofSystem(String key) {
        return entries(entries(entries(document).getOrDefault("system", document))
                .getOrDefault(key, new Sequence(0, List.of())));
    }

    private static Map<String, YamlNode> entries(YamlNode node) {
        return node instanceof Mapping mapping ? mapping.entries() : Map.of();
    }

    /** Passes on all texts under a node, entering a key if the test accepts it with that of its parent. */
    private static void forEachText(YamlNode node, String key, Predicate<List<String>> enters, Consumer<String> sink) {
        if (node instanceof Scalar scalar) {
            sink.accept(scalar.text());
        } else if (node instanceof Sequence list) {
            list.items().forEach(item -> forEachText(item, key, enters, sink));
        } else {
            entries(node).forEach((name, value) -> {
                boolean picksFromFile =
                        name.equals(YamlOption.VARIABLE) && entries(node).containsKey(YamlOption.FILE);
                if (enters.test(List.of(key, name)) && !picksFromFile) {
                    forEachText(value, name, enters, sink);
                }
            });
        }
    }
}
