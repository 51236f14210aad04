package org.gramsteer.io.internal.problem;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gramsteer.Equations;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.LookupTable;
import org.gramsteer.internal.Spelling;
import org.gramsteer.internal.discovery.Providers;
import org.gramsteer.internal.formula.Scope;
import org.gramsteer.io.internal.table.Names;
import org.gramsteer.spi.ControlAffineSystem;
import org.gramsteer.spi.Option;
import org.gramsteer.spi.SystemProvider;

/** Reads the key {@code system}: equations, equations over nodes, the name of a system, or a name with options. */
final class SystemReader {
    static final String NAME = "name";
    static final String DEFINE = "define";
    private static final String SOLVE = "solve";

    /** The providers in this package read nothing but their options. */
    private static final String OWN_SYSTEMS = "org.gramsteer.systems.";

    private static final List<String> EQUATION_KEYS = List.of("inputs", "parameters", "equations");

    private static final List<String> OPTIONAL_KEYS = List.of(DEFINE, SOLVE, TableKeys.TABLES);

    private SystemReader() {}

    /** Reads the system, of whose options these may only be numbers. */
    static ControlAffineSystem read(YamlOption root, Set<String> changed) {
        YamlOption system = root.entry("system");
        if (system.node() instanceof YamlNode.Scalar) {
            return provider(system).create(new SystemOptions(system, Map.of()));
        }
        if (!system.entries().containsKey(NAME)) {
            return equations(root);
        }
        SystemProvider provider = provider(system.entry(NAME));
        List<String> keys = new ArrayList<>(List.of(NAME));
        keys.addAll(provider.options());
        Map<String, Option> options = new LinkedHashMap<>(system.entries(keys));
        options.remove(NAME);
        options.replaceAll((name, option) -> changed.contains(name) ? new NumericOption(option) : option);
        return provider.create(new SystemOptions(system, options));
    }

    /** Returns what the numbers of a problem file may use, and what they may not. */
    static Constants constants(YamlOption root, List<String> builtVariables) {
        YamlOption system = root.entry("system");
        return constants(root, builtVariables, isEquations(system) && !isOverNodes(system) ? tables(root) : Map.of());
    }

    private static Constants constants(
            YamlOption root, List<String> builtVariables, Map<String, Supplier<LookupTable>> tables) {
        YamlOption system = root.entry("system");
        Map<String, String> formulas = new LinkedHashMap<>();
        Set<String> variables = new HashSet<>(builtVariables);
        if (isEquations(system)) {
            formulas.putAll(isOverNodes(system) ? NodeEquationsReader.formulas(system) : texts(system, "parameters"));
            texts(system, DEFINE).forEach(formulas::putIfAbsent);
            variables.addAll(variables(system));
        }
        Set<String> unknowns = root.entriesUnder(UnknownKeys.UNKNOWNS).keySet();
        Set<String> byNode = isOverNodes(system) ? NodeEquationsReader.namesByNode(system) : Set.of();
        return new Constants(new Constants.FileNames(
                formulas, variables, tables, unknowns, PhaseKeys.replacedParameters(root), byNode));
    }

    static boolean isOverNodes(YamlOption system) {
        return isEquations(system) && system.entries().containsKey(NodeEquationsReader.MATRICES);
    }

    static boolean isEquations(YamlOption system) {
        return system.node() instanceof YamlNode.Mapping && !system.entries().containsKey(NAME);
    }

    /** The numbers of a table may use the constants, but no table. */
    private static Map<String, Supplier<LookupTable>> tables(YamlOption root) {
        return root.entry("system").entriesUnder(TableKeys.TABLES).isEmpty()
                ? Map.of()
                : TableKeys.readers(root.against(constants(root, List.of(), Map.of())));
    }

    static List<String> inputs(YamlOption system) {
        return system.entries().containsKey("inputs") ? names(system.entry("inputs")) : List.of();
    }

    /** Returns the names of the parameters of equations, or of the options of a named system. */
    static Collection<String> parameters(YamlOption system) {
        if (isEquations(system)) {
            return system.entriesUnder("parameters").keySet();
        }
        return provider(system.node() instanceof YamlNode.Scalar ? system : system.entry(NAME))
                .options();
    }

    private static SystemProvider provider(YamlOption name) {
        String text = name.text();
        try {
            SystemProvider provider = Providers.systems().choose(Optional.of(text));
            if (!provider.getClass().getName().startsWith(OWN_SYSTEMS)) {
                name.dependencies().addUntracked();
            }
            return provider;
        } catch (BadInputException e) {
            throw name.refuse(String.valueOf(e.getMessage()));
        }
    }

