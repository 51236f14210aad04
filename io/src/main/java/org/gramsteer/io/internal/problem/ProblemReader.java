package org.gramsteer.io.internal.problem;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gramsteer.api.BadInputException;
import org.gramsteer.api.Batch;
import org.gramsteer.api.ParameterSweep;
import org.gramsteer.api.Problem;
import org.gramsteer.api.internal.ProblemSources;
import org.gramsteer.io.internal.problem.YamlNode.Mapping;
import org.gramsteer.io.internal.problem.YamlNode.Sequence;
import org.gramsteer.io.internal.table.Names;
import org.gramsteer.spi.ControlAffineSystem;
import org.jspecify.annotations.Nullable;

/** Turns the keys of a problem file into a problem or a batch. It keeps only the YAML, and opens files on each call. */
public final class ProblemReader {
    public static final List<String> KEYS = List.of(
            "system",
            "from",
            "to",
            "time",
            "cost",
            "limits",
            "constraints",
            "end",
            "feedback",
            "states",
            UnknownKeys.UNKNOWNS,
            "steps",
            PhaseKeys.PHASES,
            VaryKeys.VARY);

    private final Path file;
    private final YamlNode document;

    /** Why this subject cannot be run, if one of the study's patterns has no file for it. */
    private final Optional<BadInputException> gap;

    private final Set<String> warnings;
    private final Dependencies dependencies;

    /** What the readers with other parameters share. This one uses it only if it has an original. */
    private final ArrayCache arrays;

    /** The reader of the file as it was written, and the parameters that have other values here. */
    private final @Nullable ProblemReader original;

    private final Set<String> changed;

    /** The names of the states and of the inputs, once a reader with other parameters has asked for them. */
    private @Nullable List<List<String>> shape;

    private ProblemReader(Path file, YamlNode document, Optional<BadInputException> gap) {
        this(file, document, gap, new CopyOnWriteArraySet<>());
    }

    private ProblemReader(Path file, YamlNode document, Optional<BadInputException> gap, Set<String> warnings) {
        this.gap = gap;
        this.file = file;
        this.document = document;
        this.warnings = warnings;
        dependencies = new Dependencies();
        arrays = new ArrayCache();
        original = null;
        changed = Set.of();
    }

    private ProblemReader(ProblemReader original, YamlNode document, Set<String> changed) {
        this.original = original;
        this.document = document;
        this.changed = changed;
        gap = original.gap;
        file = original.file;
        warnings = original.warnings;
        dependencies = original.dependencies;
        arrays = original.arrays;
    }

    public static ProblemReader of(Path file) {
        return checked(file, YamlReader.read(file));
    }

    public static ProblemReader of(Path file, Map<String, ?> keys) {
        return checked(file, MemoryTree.of(file, keys));
    }

    static ProblemReader checked(Path file, YamlNode document) {
        ProblemReader reader = new ProblemReader(file, document, Optional.empty());
        reader.root().entries(KEYS);
        reader.root().entry("system");
        return reader;
    }

    public Problem problem() {
        return problem(ProblemKeys::transfer);
    }

    public Problem problemToSimulate() {
        return problem(ProblemKeys::withEnds);
    }

    private Problem problem(BiFunction<ControlAffineSystem, YamlOption, Problem> keys) {
        forbid("states", "a table of states is for 'batch'; one transfer needs 'from' and 'to'");
        if (original == null) {
            forbid(VaryKeys.VARY, "this stands for many transfers, which only 'batch' runs; for one, leave it out");
        }
        return located(() -> {
            Stream.of("from", "time").forEach(root()::entry);
            ControlAffineSystem system = system();
            return asSourceOf(keys.apply(system, rootFor(system)));
        });
    }

    /** Returns a problem that this file states, and that knows where its parameters and its final time stand. */
    Problem asSourceOf(Problem problem) {
        var source = new WrittenParameters(this, document, problem);
        return source.isNeeded() ? ProblemSources.attach(problem, source) : problem;
    }

    public Batch batch() {
        for (String end : List.of("from", "to")) {
            forbid(end, "a batch of transitions takes 'states' in place of 'from' and 'to'; give one or the other");
        }
        forbid(
                VaryKeys.VARY,
                "this goes with one transfer, not with a table of 'states'; give 'from' and 'to' in its place");
        return located(() -> {
            Stream.of("states", "time").forEach(root()::entry);
            ControlAffineSystem system = system();
            YamlOption root = rootFor(system);
            Batch batch = Batch.of(ProblemKeys.shared(system, root));
            for (Map.Entry<String, double[]> state :
                    StateTable.read(root.entry("states"), system.states()).entrySet()) {
                batch = batch.state(state.getKey(), state.getValue());
            }
            return batch;
        });
    }

    /** Returns whether a batch of this file is one transfer in each combination, and not the transitions between states. */
    public boolean isSweep() {
        Set<String> keys = root().entries().keySet();
        return !keys.contains("states")
                && Stream.of("from", "to", VaryKeys.VARY).anyMatch(keys::contains);
    }

    /** Returns the combinations of {@code vary}. They keep their arrays apart from this reader's, which may be one of many subjects. */
    public ParameterSweep sweep() {
        forbid("states", "a sweep has one transfer for each combination, so it needs 'from' and 'to' in place of this");
        return located(() -> {
            if (gap.isPresent()) {
                throw gap.get();
            }
            var nominal = original == null ? new ProblemReader(file, document, gap, warnings) : this;
            ParameterSweep one =
                    ParameterSweep.of(values -> nominal.withParameters(values).problem());
            return VaryKeys.varied(one, root(), new ParameterChanges(file, root()));
        });
    }

