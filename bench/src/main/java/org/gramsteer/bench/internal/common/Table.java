package org.gramsteer.bench.internal.common;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.gramsteer.io.internal.output.Csv;

/** Rows under a header. A cell is a {@code Double}, or anything else as its text. */
public final class Table {
    private final List<List<Object>> rows = new ArrayList<>();

    public Table(String... header) {
        rows.add(List.of((Object[]) header));
    }

    public Table row(Object... cells) {
        if (cells.length != rows.get(0).size()) {
            throw new IllegalArgumentException(List.of(cells) + " does not fit the header " + rows.get(0));
        }
        rows.add(List.of(cells));
        return this;
    }

    /** Writes it as CSV, with numbers that read back exactly and an empty cell for one that has no value. */
    void write(Path file) throws IOException {
        Csv.write(file, List.of(), csv -> {
            for (List<Object> row : rows) {
                for (Object cell : row) {
                    if (cell instanceof Double number) {
                        csv.numbersOrEmpty(number);
                    } else {
                        csv.text(cell.toString());
                    }
                }
                csv.endRow();
            }
        });
    }

    /** Returns it as Markdown whose columns line up, for a terminal or a page. */
    public String markdown() {
        List<List<Object>> lines = new ArrayList<>(rows);
        int[] widths = new int[rows.get(0).size()];
        lines.add(1, Collections.nCopies(widths.length, "---"));
        for (List<Object> line : lines) {
            for (int i = 0; i < widths.length; i++) {
                widths[i] = Math.max(widths[i], line.get(i).toString().length());
            }
        }
        var text = new StringBuilder();
        for (List<Object> line : lines) {
            for (int i = 0; i < widths.length; i++) {
                text.append(("| %-" + widths[i] + "s ").formatted(line.get(i)));
            }
            text.append("|\n");
        }
        return text.toString();
    }
}
