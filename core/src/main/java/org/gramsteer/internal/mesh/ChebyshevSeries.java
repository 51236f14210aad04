package org.gramsteer.internal.mesh;

/**
 * A {@link Piecewise} of few components in the form that is quickest to read at single times. Clenshaw's recurrence (1955)
 * needs no division, and the terms make four recurrences of a quarter of the length, which run side by side:
 * Tₖ₊₄ = 2 T₄ Tₖ − Tₖ₋₄. Threads may share it.
 */
public final class ChebyshevSeries {
    /** With more components than this, a backend's sum of whole vectors is quicker. */
    public static final int MAX_COMPONENTS = 4;

    private static final int CHAINS = 4;

    private final Mesh mesh;

    /** For each piece, the coefficients of one component after another: from the lowest degree up, and filled up to whole rounds. */
    private final double[][] coefficients;

    private final int[] lengths;

    /** Expands a function. */
    public ChebyshevSeries(Piecewise function) {
        mesh = function.mesh();
        int width = function.width();
        coefficients = new double[mesh.pieces()][];
        lengths = new int[mesh.pieces()];
        for (int piece = 0; piece < lengths.length; piece++) {
            lengths[piece] = (mesh.count(piece) + CHAINS - 1) / CHAINS * CHAINS;
            coefficients[piece] = new double[width * lengths[piece]];
            for (int i = 0; i < width; i++) {
                mesh.lobatto(piece)
                        .chebyshev(
                                function.values(),
                                mesh.first(piece) * width + i,
                                width,
                                coefficients[piece],
                                i * lengths[piece]);
            }
        }
    }

    /** Sets an array with an entry for each component to the value at t. */
    public void read(double t, double[] out) {
        int piece = mesh.pieceAt(t);
        double[] series = coefficients[piece];
        int length = lengths[piece];
        double t1 = mesh.local(piece, t);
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
