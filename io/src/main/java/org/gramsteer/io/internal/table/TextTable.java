package org.gramsteer.io.internal.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gramsteer.io.internal.table.Layout.HeaderRow;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of a text table, with the names of their rows and columns. Content alone cannot tell a row or a column
 * that numbers the others from data, nor "1,5" from two cells; the shape that the caller needs settles that.
 */
public final class TextTable {
    static final String NAMES_ADVICE = "; say whether it is so with {file: ..., names: true} or 'names: false'";

    private final Layout layout;
    private final NeededShape needed;
    private final @Nullable Boolean names;
    private final Optional<String> chosen;
    private final ColumnNotations notations;
    private final List<HeaderRow> headers;
    private final List<Integer> numberColumns = new ArrayList<>();
    private final List<Integer> nameColumns = new ArrayList<>();
    private final NameEvidence evidence;
    private final TableNames tableNames;

    private TextTable(
            List<TextRow> rows, Dialect dialect, NeededShape needed, @Nullable Boolean names, Optional<String> chosen) {
        this.needed = needed;
        this.names = names;
        this.chosen = chosen;
        notations = dialect.notations();
        layout = Layout.of(rows);
        boolean blankSeparated = dialect.separator() == ' ';
        headers = layout.headers(blankSeparated);
        for (int c = layout.left(); c < layout.width(); c++) {
            (layout.holdsText(c) ? nameColumns : numberColumns).add(c);
        }
        evidence = new NameEvidence(layout, headers, numberColumns, nameColumns, needed);
        tableNames = new TableNames(evidence, blankSeparated);
    }

    /**
     * Reads a table in the shape that is needed if it can have that shape, and otherwise as it stands.
     *
     * @param chosen the only column that is read, if the others are not
     */
    public static NumberGrid read(TableText table, NeededShape needed, FileOptions options, Optional<String> chosen) {
        String text = table.whole();
        Dialect dialect = Dialect.of(text, Dialect.separator(text), table.typed(), chosen.isEmpty());
        Supplier<NumberGrid> trimmed = () -> read(text, dialect, needed, options.names(), chosen);
        if (options.missing() == null) {
            return trimmed.get();
        }
        // Empty cells at the edges are a spreadsheet's margin, or else missing numbers, as around a triangle.
        Optional<NumberGrid> whole = ifItFits(
                needed, () -> new TextTable(dialect.rows(text, true), dialect, needed, options.names(), chosen).grid());
        return whole.map(all -> ifItFits(needed, trimmed)
                        .filter(grid -> grid.rows() >= all.rows())
                        .orElse(all))
                .orElseGet(trimmed);
    }

    private static NumberGrid read(
            String text, Dialect dialect, NeededShape needed, @Nullable Boolean names, Optional<String> chosen) {
        TextTable table = new TextTable(dialect.rows(text), dialect, needed, names, chosen);
        if (dialect.separator() == ',' && table.mayBeOneColumn(text)) {
            Dialect unsplit = Dialect.of(text, Dialect.NONE, dialect.typed(), true);
            NumberGrid column = new TextTable(unsplit.rows(text), unsplit, needed, names, chosen).grid();
            if (needed.fits(column)
                    && table.keepsItsCommas(column)
                    && (table.isRagged() || !needed.fits(table.grid(false, false)))
                    && !(Boolean.TRUE.equals(names) && !table.isRagged())) {
                table.requireDecimalCommas();
                return column;
            }
        }
        return table.grid();
    }

    private static Optional<NumberGrid> ifItFits(NeededShape needed, Supplier<NumberGrid> reading) {
        try {
            return Optional.of(reading.get()).filter(needed::fits);
        } catch (FileFault unreadable) {
            return Optional.empty();
        }
    }

    /** Takes the first reading that fits. Failing that, it tries without the columns that hold no number at all. */
    private NumberGrid grid() {
        for (TextRow row : layout.body()) {
            if (row.length() > layout.width()) {
                throw new FileFault(
                        "row " + row.line() + " has " + row.length() + " cells, but others have " + layout.width());
            }
        }
        List<NumberGrid> readings = readings();
        if (readings.stream().noneMatch(needed::fits)
                && layout.body().size() > 1
                && numberColumns.removeIf(c -> !layout.holdsANumber(c))) {
            readings.addAll(readings());
        }
        return readings.stream().filter(needed::fits).findFirst().orElse(readings.get(0));
    }

