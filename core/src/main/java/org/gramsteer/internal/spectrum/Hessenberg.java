package org.gramsteer.internal.spectrum;

/**
 * The largest |λ| of a matrix that is zero below its first subdiagonal, by Francis' QR iteration with two shifts. A step
 * is H ← QᵀHQ, where QR = (H − aI)(H − bI) and a, b are the eigenvalues of the last 2×2 block. Steps drive a subdiagonal
 * entry near the bottom to zero, and the one or two rows below it then give their eigenvalues.
 */
final class Hessenberg {
    private static final double EPSILON = Math.ulp(1.0);

    /** After this many steps without an eigenvalue, the shifts are disturbed, and the test for zero is relaxed. */
    private static final int PATIENCE = 10;

    private final double[][] h;
    private double largest;

    private Hessenberg(double[][] columns, int size) {
        h = new double[size][size];
        for (int j = 0; j < size; j++) {
            for (int i = 0; i < Math.min(size, j + 2); i++) {
                h[i][j] = columns[j][i];
                largest = Math.max(largest, Math.abs(h[i][j]));
            }
        }
    }

    /** Returns the spectral radius of the leading block of a matrix, given each column down to its subdiagonal entry. */
    static double spectralRadius(double[][] columns, int size) {
        return new Hessenberg(columns, size).iterate();
    }

    private double iterate() {
        double radius = 0;
        int steps = 0;
        for (int last = h.length - 1; last >= 0; ) {
            double negligible = Math.scalb(EPSILON * largest, steps / PATIENCE);
            int first = last;
            while (first > 0 && Math.abs(h[first][first - 1]) > negligible) {
                first--;
            }
            if (first > 0) {
                h[first][first - 1] = 0;
            }
            if (last - first >= 2) {
                step(first, last, ++steps % PATIENCE == 0);
            } else {
                radius = Math.max(radius, first == last ? Math.abs(h[last][last]) : radiusOfPair(first));
                last = first - 1;
                steps = 0;
            }
        }
        return radius;
    }

    private double radiusOfPair(int i) {
        double mean = (h[i][i] + h[i + 1][i + 1]) / 2;
        double spread = (h[i][i] - h[i + 1][i + 1]) / 2;
        double discriminant = spread * spread + h[i][i + 1] * h[i + 1][i];
        return discriminant >= 0 ? Math.abs(mean) + Math.sqrt(discriminant) : Math.sqrt(mean * mean - discriminant);
    }

    /** Makes a bulge at the top of a block from the first column of (H − aI)(H − bI), and chases it off the bottom. */
    private void step(int first, int last, boolean disturb) {
        double top = h[first][first];
        double shift = disturb ? 0.75 * (Math.abs(h[last][last - 1]) + Math.abs(h[last - 1][last - 2])) : 0;
        double upper = h[last - 1][last - 1] + shift - top;
        double lower = h[last][last] + shift - top;
        double below = h[first + 1][first];
        double x = upper * lower - h[last - 1][last] * h[last][last - 1] + h[first][first + 1] * below;
        double y = below * (h[first + 1][first + 1] - top - upper - lower);
        double z = below * h[first + 2][first + 1];
        reflect(first, last, first, x, y, z);
        for (int k = first + 1; k < last; k++) {
            reflect(first, last, k, h[k][k - 1], h[k + 1][k - 1], k + 2 <= last ? h[k + 2][k - 1] : 0);
            h[k + 1][k - 1] = 0;
            h[Math.min(k + 2, last)][k - 1] = 0;
        }
    }

    /** Applies, from both sides of a block, the reflection of rows k to k + 2 that takes (x, y, z) to the first axis. */
    private void reflect(int first, int last, int k, double x, double y, double z) {
        double length = Math.copySign(Math.sqrt(x * x + y * y + z * z), x);
        if (length == 0) {
            return;
        }
        double second = y / (x + length);
        double third = z / (x + length);
        double weight = (x + length) / length;
        // At the bottom there is no third row. Then z is zero, and the second stands in without being changed.
        int end = Math.min(k + 2, last);
        double[] a = h[k];
        double[] b = h[k + 1];
        double[] c = h[end];
        for (int j = Math.max(first, k - 1); j <= last; j++) {
            double along = weight * (a[j] + second * b[j] + third * c[j]);
            a[j] -= along;
            b[j] -= along * second;
            c[j] -= along * third;
        }
        for (int i = first; i <= Math.min(k + 3, last); i++) {
            double[] row = h[i];
            double along = weight * (row[k] + second * row[k + 1] + third * row[end]);
            row[k] -= along;
            row[k + 1] -= along * second;
            row[end] -= along * third;
        }
    }
}
