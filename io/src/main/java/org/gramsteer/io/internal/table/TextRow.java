package org.gramsteer.io.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A row of a text table, without its trailing empty cells. A number is kept as a number alone, to spare memory. */
final class TextRow {
    private static final int BYTES_PER_OBJECT = 64;
    private static final int BYTES_PER_CELL = 12;

    private final int line;
    private final int cells;
    private final double[] numbers;
    private final @Nullable String[] texts;
    private int length;
    private boolean emptyIsNumeric;
    private boolean noComment;
    private int numeric;
    private long bytes;

    TextRow(int line, List<String> cells, Notation notation) {
        this(line, cells, column -> notation);
    }

    TextRow(int line, List<String> cells, IntFunction<Notation> notations) {
        length = cells.size();
        while (length > 0 && cells.get(length - 1).isEmpty()) {
            length--;
        }
        this.line = line;
        this.cells = cells.size();
        numbers = new double[length];
        texts = new String[length];
        bytes = BYTES_PER_OBJECT + (long) BYTES_PER_CELL * length;
        for (int c = 0; c < length; c++) {
            numbers[c] = notations.apply(c).parse(cells.get(c));
            if (!Double.isFinite(numbers[c]) || c == 0) {
                texts[c] = cells.get(c);
                bytes += BYTES_PER_OBJECT + cells.get(c).length();
            }
            numeric += isNumeric(c) ? 1 : 0;
        }
    }

    /** Takes trailing empty cells back, up to this length, if the row has that many. */
    void widenTo(int wanted) {
        length = cells >= wanted ? Math.max(length, wanted) : length;
    }

    /** Counts all empty cells as missing numbers, unless the row is a header: text beyond its first cell, and no number. */
    void countEmptyAsMissing() {
        if (!isComment() && (numeric > 0 || length == 0 || (length == 1 && cells > 1))) {
            length = cells;
            numeric += (int) IntStream.range(0, length).filter(this::isEmpty).count();
            emptyIsNumeric = true;
        }
    }

    /** Takes a # or a % at its start for part of a name. */
    void countAsNoComment() {
        noComment = true;
    }

    int line() {
        return line;
    }

    int length() {
        return length;
    }

    /** Returns about how much memory it takes. */
    long bytes() {
        return bytes;
    }

    /** Counts the cells that are {@linkplain #isNumeric numeric}. */
    int numeric() {
        return numeric;
    }

    /** Returns whether a cell holds a number, or a mark for a missing one. */
    boolean isNumeric(int column) {
        if (isEmpty(column)) {
            return emptyIsNumeric && column < length;
        }
        return !Double.isNaN(numbers[column]) || Notation.isPlaceholder(text(column));
    }

    /** Returns whether a cell is written, if only as an empty one. */
    boolean hasCell(int column) {
        return column < cells;
    }

    boolean isFinite(int column) {
        return column < numbers.length && Double.isFinite(numbers[column]);
    }

    /** Returns whether a cell is there, but is empty or says that its number is missing. */
    boolean isMissing(int column) {
        return hasCell(column) && !isFinite(column) && Notation.isMissing(text(column));
    }

    boolean isEmpty(int column) {
        return column >= numbers.length || "".equals(texts[column]);
    }

    /** Counts the empty cells that it starts with, other than missing numbers. */
    int indent() {
        int column = 0;
        while (column < length() && isEmpty(column) && !emptyIsNumeric) {
            column++;
        }
        return column;
    }

    boolean isText(int column) {
        return !isEmpty(column) && !isNumeric(column);
    }

    boolean isComment() {
        return !noComment && opensComment(text(0));
    }

    static boolean opensComment(String cell) {
        return (cell.startsWith("#") || cell.startsWith("%")) && !Notation.isPlaceholder(cell);
    }

    String text(int column) {
        String text = column < numbers.length ? texts[column] : "";
        if (text != null) {
            return text;
        }
        return written(numbers[column]);
    }

    /** Writes a number as a name, so a whole one has no decimals. */
    static String written(double number) {
        return number == (long) number ? Long.toString((long) number) : Double.toString(number);
    }

    /** Returns a cell as a name, so a whole number has no decimals or exponent however it was written. */
    String name(int column) {
        return isFinite(column) ? written(numbers[column]) : text(column);
    }

    List<String> texts(int from) {
        List<String> texts = new ArrayList<>();
        for (int c = from; c < length(); c++) {
            texts.add(text(c));
        }
        return texts;
    }

    String quoted() {
        return Names.quote(String.join(" ", texts(0)));
    }

    /** Returns a cell as the argument of a function, for which no option can stand in. */
    double argument(int column) {
        if (isMissing(column)) {
            throw new FileFault("row " + line + ", column " + (column + 1) + " has no argument");
        }
        return number(column);
    }

    /** Returns a cell's number, or refuses the cell by its place in the file. */
    double number(int column) {
        if (isFinite(column)) {
            return numbers[column];
        }
        String place = "row " + line + ", column " + (column + 1);
        if (isEmpty(column)) {
            throw new FileFault(
                    place + " is empty" + (hasCell(column) ? GridEntries.MISSING_ADVICE : ": the row is too short"));
        }
        throw new FileFault(ambiguity(column).orElseGet(() -> place + " is " + Notation.fault(text(column))));
    }

    /** Says so if a cell is text only because nothing shows how the file writes its numbers. */
    Optional<String> ambiguity(int column) {
        String text = text(column);
        if (!isText(column) || (Double.isNaN(Notation.COMMA.parse(text)) && Double.isNaN(Notation.POINT.parse(text)))) {
            return Optional.empty();
        }
        return Optional.of("row " + line + ", column " + (column + 1) + " is " + Names.quote(text)
                + ", and the file does not show whether its comma or point marks decimals or thousands;"
                + " write all numbers like 1234.5");
    }
}
