package org.gramsteer.internal.nlp;

import java.util.Arrays;

/** A known number of sparse rows, which are written one after another, each in ascending columns. Zeros are left out. */
final class CompressedRows {
    /** There is room at first for this many entries in each row. */
    private static final int USUAL_LENGTH = 8;

    final int[] starts;
    int[] columns;
    double[] values;
    private int rows;
    private int entries;

    CompressedRows(int rows) {
        starts = new int[rows + 1];
        columns = new int[USUAL_LENGTH * rows];
        values = new double[columns.length];
    }

    /** Returns the number of rows that have been ended. */
    int rows() {
        return rows;
    }

    void clear() {
        keep(0);
    }

    /** Forgets all but the first few rows. */
    void keep(int count) {
        rows = count;
        entries = starts[count];
    }

    /** Makes room for more entries. */
    void reserve(int more) {
        if (entries + more > columns.length) {
            columns = Arrays.copyOf(columns, 2 * entries + more);
            values = Arrays.copyOf(values, columns.length);
        }
    }

    /** Adds an entry to the current row, in room that was reserved. */
    void append(int column, double value) {
        if (value != 0) {
            columns[entries] = column;
            values[entries++] = value;
        }
    }

    /** Ends the current row, and returns its number. */
    int endRow() {
        starts[rows + 1] = entries;
        return rows++;
    }

    double dot(int row, double[] vector) {
        double sum = 0;
        for (int at = starts[row], end = starts[row + 1]; at < end; at++) {
            sum += values[at] * vector[columns[at]];
        }
        return sum;
    }

    /** Subtracts a multiple of a row from a vector. */
    void subtractFrom(int row, double factor, double[] vector) {
        if (factor != 0) {
            for (int at = starts[row], end = starts[row + 1]; at < end; at++) {
                vector[columns[at]] -= factor * values[at];
            }
        }
    }
}
