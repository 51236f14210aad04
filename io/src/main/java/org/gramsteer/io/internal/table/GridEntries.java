package org.gramsteer.io.internal.table;

import org.gramsteer.spi.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** The entries of a {@link NumberGrid}. Each is checked when it is read, so those that are not needed may be anything. */
public interface GridEntries {
    /** What the refusal of a missing number ends with. */
    String MISSING_ADVICE = "; a value for such cells is given as in {file: ..., missing: 0}";

    /** Gives a finite number, or refuses the entry by its place. */
    double at(int row, int column);

    /** Returns whether an entry is empty, {@code NaN} or {@code n/a}. */
    boolean isMissing(int row, int column);

    /** Returns the entries, unchecked, if they are stored sparse. */
    default @Nullable SparseMatrix stored() {
        return null;
    }

    /** Returns these entries with a value for those that are missing: all of them, or only where a test holds. */
    default GridEntries withMissing(double value, PlaceTest where) {
        GridEntries given = this;
        return new GridEntries() {
            @Override
            public double at(int row, int column) {
                return where.holds(row, column) && given.isMissing(row, column) ? value : given.at(row, column);
            }

            @Override
            public boolean isMissing(int row, int column) {
                return !where.holds(row, column) && given.isMissing(row, column);
            }

            @Override
            public @Nullable SparseMatrix stored() {
                return given.stored();
            }
        };
    }

    default GridEntries transposed() {
        GridEntries given = this;
        return new GridEntries() {
            @Override
            public double at(int row, int column) {
                return given.at(column, row);
            }

            @Override
            public boolean isMissing(int row, int column) {
                return given.isMissing(column, row);
            }
        };
    }

    /** Chooses entries by their place. */
    interface PlaceTest {
        boolean holds(int row, int column);
    }

    /** Entries that are stored as numbers, of which NaN is the missing one. */
    interface BinaryEntries extends GridEntries {
        double unchecked(int row, int column);

        @Override
        default double at(int row, int column) {
            double number = unchecked(row, column);
            if (!Double.isFinite(number)) {
                throw new FileFault("row " + (row + 1) + ", column " + (column + 1) + " is " + number
                        + ", not a finite number" + (Double.isNaN(number) ? MISSING_ADVICE : ""));
            }
            return number;
        }

        @Override
        default boolean isMissing(int row, int column) {
            return Double.isNaN(unchecked(row, column));
        }
    }

    /** The entries of a sparse matrix, each found by bisection in its row. */
    record SparseEntries(SparseMatrix stored) implements BinaryEntries {
        @Override
        public double unchecked(int row, int column) {
            int low = stored.rowStart(row);
            int high = stored.rowStart(row + 1);
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (stored.column(middle) < column) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            return low < stored.rowStart(row + 1) && stored.column(low) == column ? stored.value(low) : 0;
        }
    }
}
