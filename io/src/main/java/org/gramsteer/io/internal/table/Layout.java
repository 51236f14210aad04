package org.gramsteer.io.internal.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the body of a table: the rows of numbers between the titles, headers and notes.
 *
 * @param above the rows above the body, comments too
 * @param below the rows below it that are no comments
 * @param left the first column that is not empty
 * @param width the length of a row of the body
 */
record Layout(List<TextRow> above, List<TextRow> body, List<TextRow> below, int left, int width) {
    static Layout of(List<TextRow> all) {
        List<TextRow> rows = all.stream().filter(row -> !row.isComment()).toList();
        widenToHeader(rows);
        int width = commonLength(rows);
        ReadLimits.requireRoom((double) rows.size() * width * Double.BYTES, "the table");
        int left = rows.stream()
                .filter(row -> row.length() == width)
                .mapToInt(TextRow::indent)
                .min()
                .orElse(0);
        boolean labelled = 2 * numbers(rows, row -> row.isText(left)) > numbers(rows, row -> true);
        Predicate<TextRow> bare =
                row -> !row.isText(left) || (row.length() == width && row.numeric() == width - left - 1);
        Predicate<TextRow> data = row -> row.numeric() > 0 && (labelled ? !row.isEmpty(left) : bare.test(row));
        int first = afterDetails(rows, width, left);
        while (first < rows.size() - 1
                && !(data.test(rows.get(first)) && rows.get(first).length() == width)) {
            first++;
        }
        while (first > 0 && data.test(rows.get(first - 1)) && belongsTo(rows.get(first - 1), rows.get(first))) {
            first--;
        }
        first = withFaultyStart(rows, first, width, left);
        int end = rows.size();
        while (end > first + 1
                && !data.test(rows.get(end - 1))
                && rows.get(end - 1).length() != width
                && !isFaultyEnd(rows.get(end - 1), rows.get(end - 2), width)) {
            end--;
        }
        int line = rows.get(first).line();
        return new Layout(
                all.stream().filter(row -> row.line() < line).toList(),
                rows.subList(first, end),
                rows.subList(end, rows.size()),
                left,
                width);
    }

    /** Tells of the rows outside the body, other than comments and the headers on these lines. */
    List<String> leftOutBesides(List<Integer> headerLines) {
        return leftOut(Stream.concat(above.stream(), below.stream())
                .filter(row -> !row.isComment() && !headerLines.contains(row.line()))
                .toList());
    }

    /** Warns if the header on this line has a number, and so may be a row of data. */
    List<String> headerWithNumbers(int line) {
        return above.stream()
                .filter(row -> row.line() == line && !row.isComment() && row.numeric() > 0)
                .map(row -> "row " + line + ", " + row.quoted() + ", was taken for a header")
                .toList();
    }

    /** Returns the warning for rows that were not understood, if there are any. */
    static List<String> leftOut(List<TextRow> rows) {
        if (rows.isEmpty()) {
            return List.of();
        }
        // A row with numbers is the likeliest to have been meant.
        TextRow shown =
                rows.stream().filter(row -> row.numeric() > 0).findFirst().orElse(rows.get(0));
        return List.of("row " + shown.line() + ", " + shown.quoted() + ","
                + (rows.size() == 1
                        ? " was left out as a title or a note"
                        : " and " + (rows.size() - 1) + " more were left out as titles or notes")
                + "; to say so, start such a row with #");
    }

    /** Returns the rows above the body that could name its columns, each as long as the body is wide. */
    List<HeaderRow> headers(boolean blankSeparated) {
        List<HeaderRow> headers = new ArrayList<>();
        for (TextRow row : above) {
            List<String> names = new ArrayList<>(row.texts(0));
            if (row.isComment()) {
                names.set(0, names.get(0).substring(1).strip());
            }
            boolean adjacent = row.line() == body.get(0).line() - 1;
            if (adjacent
                    && !row.isComment()
                    && names.size() == width - 1
                    && (body.get(0).isText(0) || Names.count(column(0)))) {
                names.add(0, ""); // R leaves out the corner above its row names.
            }
            boolean prose = row.isComment() && (blankSeparated || width == 1 || !adjacent);
            if (!prose && names.size() == width && Collections.frequency(names, "") <= left + 1) {
                headers.add(new HeaderRow(row.line(), names));
            }
        }
        return headers;
    }

    /** Refuses a row just above the body that has too many cells for a title, but not enough or too many for a header. */
    void requireNoBrokenHeader() {
        if (!above.isEmpty()) {
            TextRow row = above.get(above.size() - 1);
            boolean near = row.length() > width || (row.length() == width - 1 && width > 3);
            if (near && !row.isComment() && row.line() == body.get(0).line() - 1) {
                throw new FileFault("the header in row " + row.line() + " has " + row.length()
                        + " names, but the rows below have " + width + " cells");
            }
        }
    }

