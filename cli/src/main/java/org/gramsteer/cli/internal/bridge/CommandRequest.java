package org.gramsteer.cli.internal.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.gramsteer.io.ProblemFile;
import org.gramsteer.io.internal.array.MemoryArray;
import org.gramsteer.io.internal.problem.ProblemReader;
import org.gramsteer.io.internal.problem.ReadTransfer;
import org.gramsteer.io.internal.problem.RecentTransfers;

/**
 * A request to run a command. It has the command's {@code arguments} and a {@code file}. If it names a block as {@code stated}, the JSON
 * in that stands for the content of the file. Such a statement has {@code keys}, in which every scalar is text, as in YAML; a number is
 * the index of one of its {@code arrays}, which in turn name their blocks.
 */
record CommandRequest(BridgeMessage message) {
    List<String> arguments() {
        return texts(message.list("arguments"));
    }

    ProblemFile problem() {
        return isStated() ? ProblemFile.of(file(), statedKeys()) : ProblemFile.read(file());
    }

    /** Returns the same as {@link #problem}, for editing. */
    ProblemReader reader() {
        return isStated() ? ProblemReader.of(file(), statedKeys()) : ProblemReader.of(file());
    }

    /** Returns the transfer of that problem, which is not read again if it is among the recent ones. */
    ReadTransfer transfer(RecentTransfers recent) {
        return isStated() ? recent.of(file(), message.blocks(), this::reader) : recent.of(file());
    }

    /** Returns the values that replace some of a prepared problem's. They are a statement of their own. */
    Map<String, Object> changes() {
        return message.fields().get("changes") instanceof Map<?, ?> changes ? keys(changes) : Map.of();
    }

    /** Returns the title of a report. */
    String title() {
        return String.valueOf(file().getFileName());
    }

    private Path file() {
        return Path.of(message.text("file"));
    }

    private boolean isStated() {
        return message.fields().containsKey("stated");
    }

    private Map<String, Object> statedKeys() {
        return keys(BridgeMessage.object(block(message.number("stated"))));
    }

    private Map<String, Object> keys(Map<?, ?> statement) {
        return withArrays((Map<?, ?>) Objects.requireNonNull(statement.get("keys")), (List<?>)
                Objects.requireNonNull(statement.get("arrays")));
    }

    private Map<String, Object> withArrays(Map<?, ?> keys, List<?> arrays) {
        Map<String, Object> tree = new LinkedHashMap<>();
        keys.forEach((key, value) -> tree.put((String) key, resolved(value, arrays)));
        return tree;
    }

    private Object resolved(Object value, List<?> arrays) {
        if (value instanceof Map<?, ?> map) {
            return withArrays(map, arrays);
        }
        if (value instanceof List<?> list) {
            return list.stream().map(item -> resolved(item, arrays)).toList();
        }
        return value instanceof Long index ? array((Map<?, ?>) arrays.get(index.intValue())) : value;
    }

    private Object array(Map<?, ?> array) {
        if (array.get("list") instanceof Long numbers) {
            return message.doubles(numbers.intValue());
        }
        MemoryArray numbers = array.get("text") instanceof Long table
                ? MemoryArray.text(new String(block(table), UTF_8))
                : array.get("sparse") instanceof Map<?, ?> members
                        ? sparse(members)
                        : MemoryArray.dense(block(Objects.requireNonNull(array.get("dense"))));
        return numbers.labelled(names(array, "rows"), names(array, "columns"));
    }

    private MemoryArray sparse(Map<?, ?> members) {
        Map<String, byte[]> blocks = new LinkedHashMap<>();
        members.forEach((name, index) -> blocks.put((String) name, block(index)));
        return MemoryArray.sparse(blocks);
    }

    private byte[] block(Object index) {
        return message.blocks().get(((Long) index).intValue());
    }

    private static List<String> names(Map<?, ?> array, String side) {
        return array.get(side) instanceof List<?> names ? texts(names) : List.of();
    }

    private static List<String> texts(List<?> items) {
        return items.stream().map(String.class::cast).toList();
    }
}