    private static ControlAffineSystem equations(YamlOption root) {
        YamlOption system = root.entry("system");
        requireEquationKeys(system);
        Map<String, Double> unknowns = newUnknowns(root);
        if (isOverNodes(system)) {
            refuseAny(system, List.of(SOLVE), "equations over nodes, which have 'matrices', cannot have this");
            return NodeEquationsReader.read(root, unknowns);
        }
        refuseAny(
                system,
                DelayKeys.KEYS,
                "this is for the edges of 'matrices'; in plain equations, write a delay as in x(t - 1)");
        refuseAny(system, NodeEquationsReader.KEYS, "this belongs to equations over nodes, which need 'matrices' too");
        Equations equations = Equations.inputs(inputs(system));
        texts(system, "parameters").forEach(equations::parameter);
        unknowns.forEach(equations::parameter);
        tables(root).forEach((name, table) -> equations.table(name, table.get()));
        texts(system, DEFINE).forEach(equations::define);
        if (!system.entriesUnder(SOLVE).isEmpty()) {
            equations.solve(solved(system), Relations.texts(system.entry(SOLVE).entry("equations")));
        }
        system.entry("equations").entries().forEach((name, rate) -> equations.state(name, rate.text()));
        return equations.build();
    }

    private static void requireEquationKeys(YamlOption system) {
        if (EQUATION_KEYS.stream().noneMatch(system.entries()::containsKey)) {
            String hint = system.entries().keySet().stream()
                    .map(key -> Spelling.suggestion(key, List.of(NAME, "equations")))
                    .filter(suggestion -> !suggestion.isEmpty())
                    .findFirst()
                    .orElse("");
            throw system.refuse("either 'name', or 'inputs' and 'equations', are needed" + hint);
        }
        system.entries(Stream.of(EQUATION_KEYS, OPTIONAL_KEYS, NodeEquationsReader.KEYS)
                .flatMap(List::stream)
                .toList());
    }

    private static void refuseAny(YamlOption system, List<String> keys, String reason) {
        system.entries().forEach((key, value) -> {
            if (keys.contains(key)) {
                throw value.refuse(reason);
            }
        });
    }

    /** Returns a first guess for each unknown that is no parameter yet. */
    private static Map<String, Double> newUnknowns(YamlOption root) {
        if (root.entriesUnder(UnknownKeys.UNKNOWNS).isEmpty()) {
            return Map.of();
        }
        YamlOption system = root.entry("system");
        Map<String, Double> guesses = UnknownKeys.guesses(root.against(constants(root, List.of())));
        guesses.keySet().removeAll(system.entriesUnder("parameters").keySet());
        Set<String> taken = new HashSet<>(variables(system));
        taken.addAll(List.of("t", Scope.FINAL_TIME));
        Stream.of(DEFINE, TableKeys.TABLES)
                .forEach(key -> taken.addAll(system.entriesUnder(key).keySet()));
        root.entriesUnder(UnknownKeys.UNKNOWNS).forEach((name, unknown) -> {
            if (guesses.containsKey(name) && taken.contains(name)) {
                throw unknown.refuse(
                        Names.quote(name) + " has a meaning already; an unknown is a parameter or a new name"
                                + (system.entriesUnder("equations").containsKey(name)
                                        ? ". To choose where a state starts, write 'free' under 'from'"
                                        : ""));
            }
        });
        return guesses;
    }

    /** Returns the states, the inputs and the solved names that a system of equations declares. */
    private static List<String> variables(YamlOption system) {
        List<String> names = new ArrayList<>(system.entriesUnder("equations").keySet());
        names.addAll(inputs(system));
        names.addAll(solved(system));
        return names;
    }

    private static List<String> solved(YamlOption system) {
        if (system.entriesUnder(SOLVE).isEmpty()) {
            return List.of();
        }
        system.entry(SOLVE).entries(List.of("for", "equations"));
        return names(system.entry(SOLVE).entry("for"));
    }

    /** Reads a list of names, or a single one. */
    private static List<String> names(YamlOption names) {
        if (names.node() instanceof YamlNode.Scalar) {
            return names.is("") ? List.of() : List.of(names.text());
        }
        return names.labels();
    }

    private static Map<String, String> texts(YamlOption system, String key) {
        Map<String, String> formulas = new LinkedHashMap<>();
        system.entriesUnder(key).forEach((name, value) -> formulas.put(name, value.text()));
        return formulas;
    }
}