    /** Says what was left out before or among these rows of the body, for a message about their number. */
    String remark(List<TextRow> rows) {
        TextRow first = rows.get(0);
        for (int i = 1; i < rows.size(); i++) {
            if (rows.get(i).line() != first.line() + i) {
                return " (row " + (first.line() + i) + " has no numbers)";
            }
        }
        if (rows.size() == body.size() && above.isEmpty()) {
            return first.ambiguity(left)
                    .filter(label -> holdsText(left))
                    .map(reason -> " (" + reason + ")")
                    .orElse("");
        }
        TextRow row = rows.size() < body.size() ? body.get(0) : above.get(above.size() - 1);
        String reason = IntStream.range(0, row.length())
                .boxed()
                .flatMap(column -> row.ambiguity(column).stream())
                .findFirst()
                .orElse("row " + row.line() + ", " + row.quoted() + ", was taken for a header or title");
        return " (" + reason + ")";
    }

    List<String> column(int column) {
        return body.stream().map(row -> row.text(column)).toList();
    }

    /** Returns whether a column holds names: the first if most of it is text, any other if none of it is a number. */
    boolean holdsText(int column) {
        int texts = 0;
        int numbers = 0;
        for (TextRow row : body) {
            texts += row.isText(column) ? 1 : 0;
            numbers += row.isNumeric(column) && !row.isEmpty(column) ? 1 : 0;
        }
        return column == left ? texts > numbers : numbers == 0 && texts > 1;
    }

    boolean holdsANumber(int column) {
        return body.stream().anyMatch(row -> row.isFinite(column));
    }

    record HeaderRow(int line, List<String> names) {}

    /** Empty cells at the end of the rows belong to the table as far as its header names them. */
    private static void widenToHeader(List<TextRow> rows) {
        for (int i = 0; i < rows.size() - 1; i++) {
            TextRow header = rows.get(i);
            TextRow next = rows.get(i + 1);
            if (header.numeric() == 0 && next.numeric() > 0 && next.line() == header.line() + 1) {
                rows.subList(i + 1, rows.size()).stream()
                        .filter(row -> row.numeric() > 0)
                        .forEach(row -> row.widenTo(header.length()));
                return;
            }
        }
    }

    /** Returns the length of the rows that hold the most numbers. */
    private static int commonLength(List<TextRow> rows) {
        Map<Integer, Long> numbers = new TreeMap<>();
        rows.forEach(row -> numbers.merge(row.length(), (long) row.numeric(), Long::sum));
        int common = 0;
        long most = 1;
        for (Map.Entry<Integer, Long> length : numbers.entrySet()) {
            if (length.getValue() >= most) {
                common = length.getKey();
                most = length.getValue();
            }
        }
        if (common == 0) {
            throw new FileFault(
                    rows.isEmpty()
                            ? "the file is empty"
                            : "there are no numbers; row "
                                    + rows.get(rows.size() - 1).line() + " is "
                                    + rows.get(rows.size() - 1).quoted());
        }
        return common;
    }

    private static long numbers(List<TextRow> rows, Predicate<TextRow> which) {
        return rows.stream().filter(which).mapToLong(TextRow::numeric).sum();
    }

    /** Skips details such as "subject, 12", which a header sets apart from the table. */
    private static int afterDetails(List<TextRow> rows, int width, int left) {
        for (int i = 1; i < rows.size() - 1 && rows.get(i - 1).isText(left); i++) {
            TextRow row = rows.get(i);
            boolean apart = row.line() > rows.get(i - 1).line() + 1 || (row.length() > 1 && 2 * i < rows.size());
            if (row.numeric() == 0
                    && row.length() >= width - 1
                    && apart
                    && rows.get(i - 1).numeric() > 0) {
                return i;
            }
        }
        return 0;
    }

    /**
     * Moves the body's start up over rows that are data with a fault in their first cell, as a time of "start" or "0 s" is.
     * They have no other text above its numbers. Only below a header may they have gaps, since a title has those too.
     */
    private static int withFaultyStart(List<TextRow> rows, int first, int width, int left) {
        TextRow model = rows.get(first);
        int start = first;
        int complete = first;
        while (start > 0
                && rows.get(start - 1).line() == rows.get(start).line() - 1
                && rows.get(start - 1).numeric() > 0
                && !model.isText(left)
                && rows.get(start - 1).hasCell(width - 1)
                && rows.get(start - 1).length() <= width) {
            TextRow row = rows.get(start - 1);
            int[] gaps = IntStream.range(left + 1, width)
                    .filter(c -> model.isNumeric(c) && !row.isNumeric(c))
                    .toArray();
            if (IntStream.of(gaps).anyMatch(row::isText)) {
                break;
            }
            complete -= gaps.length == 0 && complete == start ? 1 : 0;
            start--;
        }
        boolean belowHeader = start > 0
                && rows.get(start - 1).numeric() == 0
                && rows.get(start - 1).length() >= width;
        return belowHeader ? start : complete;
    }

    /** The same at the end: a row with a number and all of its cells, which no empty line sets apart as a note. */
    private static boolean isFaultyEnd(TextRow row, TextRow before, int width) {
        return row.numeric() > 0 && row.hasCell(width - 1) && row.length() < width && row.line() == before.line() + 1;
    }

    /** A row of the wrong length just above the body is a faulty part of it, unless it numbers the columns. */
    private static boolean belongsTo(TextRow row, TextRow next) {
        boolean numbering = row.length() == next.length() - 1
                && Names.count(row.texts(0))
                && (next.isText(0) || (row.length() > 1 && next.text(0).equals(row.text(0))));
        return row.line() == next.line() - 1 && !numbering;
    }
}
