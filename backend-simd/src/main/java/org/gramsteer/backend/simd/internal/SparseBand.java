package org.gramsteer.backend.simd.internal;

import java.util.Arrays;
import org.gramsteer.spi.SparseMatrix;

/**
 * Consecutive rows of a sparse matrix in sliced ELLPACK form: Kreutzer, Hager, Wellein, Fehske and Bishop, <i>SIAM J. Sci.
 * Comput.</i> 36 (2014), C401. The rows are sorted by length, and taken in slices of four, so four sums are under way at
 * once and the lengths of loops are predictable. The first rows of all slices are stored together, and so on: four streams
 * come from memory a tenth faster than one.
 *
 * <p>A slice is not padded, since a zero would spread NaN. It is as long as its shortest row, and what the others have
 * beyond that follows as tails. Rows of one entry, as in a matrix that selects nodes, come last. Each sum takes its terms in the order of their columns, as a dense product does.
 */
final class SparseBand {
    static final int SLICE = 4;

    /** The rows that have several entries, longest first. */
    private final int[] rows;

    /** Where the first row of each slice ends. Its other rows follow at this distance, one after another. */
    private final int[] sliceEnds;

    private final int streamLength;

    /** Where the entries of each tail end. They come after all slices. */
    private final int[] tailEnds;

    private final int[] tailRows;
    private final int[] singleRows;
    private final int[] columns;
    private final double[] values;

    SparseBand(SparseMatrix a, int from, int to) {
        int[] sorted = byLength(a, from, to);
        int several = sorted.length;
        while (several > 0 && length(a, sorted[several - 1]) == 1) {
            several--;
        }
        rows = Arrays.copyOf(sorted, several);
        singleRows = Arrays.copyOfRange(sorted, several, sorted.length);
        columns = new int[a.rowStart(to) - a.rowStart(from)];
        values = new double[columns.length];
        sliceEnds = new int[rows.length / SLICE];
        for (int slice = 0; slice < sliceEnds.length; slice++) {
            sliceEnds[slice] = start(slice) + length(a, rows[SLICE * slice + SLICE - 1]);
        }
        streamLength = start(sliceEnds.length);
        int[] taken = new int[rows.length];
        for (int r = 0; r < SLICE * sliceEnds.length; r++) {
            taken[r] = sliceEnds[r / SLICE] - start(r / SLICE);
            copy(a, a.rowStart(rows[r]), taken[r], r % SLICE * streamLength + start(r / SLICE));
        }
        int end = SLICE * streamLength;
        int[] ends = new int[rows.length];
        int[] owners = new int[rows.length];
        int tails = 0;
        for (int r = 0; r < rows.length; r++) {
            int length = length(a, rows[r]) - taken[r];
            if (length > 0) {
                copy(a, a.rowStart(rows[r]) + taken[r], length, end);
                end += length;
                ends[tails] = end;
                owners[tails++] = rows[r];
            }
        }
        for (int row : singleRows) {
            copy(a, a.rowStart(row), 1, end++);
        }
        tailEnds = Arrays.copyOf(ends, tails);
        tailRows = Arrays.copyOf(owners, tails);
    }

    /** Adds these rows of A X to the same rows of out. */
    void addProduct(double[][] x, double[][] out) {
        int j = 0;
        for (; j + 4 <= x.length; j += 4) {
            addSlicesToFour(x, out, j);
        }
        for (; j < x.length; j++) {
            addSlices(x[j], out[j]);
        }
        for (j = 0; j < x.length; j++) {
            addTails(x[j], out[j]);
            addSingles(x[j], out[j]);
        }
    }

    private void addSlices(double[] x, double[] out) {
        int e = 0, second = streamLength, third = 2 * streamLength, fourth = 3 * streamLength;
        for (int slice = 0; slice < sliceEnds.length; slice++) {
            int r = SLICE * slice;
            double s0 = out[rows[r]], s1 = out[rows[r + 1]], s2 = out[rows[r + 2]], s3 = out[rows[r + 3]];
            for (int end = sliceEnds[slice]; e < end; e++) {
                s0 = Fma.of(values[e], x[columns[e]], s0);
                s1 = Fma.of(values[e + second], x[columns[e + second]], s1);
                s2 = Fma.of(values[e + third], x[columns[e + third]], s2);
                s3 = Fma.of(values[e + fourth], x[columns[e + fourth]], s3);
            }
            out[rows[r]] = s0;
            out[rows[r + 1]] = s1;
            out[rows[r + 2]] = s2;
            out[rows[r + 3]] = s3;
        }
    }

    /** Takes one row at a time to the four columns from j on, so that each entry is loaded once for all. */
    private void addSlicesToFour(double[][] x, double[][] out, int j) {
        double[] x0 = x[j], x1 = x[j + 1], x2 = x[j + 2], x3 = x[j + 3];
        double[] out0 = out[j], out1 = out[j + 1], out2 = out[j + 2], out3 = out[j + 3];
        for (int r = 0; r < SLICE * sliceEnds.length; r++) {
            int slice = r / SLICE;
            int i = rows[r];
            double s0 = out0[i], s1 = out1[i], s2 = out2[i], s3 = out3[i];
            int stream = r % SLICE * streamLength;
            for (int e = stream + start(slice), end = stream + sliceEnds[slice]; e < end; e++) {
                double value = values[e];
                int k = columns[e];
                s0 = Fma.of(value, x0[k], s0);
                s1 = Fma.of(value, x1[k], s1);
                s2 = Fma.of(value, x2[k], s2);
                s3 = Fma.of(value, x3[k], s3);
            }
            out0[i] = s0;
            out1[i] = s1;
            out2[i] = s2;
            out3[i] = s3;
        }
    }

    private void addTails(double[] x, double[] out) {
        int e = SLICE * streamLength;
        for (int tail = 0; tail < tailEnds.length; tail++) {
            double sum = out[tailRows[tail]];
            for (int end = tailEnds[tail]; e < end; e++) {
                sum = Fma.of(values[e], x[columns[e]], sum);
            }
            out[tailRows[tail]] = sum;
        }
    }

    private void addSingles(double[] x, double[] out) {
        int first = values.length - singleRows.length;
        for (int r = 0; r < singleRows.length; r++) {
            out[singleRows[r]] = Fma.of(values[first + r], x[columns[first + r]], out[singleRows[r]]);
        }
    }

    private int start(int slice) {
        return slice == 0 ? 0 : sliceEnds[slice - 1];
    }

    private void copy(SparseMatrix a, int first, int count, int place) {
        for (int k = 0; k < count; k++) {
            columns[place + k] = a.column(first + k);
            values[place + k] = a.value(first + k);
        }
    }

    /** Returns the rows that have entries, longest first, by a counting sort. */
    private static int[] byLength(SparseMatrix a, int from, int to) {
        int longest = 0;
        for (int i = from; i < to; i++) {
            longest = Math.max(longest, length(a, i));
        }
        int[] next = new int[longest + 2];
        for (int i = from; i < to; i++) {
            next[longest - length(a, i) + 1]++;
        }
        for (int shortfall = 0; shortfall <= longest; shortfall++) {
            next[shortfall + 1] += next[shortfall];
        }
        int[] sorted = new int[next[longest]];
        for (int i = from; i < to; i++) {
            if (length(a, i) > 0) {
                sorted[next[longest - length(a, i)]++] = i;
            }
        }
        return sorted;
    }

    private static int length(SparseMatrix a, int row) {
        return a.rowStart(row + 1) - a.rowStart(row);
    }
}
