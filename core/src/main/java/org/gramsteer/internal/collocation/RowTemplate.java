package org.gramsteer.internal.collocation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import org.gramsteer.internal.formula.Sparsity;

/** Some rows of the Jacobian as all intervals have them: their pattern within a block, and what is constant in their entries. */
final class RowTemplate {
    final Sparsity pattern;
    private final double[] constants;
    private final double[] entries;

    private RowTemplate(Sparsity pattern, double[] constants) {
        this.pattern = pattern;
        this.constants = constants;
        entries = new double[constants.length];
    }

    /** Returns the constant entries, in an array that the caller may add to until the next call. */
    double[] entries() {
        System.arraycopy(constants, 0, entries, 0, entries.length);
        return entries;
    }

    /** Collects one row after another. */
    static final class Builder {
        private final List<int[]> columns = new ArrayList<>();
        private final DoubleStream.Builder constants = DoubleStream.builder();
        private final BitSet used = new BitSet();
        private final double[] row;

        Builder(int blockSize) {
            row = new double[blockSize];
        }

        /** Gives the current row an entry, and adds a constant to it. */
        void add(int column, double constant) {
            used.set(column);
            row[column] += constant;
        }

        void endRow() {
            int[] own = new int[used.cardinality()];
            for (int n = 0, column = -1; n < own.length; n++) {
                column = used.nextSetBit(column + 1);
                own[n] = column;
                constants.add(row[column]);
                row[column] = 0;
            }
            columns.add(own);
            used.clear();
        }

        RowTemplate build() {
            return new RowTemplate(Sparsity.of(columns), constants.build().toArray());
        }
    }
}
