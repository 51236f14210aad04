package org.gramsteer.io.internal.table;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.gramsteer.io.internal.table.Layout.HeaderRow;

/**
 * What the first row and the first column of a {@link TextTable}'s body show of being names rather than numbers.
 *
 * @param headers the rows above the body that could name its columns
 */
record NameEvidence(
        Layout layout,
        List<HeaderRow> headers,
        List<Integer> numberColumns,
        List<Integer> nameColumns,
        NeededShape needed) {
    private static final Set<String> INDEX_TITLES = Set.of("", "index", "id", "node", "region", "roi", "unnamed: 0");

    boolean firstRowMayBeHeader() {
        List<TextRow> body = layout.body();
        if (body.size() < 2 || numberColumns.isEmpty()) {
            return false;
        }
        List<String> cells = numberColumns.stream().map(body.get(0)::text).toList();
        List<String> afterCorner = cells.subList(1, cells.size());
        boolean title = body.get(0).isText(layout.left())
                && body.get(1).line() > body.get(0).line() + 1;
        // A matrix may be oblong. A row with its own name below a header is one of its rows, and "1, 0" counts nothing.
        if (needed.equals(NeededShape.SQUARE)
                && !title
                && numberColumns.stream().allMatch(body.get(0)::isFinite)) {
            boolean named = !headers.isEmpty() && nameColumns.stream().anyMatch(body.get(0)::isText);
            if (named || (cells.size() == 2 && body.size() > 2 && !Names.count(cells))) {
                return false;
            }
        }
        return title
                || Names.count(cells)
                || firstRowMayBeCodes()
                || Names.count(afterCorner)
                || afterCorner.equals(layout.column(numberColumns.get(0)).subList(1, body.size()))
                || numberColumns.stream().anyMatch(body.get(0)::isText);
    }

    boolean firstRowMayBeCodes() {
        return needed.equals(NeededShape.SQUARE)
                && headers.isEmpty()
                && Names.areCodes(
                        numberColumns.stream().map(layout.body().get(0)::name).toList());
    }

    boolean firstColumnMayBeIndex(boolean belowHeader) {
        if (numberColumns.size() < 2) {
            return false;
        }
        List<String> column = layout.column(numberColumns.get(0));
        List<String> index = column.subList(belowHeader ? 1 : 0, column.size());
        return Names.count(index)
                || (belowHeader && index.equals(layout.body().get(0).texts(layout.left() + 1)));
    }

    /** Returns whether the body's first cell is where a header meets an index, rather than a faulty number. */
    boolean hasCorner() {
        TextRow first = layout.body().get(0);
        return nameColumns.isEmpty()
                && first.ambiguity(layout.left()).isEmpty()
                && (isIndexTitle(first.text(layout.left()))
                        || (first.isText(layout.left()) && Names.count(first.texts(layout.left() + 1))));
    }

    /** A symmetric matrix with an empty diagonal also has an empty corner, and its first row for its first column. */
    boolean diagonalMayBeEmpty() {
        return layout.body().get(0).isEmpty(layout.left())
                && layout.body().get(1).isMissing(layout.left() + 1);
    }

    static boolean isNumbering(List<String> cells) {
        return Names.count(cells) || Names.areCodes(cells);
    }

    boolean hasNameTitle(TextRow row) {
        return !nameColumns.isEmpty() && isIndexTitle(row.text(nameColumns.get(0)));
    }

    boolean hasIndexTitle() {
        return headers.stream().anyMatch(h -> isIndexTitle(h.names().get(numberColumns.get(0))));
    }

    /** A word before numbers that do not count may be a corner or a title, or a number that was mistyped. */
    boolean isDataButForItsFirstCell(TextRow row) {
        return numberColumns.size() > 1
                && row.isText(numberColumns.get(0))
                && numberColumns.stream().skip(1).allMatch(row::isFinite)
                && !isIndexTitle(row.text(numberColumns.get(0)));
    }

    static boolean isIndexTitle(String title) {
        return INDEX_TITLES.contains(title.toLowerCase(Locale.ROOT));
    }
}
