package org.gramsteer.io.internal.result;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gramsteer.api.Sensitivities;
import org.gramsteer.io.internal.output.Csv;
import org.gramsteer.io.internal.output.Json;
import org.gramsteer.io.internal.output.Version;
import org.gramsteer.io.internal.output.WholeFile;
import org.gramsteer.io.internal.output.WholeFolder;
import org.gramsteer.spi.SparseMatrix;

/** Writes {@code sensitivities.json}, and for each matrix W the list of edges {@code sensitivity-W.csv}. */
public final class SensitivityFiles {
    private static final String SUMMARY = "sensitivities.json";
    private static final String EDGES = "sensitivity-";

    private SensitivityFiles() {}

    /** Returns the text of {@code sensitivities.json}. */
    public static String json(Sensitivities found) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("formatVersion", Version.FORMAT);
        fields.put("from", list(found.start()));
        fields.put("to", list(found.target()));
        fields.put("time", found.time());
        fields.put("parameters", numbersOrLists(found.parameters()));
        fields.put("drive", numbersOrLists(found.drive()));
        fields.put("multipliers", found.multipliers());
        return Json.text(fields);
    }

    static void write(Sensitivities found, Path folder) throws IOException {
        for (Map.Entry<String, SparseMatrix> matrix : found.matrices().entrySet()) {
            String name = matrix.getKey();
            writeEdges(folder.resolve(EDGES + name + ".csv"), matrix.getValue(), found.edges(name), found.nodes());
        }
        WholeFile.write(folder.resolve(SUMMARY), json(found));
    }

    /** Returns those of an earlier solve, if it had any. */
    static List<Path> in(Path folder) throws IOException {
        return Files.exists(folder.resolve(SUMMARY))
                ? WholeFolder.list(folder, "{" + SUMMARY + "," + EDGES + "*.csv}")
                : List.of();
    }

    /** The target receives, as in a list of edges that is read: it is the entry's row. */
    private static void writeEdges(Path file, SparseMatrix matrix, double[] derivatives, List<String> nodes)
            throws IOException {
        List<String> targets = labels(matrix.rows(), nodes);
        List<String> sources = labels(matrix.columns(), nodes);
        Csv.write(file, nodes, csv -> {
            csv.texts(List.of("source", "target", "sensitivity")).endRow();
            for (int row = 0; row < matrix.rows(); row++) {
                WholeFile.stopIfInterrupted();
                for (int entry = matrix.rowStart(row); entry < matrix.rowStart(row + 1); entry++) {
                    csv.text(sources.get(matrix.column(entry)))
                            .text(targets.get(row))
                            .numbersOrEmpty(derivatives[entry])
                            .endRow();
                }
            }
        });
    }

    private static List<String> labels(int count, List<String> nodes) {
        return count == nodes.size()
                ? nodes
                : IntStream.rangeClosed(1, count).mapToObj(Integer::toString).toList();
    }

    private static Map<String, Object> numbersOrLists(Map<String, double[]> byName) {
        Map<String, Object> fields = new LinkedHashMap<>();
        byName.forEach((name, values) -> fields.put(name, values.length == 1 ? (Object) values[0] : list(values)));
        return fields;
    }

    private static List<Double> list(double[] values) {
        return Arrays.stream(values).boxed().toList();
    }
}
