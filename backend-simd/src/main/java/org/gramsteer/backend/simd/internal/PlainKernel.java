package org.gramsteer.backend.simd.internal;

/** Plain loops in the form that the JIT vectorises: one index for every array, and several terms a pass. */
final class PlainKernel {
    private PlainKernel() {}

    /** Adds A x to rows {@code from} to {@code to} of out. */
    static void addProduct(double[][] a, double[][] x, double[][] out, int from, int to) {
        int j = 0;
        for (; j + 2 <= x.length; j += 2) {
            int k = 0;
            for (; k + 4 <= a.length; k += 4) {
                addFourToTwo(a, k, x[j], x[j + 1], out[j], out[j + 1], from, to);
            }
            add(a, x[j], k, a.length, out[j], from, to);
            add(a, x[j + 1], k, a.length, out[j + 1], from, to);
        }
        if (j < x.length) {
            add(a, x[j], 0, a.length, out[j], from, to);
        }
    }

    static void combine(int count, double[] weights, double[][] terms, double[] out) {
        double[] first = terms[0];
        double weight = weights[0];
        for (int i = 0; i < out.length; i++) {
            out[i] = weight * first[i];
        }
        add(terms, weights, 1, count, out, 0, out.length);
    }

    private static void add(double[][] a, double[] x, int first, int end, double[] out, int from, int to) {
        int k = first;
        for (; k + 4 <= end; k += 4) {
            addFour(a, k, x, out, from, to);
        }
        for (; k < end; k++) {
            addOne(a[k], x[k], out, from, to);
        }
    }

    private static void addOne(double[] a, double x, double[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = Fma.of(a[i], x, out[i]);
        }
    }

    private static void addFour(double[][] a, int k, double[] x, double[] out, int from, int to) {
        double[] a0 = a[k], a1 = a[k + 1], a2 = a[k + 2], a3 = a[k + 3];
        double x0 = x[k], x1 = x[k + 1], x2 = x[k + 2], x3 = x[k + 3];
        for (int i = from; i < to; i++) {
            out[i] = Fma.of(a3[i], x3, Fma.of(a2[i], x2, Fma.of(a1[i], x1, Fma.of(a0[i], x0, out[i]))));
        }
    }

    private static void addFourToTwo(
            double[][] a, int k, double[] x, double[] y, double[] outX, double[] outY, int from, int to) {
        double[] a0 = a[k], a1 = a[k + 1], a2 = a[k + 2], a3 = a[k + 3];
        double x0 = x[k], x1 = x[k + 1], x2 = x[k + 2], x3 = x[k + 3];
        double y0 = y[k], y1 = y[k + 1], y2 = y[k + 2], y3 = y[k + 3];
        for (int i = from; i < to; i++) {
            double v0 = a0[i], v1 = a1[i], v2 = a2[i], v3 = a3[i];
            outX[i] = Fma.of(v3, x3, Fma.of(v2, x2, Fma.of(v1, x1, Fma.of(v0, x0, outX[i]))));
            outY[i] = Fma.of(v3, y3, Fma.of(v2, y2, Fma.of(v1, y1, Fma.of(v0, y0, outY[i]))));
        }
    }
}
