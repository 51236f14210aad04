package org.gramsteer.io.internal.problem;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.gramsteer.api.BadInputException;
import org.gramsteer.io.internal.output.WholeFile;
import org.gramsteer.io.internal.problem.YamlNode.Mapping;
import org.gramsteer.io.internal.problem.YamlNode.Scalar;
import org.gramsteer.io.internal.problem.YamlNode.Sequence;
import org.gramsteer.io.internal.table.GainColumns;

/** The files that an earlier solve or simulation has left in a folder. */
record ResultFolder(Path path) {
    static final String PIECES = "control-pieces";
    static final String TRAJECTORY = "trajectory";

    private static final String RESULT = "result.json";

    /** The other fields may have millions of numbers, and are skipped. */
    private static final Set<String> READ_FIELDS = Set.of("endTime", "unknowns", "phaseTimes", GainColumns.PATTERN);

    /** Returns whether the folder has what every solve and every simulation writes. */
    boolean isWhole() {
        return Files.isRegularFile(path.resolve(RESULT)) && has(PIECES);
    }

    boolean has(String table) {
        return Files.isRegularFile(table(table));
    }

    /** Returns a table's file, in whichever format the folder has. */
    Path table(String name) {
        Path text = path.resolve(name + ".csv");
        Path binary = path.resolve(name + ".npy");
        return !Files.isRegularFile(text) && Files.isRegularFile(binary) ? binary : text;
    }

    /** Returns those fields of {@code result.json} that say what was chosen. There are none without that file. */
    YamlOption fields() {
        return read(RESULT, READ_FIELDS::contains);
    }

    /** Returns the names of a binary table's columns, which are in {@code columns.json}, or else none. */
    List<String> columnNames(Path table) {
        String name = String.valueOf(table.getFileName());
        return Optional.ofNullable(read("columns.json", name::equals).entries().get(name))
                .map(names -> names.items().stream().map(YamlOption::text).toList())
                .orElse(List.of());
    }

    private YamlOption read(String name, Predicate<String> wanted) {
        Path file = path.resolve(name);
        YamlNode fields = Files.isRegularFile(file) ? parse(file, wanted) : new Mapping(1, Map.of());
        return new YamlOption(new Source(file, warning -> {}), fields, "");
    }

    private static YamlNode parse(Path file, Predicate<String> wanted) {
        try (JsonParser json = new JsonFactory().createParser(file.toFile())) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
                throw new BadInputException(file + ": this is no JSON object");
            }
            return object(json, wanted);
        } catch (JsonProcessingException e) {
            int line = e.getLocation() == null ? 0 : e.getLocation().getLineNr();
            throw YamlReader.refusal(file, line, "the file is damaged or cut short");
        } catch (IOException e) {
            throw new BadInputException(file + ": " + WholeFile.reason(e));
        }
    }

    private static Mapping object(JsonParser json, Predicate<String> wanted) throws IOException {
        int line = json.currentTokenLocation().getLineNr();
        Map<String, YamlNode> entries = new LinkedHashMap<>();
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String name = json.currentName();
            json.nextToken();
            if (wanted.test(name)) {
                entries.put(name, value(json));
            } else {
                json.skipChildren();
            }
        }
        return new Mapping(line, entries);
    }

    /** A null becomes an empty text, as a value that is left out of a problem file is. */
    private static YamlNode value(JsonParser json) throws IOException {
        int line = json.currentTokenLocation().getLineNr();
        if (json.isExpectedStartObjectToken()) {
            return object(json, any -> true);
        }
        if (!json.isExpectedStartArrayToken()) {
            return new Scalar(line, json.hasToken(JsonToken.VALUE_NULL) ? "" : json.getText());
        }
        List<YamlNode> items = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
            items.add(value(json));
        }
        return new Sequence(line, items);
    }
}
