package org.gramsteer.internal.nlp;

import java.util.Arrays;
import org.gramsteer.internal.Vectors;

/** The symmetric matrix of the block that {@link BlockCholesky} is working on. Eliminating a variable takes its row out, and leaves zeros. */
public final class Front {
    /** From this many entries on, an outer product is faster by whole rows, which the JIT vectorises. */
    private static final int DENSE_ROW = 32;

    /** The upper triangle. Each row is an array of its own, so that the loops below have one index. */
    private final double[][] rows;

    private final double[] scratch;

    Front(int size) {
        rows = Vectors.zeros(size, size);
        scratch = new double[size];
    }

    /** Adds to one entry, and so to its mirror image. */
    public void add(int a, int b, double value) {
        rows[Math.min(a, b)][Math.max(a, b)] += value;
    }

    void clear() {
        for (double[] row : rows) {
            Arrays.fill(row, 0);
        }
    }

    /** Adds weight · v vᵀ, where v is one of some rows. */
    void addOuterProduct(double weight, CompressedRows source, int index) {
        int[] columns = source.columns;
        double[] values = source.values;
        int from = source.starts[index];
        int to = source.starts[index + 1];
        if (to - from >= DENSE_ROW) {
            addLongOuterProduct(weight, columns, values, from, to);
            return;
        }
        int a = from;
        for (; a + 1 < to; a += 2) {
            double[] row = rows[columns[a]];
            double[] next = rows[columns[a + 1]];
            double factor = weight * values[a];
            double nextFactor = weight * values[a + 1];
            row[columns[a]] += factor * values[a];
            for (int b = a + 1; b < to; b++) {
                int column = columns[b];
                double value = values[b];
                row[column] += factor * value;
                next[column] += nextFactor * value;
            }
        }
        if (a < to) {
            rows[columns[a]][columns[a]] += weight * values[a] * values[a];
        }
    }

    private void addLongOuterProduct(double weight, int[] columns, double[] values, int from, int to) {
        Arrays.fill(scratch, 0);
        for (int a = from; a < to; a++) {
            scratch[columns[a]] = values[a];
        }
        for (int a = from; a < to; a++) {
            subtract(rows[columns[a]], columns[a], columns[to - 1] + 1, -weight * values[a], scratch);
        }
    }

    /** Gives a variable a pivot of 1, and parts it from all later ones. */
    void isolate(int place) {
        Arrays.fill(rows[place], 0);
        rows[place][place] = 1;
    }

    /** Adds one variable's row and column to another's, and leaves zeros in their place. */
    void merge(int from, int into) {
        for (int other = 0; other < rows.length; other++) {
            double[] row = rows[Math.min(from, other)];
            int column = Math.max(from, other);
            if (row[column] != 0) {
                add(into, other == from ? into : other, other == into ? 2 * row[column] : row[column]);
                row[column] = 0;
            }
        }
    }

    /** Moves the rows of some variables, before which all are eliminated, to the first places. */
    void moveToStart(int first, int count) {
        for (int n = 0; n < count; n++) {
            double[] row = rows[first + n];
            for (int column = first + n; column < row.length; column++) {
                rows[n][column < first + count ? column - first : column] = row[column];
                row[column] = 0;
            }
        }
    }

    /** Eliminates some variables that touch few others, appends their rows of U, and returns whether all pivots were positive. */
    boolean eliminateSparse(int first, int count, double[] inverse, CompressedRows factor) {
        for (int place = first; place < first + count; place++) {
            double[] row = rows[place];
            double pivot = row[place];
            if (!isPositive(pivot)) {
                return false;
            }
            double scale = 1 / pivot;
            inverse[place] = scale;
            row[place] = 0;
            factor.reserve(row.length);
            for (int other = 0; other < first; other++) {
                factor.append(other, scale * rows[other][place]);
                rows[other][place] = 0;
            }
            for (int other = place + 1; other < row.length; other++) {
                factor.append(other, scale * row[other]);
                row[other] = 0;
            }
            addOuterProduct(-pivot, factor, factor.endRow());
        }
        return true;
    }

    /**
     * Eliminates the first few of all places that are left, writes their rows of U, and returns whether all pivots were positive. Each row is
     * updated by the pivot rows above it, four at a time, and skips those that do not touch it.
     */
    boolean eliminateDense(int[] places, int pivots, double[] inverse, double[] factor) {
        for (int n = 0; n < places.length; n++) {
            int r = places[n];
            double[] row = rows[r];
            int above = Math.min(n, pivots);
            int p = 0;
            for (; p + 3 < above; p += 4) {
                subtractFour(r, places[p], places[p + 1], places[p + 2], places[p + 3], inverse);
            }
            for (; p < above; p++) {
                double[] other = rows[places[p]];
                subtract(row, r, row.length, other[r] * inverse[places[p]], other);
            }
            if (n < pivots) {
                if (!isPositive(row[r])) {
                    return false;
                }
                inverse[r] = 1 / row[r];
            }
        }
        for (int n = 0, at = 0; n < pivots; n++) {
            at = takeOut(places[n], inverse[places[n]], factor, at);
        }
        return true;
    }

    private int takeOut(int place, double scale, double[] factor, int at) {
        double[] row = rows[place];
        int offset = at - place - 1;
        row[place] = 0;
        for (int column = place + 1; column < row.length; column++) {
            factor[offset + column] = scale * row[column];
            row[column] = 0;
        }
        return offset + row.length;
    }

    private void subtractFour(int r, int first, int second, int third, int fourth, double[] inverse) {
        double[] row = rows[r];
        double[] p = rows[first];
        double[] q = rows[second];
        double[] s = rows[third];
        double[] t = rows[fourth];
        double a = p[r] * inverse[first];
        double b = q[r] * inverse[second];
        double c = s[r] * inverse[third];
        double d = t[r] * inverse[fourth];
        if (a != 0 || b != 0 || c != 0 || d != 0) {
            for (int i = r; i < row.length; i++) {
                row[i] -= (a * p[i] + b * q[i]) + (c * s[i] + d * t[i]);
            }
        }
    }

    private static void subtract(double[] row, int from, int to, double factor, double[] other) {
        for (int i = from; i < to; i++) {
            row[i] -= factor * other[i];
        }
    }

    private static boolean isPositive(double pivot) {
        return pivot > 0 && pivot < Double.POSITIVE_INFINITY;
    }
}