    /** Returns what the table could mean, the likeliest first. */
    private List<NumberGrid> readings() {
        if (names != null) {
            boolean header = names && headers.isEmpty() && layout.body().size() > 1;
            boolean index = names && nameColumns.isEmpty() && numberColumns.size() > 1;
            return new ArrayList<>(List.of(grid(header, index), grid(header, false), grid(false, index)));
        }
        boolean header = evidence.firstRowMayBeHeader();
        boolean belowHeader = headers.stream()
                .anyMatch(h -> h.line() == layout.body().get(0).line() - 1 && TableNames.areDistinct(h.names()));
        boolean cornered = header && !belowHeader && evidence.hasCorner() && evidence.firstColumnMayBeIndex(true);
        boolean titled = numberColumns.size() > 1
                && (evidence.firstColumnMayBeIndex(false) || numberColumns.get(0) == layout.left())
                && evidence.hasIndexTitle();
        List<NumberGrid> readings = new ArrayList<>();
        if (cornered && evidence.diagonalMayBeEmpty()) {
            readings.add(
                    NameEvidence.isNumbering(layout.body().get(0).texts(layout.left() + 1))
                            ? guessed(true, true)
                            : grid(false, false));
        }
        readings.add(grid(cornered, cornered || titled));
        if (!cornered && header) {
            readings.add(guessed(true, false));
        }
        if (!cornered && evidence.firstColumnMayBeIndex(false)) {
            readings.add(guessed(false, true));
        }
        if (header && evidence.firstColumnMayBeIndex(true)) {
            readings.add(guessed(true, true));
        }
        return readings;
    }

    /** Takes numbers for names, and says so unless a title or words among them show that they are. */
    private NumberGrid guessed(boolean header, boolean index) {
        NumberGrid grid = grid(header, index);
        TextRow first = layout.body().get(0);
        boolean hasWord = numberColumns.stream().anyMatch(first::isText) || evidence.hasNameTitle(first);
        if (header && (!hasWord || evidence.isDataButForItsFirstCell(first))) {
            grid = grid.withGuess(
                    "row " + first.line() + ", " + first.quoted() + ", was taken for a header" + NAMES_ADVICE);
        }
        return index
                ? grid.withGuess(
                        "column " + (numberColumns.get(0) + 1) + " was taken for the rows' names" + NAMES_ADVICE)
                : grid;
    }

    /** Reads the body, perhaps with its first row as the header and its first column of numbers as an index. */
    private NumberGrid grid(boolean header, boolean index) {
        List<TextRow> rows = layout.body().subList(header ? 1 : 0, layout.body().size());
        int[] columns =
                numberColumns.stream().skip(index ? 1 : 0).mapToInt(c -> c).toArray();
        return new NumberGrid(
                        rows.size(),
                        columns.length,
                        new TextEntries(rows, columns),
                        () -> tableNames.rowNames(rows, index),
                        () -> tableNames.columnNames(header, columns),
                        layout.remark(rows),
                        header ? layout.leftOutBesides(List.of()) : tableNames.leftOutBesidesHeader(columns))
                .withGuesses(notationDoubt(header, columns).stream().toList())
                .withGuesses(
                        names != null
                                ? List.of()
                                : tableNames.mistypedHeader(header, columns).stream()
                                        .toList());
    }

    private Optional<String> notationDoubt(boolean header, int[] columns) {
        List<String> titles = tableNames.titles(header, columns);
        int only = chosen.map(name -> Names.positions(titles, List.of(name))[0]).orElse(-1);
        return IntStream.of(only < 0 ? columns : new int[] {columns[only]})
                .boxed()
                .flatMap(c -> notations.doubt(c).stream())
                .findFirst();
    }

    /** A spreadsheet that writes decimal commas puts no separator at all into a file of one column. */
    private boolean mayBeOneColumn(String text) {
        boolean indexed = layout.width() == 2
                && (evidence.hasIndexTitle() || layout.body().get(0).isEmpty(0));
        if (layout.width() > 2
                || !nameColumns.isEmpty()
                || indexed
                || (layout.width() == 2 && !layout.holdsANumber(1))) {
            return false;
        }
        Set<Integer> lines = new HashSet<>();
        layout.body().forEach(row -> lines.add(row.line()));
        return new Dialect(Dialect.NONE, Notation.COMMA)
                .rows(text).stream().allMatch(row -> row.isNumeric(0) || !lines.contains(row.line()));
    }

    /** A first row of two numbers is no header of one column, though a lone number may be. */
    private boolean keepsItsCommas(NumberGrid column) {
        return column.rows() >= layout.body().size() || layout.body().get(0).length() == 1;
    }

    private boolean isRagged() {
        return layout.body().stream().anyMatch(row -> row.length() != layout.width());
    }

    private void requireDecimalCommas() {
        Set<String> bits = Set.of("0", "1");
        if (!isRagged()
                && (evidence.firstColumnMayBeIndex(false)
                        || layout.headers(false).stream()
                                .anyMatch(h -> !h.names().contains(""))
                        || (bits.containsAll(layout.column(0)) && bits.containsAll(layout.column(1))))) {
            throw new FileFault(
                    "one column is needed, and row " + layout.body().get(0).line()
                            + " could be two columns or a number with a decimal comma;"
                            + " keep one column, with decimal points");
        }
    }

    private record TextEntries(List<TextRow> rows, int[] columns) implements GridEntries {
        @Override
        public double at(int row, int column) {
            return rows.get(row).number(columns[column]);
        }

        @Override
        public boolean isMissing(int row, int column) {
            return rows.get(row).isMissing(columns[column]);
        }
    }
}
