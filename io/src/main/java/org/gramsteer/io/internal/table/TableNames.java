package org.gramsteer.io.internal.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gramsteer.io.internal.table.Layout.HeaderRow;

/** The names of a {@link TextTable}'s rows and columns, once it is settled which cells are its numbers. */
final class TableNames {
    /** Digits with at most two letters among or after them, or with a letter that looks like one before them. */
    private static final Pattern NEARLY_A_NUMBER =
            Pattern.compile("(?:[OoIl][.,]|\\P{Alnum}{0,2})\\d\\P{L}*+(?:\\p{L}\\P{L}*+){0,2}");

    private final NameEvidence evidence;
    private final Layout layout;
    private final boolean blankSeparated;

    TableNames(NameEvidence evidence, boolean blankSeparated) {
        this.evidence = evidence;
        this.blankSeparated = blankSeparated;
        layout = evidence.layout();
    }

    /** Above a lone column, nothing but its spelling tells a title from a first value that is faulty. */
    Optional<String> mistypedHeader(boolean header, int[] columns) {
        if (layout.width() - layout.left() != 1) {
            return Optional.empty();
        }
        return titles(header, columns).stream()
                .filter(title -> NEARLY_A_NUMBER.matcher(title).matches() && Double.isNaN(Notation.PLAIN.parse(title)))
                .map(title -> Names.quote(title) + " was taken for a header, though it looks like a number or a date"
                        + TextTable.NAMES_ADVICE)
                .findFirst();
    }

    /** Returns the likeliest names of the columns, without refusing a faulty header. */
    List<String> titles(boolean inBody, int[] columns) {
        if (inBody) {
            return IntStream.of(columns).mapToObj(layout.body().get(0)::text).toList();
        }
        List<HeaderRow> likely = likelyHeaders(columns);
        return likely.isEmpty() ? List.of() : likely.get(likely.size() - 1).names();
    }

    List<String> leftOutBesidesHeader(int[] columns) {
        List<HeaderRow> likely = likelyHeaders(columns);
        if (likely.isEmpty()) {
            return layout.leftOutBesides(List.of());
        }
        HeaderRow header = likely.get(likely.size() - 1);
        List<String> guesses = new ArrayList<>(layout.leftOutBesides(List.of(header.line())));
        if (header.names().stream().anyMatch(String::isEmpty)) {
            guesses.addAll(layout.headerWithNumbers(header.line()));
        }
        return guesses;
    }

    /**
     * Takes the column of distinct names that is most like the expected ones, or the first, or else what stands left of
     * the numbers. Other text is a remark.
     */
    List<String> rowNames(List<TextRow> rows, boolean index) {
        IntFunction<List<String>> column =
                c -> rows.stream().map(row -> row.text(c)).toList();
        return evidence.nameColumns().stream()
                .map(column::apply)
                .filter(TableNames::areDistinct)
                .min(Comparator.comparingLong(
                        labels -> -Names.shared(labels, evidence.needed().names())))
                .orElseGet(() -> index || evidence.nameColumns().contains(layout.left())
                        ? column.apply(layout.left())
                        : List.of());
    }

    List<String> columnNames(boolean inBody, int[] columns) {
        if (inBody) {
            TextRow first = layout.body().get(0);
            return IntStream.of(columns)
                    .mapToObj(evidence.firstRowMayBeCodes() ? first::name : first::text)
                    .toList();
        }
        List<HeaderRow> likely = likelyHeaders(columns);
        if (likely.isEmpty()) {
            if (!blankSeparated) {
                layout.requireNoBrokenHeader();
            }
            return List.of();
        }
        HeaderRow last = likely.get(likely.size() - 1);
        if (layout.width() > 2
                && likely.size() > 1
                && likely.get(likely.size() - 2).line() == last.line() - 1) {
            throw new FileFault(
                    "rows " + (last.line() - 1) + " and " + last.line() + " could both be the header; keep one");
        }
        return last.names();
    }

    /** Returns the headers' names for these columns, and of several headers those whose names are distinct. */
    private List<HeaderRow> likelyHeaders(int[] columns) {
        List<HeaderRow> named = evidence.headers().stream()
                .map(h -> new HeaderRow(
                        h.line(), IntStream.of(columns).mapToObj(h.names()::get).toList()))
                .toList();
        List<HeaderRow> distinct =
                named.stream().filter(h -> areDistinct(h.names())).toList();
        return distinct.isEmpty() ? named : distinct;
    }

    static boolean areDistinct(List<String> names) {
        return !names.contains("") && new HashSet<>(names).size() == names.size();
    }
}