    /** Returns a reader of this file as if it gave these values to its parameters. */
    public ProblemReader withParameters(Map<String, ?> values) {
        var changes = new ParameterChanges(file, root());
        Set<String> names = new LinkedHashSet<>(changed);
        values.keySet().forEach(name -> names.add(Names.tidy(name)));
        return new ProblemReader(original == null ? this : original, changes.applied(values), names);
    }

    /** Returns a reader of this file as if it had these values, from memory, under some of its keys. */
    ProblemReader withKeys(Map<String, ?> values) {
        Map<String, YamlNode> entries = new LinkedHashMap<>(((Mapping) document).entries());
        values.forEach((key, value) -> entries.put(key, MemoryTree.value(file, value)));
        return new ProblemReader(original == null ? this : original, new Mapping(document.line(), entries), changed);
    }

    /** Returns a reader for each subject, as if this file named that subject's files and slices. */
    public Map<String, ProblemReader> subjects() {
        Map<String, ProblemReader> subjects = new LinkedHashMap<>();
        new Subjects(source(), document)
                .expand()
                .forEach((name, subject) ->
                        subjects.put(name, new ProblemReader(file, subject.document(), subject.gap())));
        return subjects;
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    Dependencies dependencies() {
        return dependencies;
    }

    /** Adds the file, and the line to which the fault's keys lead. */
    public BadInputException locate(BadInputException fault) {
        if (fault.keys().isEmpty()) {
            return fault;
        }
        YamlNode node = document;
        for (String key : written(fault.keys())) {
            node = child(node, key);
        }
        String place =
                node.line() == MemoryTree.NO_LINE && node != document ? String.join(".", fault.keys()) + ": " : "";
        BadInputException located = YamlReader.refusal(file, node.line(), place + fault.getMessage());
        located.initCause(fault);
        return located;
    }

    /** A new unknown and a constant definition are read as parameters, but are written elsewhere. */
    private List<String> written(List<String> keys) {
        if (keys.size() != 3 || !keys.subList(0, 2).equals(List.of("system", "parameters"))) {
            return keys;
        }
        String name = keys.get(2);
        return Stream.of(keys, List.of(UnknownKeys.UNKNOWNS, name), List.of("system", "define", name))
                .filter(this::leadsToValue)
                .findFirst()
                .orElse(keys);
    }

    private boolean leadsToValue(List<String> keys) {
        YamlNode node = document;
        for (String key : keys) {
            node = node instanceof Mapping mapping ? mapping.entries().get(key) : null;
        }
        return node != null;
    }

    /** Returns the value of a key or of its node variable, or the item of a number from 1, or else the parent. */
    private static YamlNode child(YamlNode parent, String key) {
        if (parent instanceof Mapping mapping) {
            YamlNode variable = mapping.entries().getOrDefault(key.replaceFirst("\\[.*", ""), parent);
            return mapping.entries().getOrDefault(key, variable);
        }
        if (parent instanceof Sequence list && key.matches("[1-9]\\d{0,8}")) {
            int index = Integer.parseInt(key) - 1;
            return index < list.items().size() ? list.items().get(index) : parent;
        }
        return parent;
    }

    private ControlAffineSystem system() {
        if (gap.isPresent()) {
            throw gap.get();
        }
        new Subjects(source(), document).requireOne();
        ControlAffineSystem system = system(root());
        if (original != null && !changed.isEmpty() && !original.shape().equals(shapeOf(system))) {
            throw root().entry("system")
                    .refuse("these values of " + Names.list(List.copyOf(changed))
                            + " would change which states or inputs the system has");
        }
        return system;
    }

    private List<List<String>> shape() {
        if (shape == null) {
            shape = shapeOf(system(new YamlOption(source(arrays), document, "")));
        }
        return shape;
    }

    private static List<List<String>> shapeOf(ControlAffineSystem system) {
        return List.of(system.states(), system.inputs());
    }

    private ControlAffineSystem system(YamlOption root) {
        YamlOption system = root.entry("system");
        try {
            return SystemReader.read(root, changed);
        } catch (BadInputException e) {
            String reason = String.valueOf(e.getMessage());
            throw e.keys().isEmpty() && !reason.startsWith(file.toString()) ? system.refuse(reason) : e;
        }
    }

    private void forbid(String key, String reason) {
        YamlOption entry = root().entries().get(key);
        if (entry != null) {
            throw entry.refuse(reason);
        }
    }

    /** A scope grows as formulas are read into it, so each reading has its own. */
    private Source source() {
        return source(original == null ? new ArrayCache() : arrays);
    }

    private Source source(ArrayCache cache) {
        return new Source(file, Constants.none(), warnings::add, cache, dependencies);
    }

    YamlOption root() {
        return new YamlOption(source(), document, "");
    }

    YamlOption rootFor(ControlAffineSystem system) {
        List<String> variables = Stream.concat(system.states().stream(), system.inputs().stream())
                .toList();
        return root().against(SystemReader.constants(root(), variables).over(system));
    }

    /** Readers that share their arrays take turns. */
    <T> T located(Supplier<T> reader) {
        try {
            if (original == null) {
                return reader.get();
            }
            synchronized (arrays) {
                return reader.get();
            }
        } catch (BadInputException e) {
            throw locate(e);
        }
    }
}
