package org.gramsteer.backend.simd.internal;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Keeps a tile of the output in vector registers while all its terms are added. Only {@link KernelSwitch} names this
 * class, because it cannot be loaded without {@code jdk.incubator.vector}.
 *
 * <p>A product's tile is three vectors by four columns, which with its operands fills the 16 registers of AVX2. Edges
 * need no masks: a vector that would pass the end of a tile is moved back, so that some rows are computed twice, alike.
 * The methods that use vectors have no branches but their loop, so that the JIT never has to compile them again.
 */
final class VectorKernel implements Kernel {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED.length() <= MIN_ROWS
            ? DoubleVector.SPECIES_PREFERRED
            : DoubleVector.SPECIES_512;
    private static final int LANES = SPECIES.length();
    private static final int PANEL_ROWS = 3 * LANES;
    private static final int COMBINED_ROWS = 4 * LANES;

    @Override
    public void combine(int count, double[] weights, double[][] terms, double[] out) {
        int from = 0;
        while (out.length - from > COMBINED_ROWS) {
            int to = Math.min(from + COMBINED_ROWS, out.length - LANES);
            combine(count, weights, terms, out, from, to);
            from = to;
        }
        combine(count, weights, terms, out, from, out.length);
    }

    private static void combine(int count, double[] weights, double[][] terms, double[] out, int from, int to) {
        int i1 = row(1, from, to), i2 = row(2, from, to), i3 = row(3, from, to);
        // Adding to -0 changes nothing, not even the sign of a zero.
        DoubleVector s0 = broadcast(SPECIES, -0.0), s1 = s0, s2 = s0, s3 = s0;
        for (int t = 0; t < count; t++) {
            double[] term = terms[t];
            DoubleVector weight = broadcast(SPECIES, weights[t]);
            s0 = fromArray(SPECIES, term, from).fma(weight, s0);
            s1 = fromArray(SPECIES, term, i1).fma(weight, s1);
            s2 = fromArray(SPECIES, term, i2).fma(weight, s2);
            s3 = fromArray(SPECIES, term, i3).fma(weight, s3);
        }
        s0.intoArray(out, from);
        s1.intoArray(out, i1);
        s2.intoArray(out, i2);
        s3.intoArray(out, i3);
    }

    @Override
    public int bandRows() {
        return 48;
    }

    @Override
    public Band band(double[][] a, int from, int to) {
        int[] bounds = Kernel.cut(from, to, PANEL_ROWS, LANES);
        Panel[] panels = new Panel[bounds.length - 1];
        for (int p = 0; p < panels.length; p++) {
            panels[p] = new Panel(a, bounds[p], bounds[p + 1]);
        }
        return new Panels(panels);
    }

    private record Panels(Panel[] panels) implements Band {
        @Override
        public void addProduct(double[][] x, double[][] out) {
            for (int j = 0; j < x.length; j += 4) {
                for (Panel panel : panels) {
                    if (j + 1 == x.length) {
                        panel.addToOne(x[j], out[j]);
                    } else {
                        panel.addToFour(x, out, j);
                    }
                }
            }
        }
    }

    /** Three vectors' worth of rows of A, copied in the order in which a tile reads them. */
    private static final class Panel {
        private final double[] entries;
        private final int i0;
        private final int i1;
        private final int i2;

        Panel(double[][] a, int from, int to) {
            i0 = from;
            i1 = row(1, from, to);
            i2 = row(2, from, to);
            entries = new double[Math.multiplyExact(a.length, PANEL_ROWS)];
            for (int k = 0; k < a.length; k++) {
                System.arraycopy(a[k], i0, entries, k * PANEL_ROWS, LANES);
                System.arraycopy(a[k], i1, entries, k * PANEL_ROWS + LANES, LANES);
                System.arraycopy(a[k], i2, entries, k * PANEL_ROWS + 2 * LANES, LANES);
            }
        }

