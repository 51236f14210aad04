package org.gramsteer.internal.sweep;

/** The tolerances of a sweep: one that is relative, and an absolute one for each row. */
public record Accuracy(double relative, double[] absolute) {
    /** The tightest tolerance that double precision can honour. */
    public static final double TIGHTEST = 1e-15;

    /** Returns a tolerance that is relative to each entry and to the scale of its row. */
    public static Accuracy of(double tolerance, double[] scales) {
        double relative = Math.max(tolerance, TIGHTEST);
        double[] absolute = new double[scales.length];
        for (int i = 0; i < scales.length; i++) {
            absolute[i] = Math.max(relative * scales[i], Double.MIN_NORMAL);
        }
        return new Accuracy(relative, absolute);
    }
}
