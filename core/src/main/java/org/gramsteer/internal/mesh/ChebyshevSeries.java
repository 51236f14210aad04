package org.gramsteer.internal.mesh;

/**
 * A {@link Piecewise} of few components in the form that is quickest to read at single times. Clenshaw's recurrence (1955)
 * needs no division, and the terms make four recurrences of a quarter of the length, which run side by side:
 * Tₖ₊₄ = 2 T₄ Tₖ − Tₖ₋₄. It serves one thread.
 */
public final class ChebyshevSeries {
    /** With more components than this, a backend's sum of whole vectors is quicker. */
    public static final int MAX_COMPONENTS = 4;

    private static final int CHAINS = 4;

    private final Piecewise function;

    /** The coefficients on the latest piece, for one component after another: from the lowest degree up, and filled up to whole rounds. */
    private double[] series = {};

    private int length;
    private double from = Double.NaN;
    private double to;
    private double scale;

    /** Reads a function. Each piece is expanded when it is entered, which a sweep does once. */
    public ChebyshevSeries(Piecewise function) {
        this.function = function;
    }

    private void expand(int piece, int width) {
        Mesh mesh = function.mesh();
        from = mesh.breaks()[piece];
        to = mesh.breaks()[piece + 1];
        scale = 2 / (to - from);
        length = (mesh.count(piece) + CHAINS - 1) / CHAINS * CHAINS;
        series = new double[width * length];
        for (int i = 0; i < width; i++) {
            mesh.lobatto(piece).chebyshev(function.values(), mesh.first(piece) * width + i, width, series, i * length);
        }
    }

    /** Sets an array with an entry for each component to the value at t. */
    public void read(double t, double[] out) {
        if (!(from <= t && t < to)) {
            expand(function.mesh().pieceAt(t), out.length);
        }
        double t1 = (t - from) * scale - 1;
        double t2 = 2 * t1 * t1 - 1;
        double t3 = (2 * t2 - 1) * t1;
        double t4 = 2 * t2 * t2 - 1;
        double twice = 2 * t4;
        for (int i = 0; i < out.length; i++) {
            int k = (i + 1) * length - CHAINS;
            double a = series[k], b = series[k + 1], c = series[k + 2], d = series[k + 3];
            double aBefore = 0, bBefore = 0, cBefore = 0, dBefore = 0;
            for (k -= CHAINS; k >= i * length; k -= CHAINS) {
                double nextA = twice * a + (series[k] - aBefore);
                double nextB = twice * b + (series[k + 1] - bBefore);
                double nextC = twice * c + (series[k + 2] - cBefore);
                double nextD = twice * d + (series[k + 3] - dBefore);
                aBefore = a;
                bBefore = b;
                cBefore = c;
                dBefore = d;
                a = nextA;
                b = nextB;
                c = nextC;
                d = nextD;
            }
            out[i] = (a - t4 * aBefore) + ((b - dBefore) * t1 + ((c - cBefore) * t2 + (d - bBefore) * t3));
        }
    }
}