        void addToOne(double[] x, double[] out) {
            DoubleVector s0 = fromArray(SPECIES, out, i0),
                    s1 = fromArray(SPECIES, out, i1),
                    s2 = fromArray(SPECIES, out, i2);
            for (int k = 0; k < x.length; k++) {
                DoubleVector factor = broadcast(SPECIES, x[k]);
                s0 = fromArray(SPECIES, entries, k * PANEL_ROWS).fma(factor, s0);
                s1 = fromArray(SPECIES, entries, k * PANEL_ROWS + LANES).fma(factor, s1);
                s2 = fromArray(SPECIES, entries, k * PANEL_ROWS + 2 * LANES).fma(factor, s2);
            }
            s0.intoArray(out, i0);
            s1.intoArray(out, i1);
            s2.intoArray(out, i2);
        }

        /** Adds to the four columns p, q, r and s from j on. Past the end, the last column is computed again. */
        void addToFour(double[][] x, double[][] out, int j) {
            int q = Math.min(j + 1, x.length - 1), r = Math.min(j + 2, x.length - 1), s = Math.min(j + 3, x.length - 1);
            double[] xp = x[j], xq = x[q], xr = x[r], xs = x[s];
            DoubleVector p0 = fromArray(SPECIES, out[j], i0),
                    p1 = fromArray(SPECIES, out[j], i1),
                    p2 = fromArray(SPECIES, out[j], i2);
            DoubleVector q0 = fromArray(SPECIES, out[q], i0),
                    q1 = fromArray(SPECIES, out[q], i1),
                    q2 = fromArray(SPECIES, out[q], i2);
            DoubleVector r0 = fromArray(SPECIES, out[r], i0),
                    r1 = fromArray(SPECIES, out[r], i1),
                    r2 = fromArray(SPECIES, out[r], i2);
            DoubleVector s0 = fromArray(SPECIES, out[s], i0),
                    s1 = fromArray(SPECIES, out[s], i1),
                    s2 = fromArray(SPECIES, out[s], i2);
            for (int k = 0; k < xp.length; k++) {
                DoubleVector a0 = fromArray(SPECIES, entries, k * PANEL_ROWS);
                DoubleVector a1 = fromArray(SPECIES, entries, k * PANEL_ROWS + LANES);
                DoubleVector a2 = fromArray(SPECIES, entries, k * PANEL_ROWS + 2 * LANES);
                DoubleVector factor = broadcast(SPECIES, xp[k]);
                p0 = a0.fma(factor, p0);
                p1 = a1.fma(factor, p1);
                p2 = a2.fma(factor, p2);
                factor = broadcast(SPECIES, xq[k]);
                q0 = a0.fma(factor, q0);
                q1 = a1.fma(factor, q1);
                q2 = a2.fma(factor, q2);
                factor = broadcast(SPECIES, xr[k]);
                r0 = a0.fma(factor, r0);
                r1 = a1.fma(factor, r1);
                r2 = a2.fma(factor, r2);
                factor = broadcast(SPECIES, xs[k]);
                s0 = a0.fma(factor, s0);
                s1 = a1.fma(factor, s1);
                s2 = a2.fma(factor, s2);
            }
            // A helper that took vectors might not be inlined, and then they would be boxed.
            p0.intoArray(out[j], i0);
            p1.intoArray(out[j], i1);
            p2.intoArray(out[j], i2);
            q0.intoArray(out[q], i0);
            q1.intoArray(out[q], i1);
            q2.intoArray(out[q], i2);
            r0.intoArray(out[r], i0);
            r1.intoArray(out[r], i1);
            r2.intoArray(out[r], i2);
            s0.intoArray(out[s], i0);
            s1.intoArray(out[s], i1);
            s2.intoArray(out[s], i2);
        }
    }

    /** Returns the first row of a tile's n-th vector. */
    private static int row(int n, int from, int to) {
        return Math.min(from + n * LANES, to - LANES);
    }
}
