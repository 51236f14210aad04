package org.gramsteer.io.internal.problem;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.gramsteer.io.internal.problem.YamlNode.Scalar;
import org.gramsteer.io.internal.problem.YamlNode.Sequence;
import org.gramsteer.io.internal.table.Names;
import org.jspecify.annotations.Nullable;

/** Says what is written for each component of a vector, which may be a file, one value for all, a list or a map. */
final class VectorComponents {
    private static final String OTHERS = "others";

    private VectorComponents() {}

    /** Returns a value for each name. A map may leave some to a default. */
    static List<YamlOption> of(YamlOption vector, List<String> names, @Nullable String byDefault) {
        if (vector.namesFile()) {
            return Arrays.stream(vector.file().vector(names))
                    .mapToObj(vector::constant)
                    .toList();
        }
        List<YamlOption> written = written(vector, names, byDefault);
        return !vector.constants().hasNodes()
                ? written
                : IntStream.range(0, names.size())
                        .mapToObj(i -> written.get(i).at(names.get(i)))
                        .toList();
    }

    private static List<YamlOption> written(YamlOption vector, List<String> names, @Nullable String byDefault) {
        if (vector.node() instanceof Scalar) {
            return Collections.nCopies(names.size(), vector);
        }
        if (vector.node() instanceof Sequence sequence) {
            if (sequence.items().size() != names.size()) {
                throw vector.refuse("there are " + sequence.items().size() + " components, but " + names.size()
                        + " are needed: " + Names.list(names));
            }
            return vector.items();
        }
        return ofMap(vector, names, byDefault);
    }

    /** A component takes the value of its own name, or else that of its {@link NodeVariable}, of the key {@code others}, or a default. */
    static List<YamlOption> ofMap(YamlOption map, List<String> names, @Nullable String byDefault) {
        if (onlyCounts(List.copyOf(map.entries().keySet()), names)) {
            return List.copyOf(map.entries().values());
        }
        Map<String, NodeVariable> variables = NodeVariable.among(names);
        Collection<String> known = new LinkedHashSet<>(names);
        variables.keySet().removeIf(known::contains);
        known.addAll(variables.keySet());
        boolean othersIsFree = known.add(OTHERS);
        Map<String, YamlOption> given = new HashMap<>(map.entries(known));
        YamlOption rest = othersIsFree ? given.get(OTHERS) : null;
        String inherited = rest != null && rest.node() instanceof Scalar others ? others.text() : byDefault;
        variables.forEach((name, variable) -> {
            YamlOption value = given.get(name);
            List<YamlOption> nodes = value == null ? List.of() : of(value, variable.labels(), inherited);
            for (int i = 0; i < nodes.size(); i++) {
                given.putIfAbsent(variable.names().get(i), nodes.get(i));
            }
        });
        List<String> missing =
                names.stream().filter(name -> !given.containsKey(name)).toList();
        if (rest == null && byDefault == null && !missing.isEmpty()) {
            throw map.refuse(
                    "there is no value for " + Names.list(missing) + "; give each, or add one like 'others: 0'");
        }
        YamlOption others = rest != null ? rest : map.scalar("" + byDefault);
        return names.stream().map(name -> given.getOrDefault(name, others)).toList();
    }

    /** As in a file, the numbers of all the rows in turn are no labels, unless they are among the names. */
    private static boolean onlyCounts(List<String> keys, List<String> names) {
        return keys.size() == names.size()
                && Names.areRowNumbers(keys)
                && names.stream().noneMatch(Set.copyOf(keys)::contains);
    }
}
