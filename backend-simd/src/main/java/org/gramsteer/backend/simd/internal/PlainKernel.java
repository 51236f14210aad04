package org.gramsteer.backend.simd.internal;

/**
 * Plain loops in the form that the JIT vectorises: one index for every array, and several terms a pass. A loop with
 * more in its body than {@link #addThreeToTwo} is not reliably vectorised by Java 17, and then runs at a third of the speed.
 */
final class PlainKernel implements Kernel {
    static final PlainKernel INSTANCE = new PlainKernel();

    /** The columns of the output that stay in cache while the matrix streams past. */
    private static final int SLAB = 24;

    private PlainKernel() {}

    @Override
    public int bandRows() {
        return 512;
    }

    @Override
    public Band band(double[][] a, int from, int to) {
        return new Rows(a, from, to);
    }

    private record Rows(double[][] a, int from, int to) implements Band {
        @Override
        public void addProduct(double[][] x, double[][] out) {
            int paired = x.length - x.length % 2;
            for (int j = 0; j < paired; j += SLAB) {
                addToPairs(x, out, j, Math.min(j + SLAB, paired));
            }
            if (paired < x.length) {
                add(a, x[paired], 0, a.length, out[paired], from, to);
            }
        }

        private void addToPairs(double[][] x, double[][] out, int first, int end) {
            int k = 0;
            for (; k + 3 <= a.length; k += 3) {
                for (int j = first; j < end; j += 2) {
                    addThreeToTwo(a, k, x[j], x[j + 1], out[j], out[j + 1], from, to);
                }
            }
            for (int j = first; j < end; j++) {
                add(a, x[j], k, a.length, out[j], from, to);
            }
        }
    }

    /** Adds x[k] a[k], for k from {@code first} to {@code end}, to rows {@code from} to {@code to} of out. */
    static void add(double[][] a, double[] x, int first, int end, double[] out, int from, int to) {
        int k = first;
        for (; k + 4 <= end; k += 4) {
            addFour(a, k, x, out, from, to);
        }
        for (; k < end; k++) {
            addOne(a[k], x[k], out, from, to);
        }
    }

    /** Adds x a to rows {@code from} to {@code to} of out. */
    static void addOne(double[] a, double x, double[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = Fma.of(a[i], x, out[i]);
        }
    }

    /** Adds the four terms x[k] a[k] from k on, in the same way. */
    static void addFour(double[][] a, int k, double[] x, double[] out, int from, int to) {
        double[] a0 = a[k], a1 = a[k + 1], a2 = a[k + 2], a3 = a[k + 3];
        double x0 = x[k], x1 = x[k + 1], x2 = x[k + 2], x3 = x[k + 3];
        for (int i = from; i < to; i++) {
            out[i] = Fma.of(a3[i], x3, Fma.of(a2[i], x2, Fma.of(a1[i], x1, Fma.of(a0[i], x0, out[i]))));
        }
    }

    private static void addThreeToTwo(
            double[][] a, int k, double[] x, double[] y, double[] outX, double[] outY, int from, int to) {
        double[] a0 = a[k], a1 = a[k + 1], a2 = a[k + 2];
        double x0 = x[k], x1 = x[k + 1], x2 = x[k + 2];
        double y0 = y[k], y1 = y[k + 1], y2 = y[k + 2];
        for (int i = from; i < to; i++) {
            double v0 = a0[i], v1 = a1[i], v2 = a2[i];
            outX[i] = Fma.of(v2, x2, Fma.of(v1, x1, Fma.of(v0, x0, outX[i])));
            outY[i] = Fma.of(v2, y2, Fma.of(v1, y1, Fma.of(v0, y0, outY[i])));
        }
    }
}
