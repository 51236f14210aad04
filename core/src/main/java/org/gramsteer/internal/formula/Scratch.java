package org.gramsteer.internal.formula;

/** Working arrays for the formula that a thread is running. One set is enough, because no formula calls another. */
final class Scratch {
    private static final ThreadLocal<double[][]> ARRAYS = new ThreadLocal<>();

    private Scratch() {}

    /** Returns this thread's arrays, of which the first {@code count} have at least this length. */
    static double[][] arrays(int count, int length) {
        double[][] arrays = ARRAYS.get();
        if (arrays == null || arrays.length < count) {
            arrays = new double[count][length];
            ARRAYS.set(arrays);
        }
        for (int i = 0; i < count; i++) {
            if (arrays[i].length < length) {
                arrays[i] = new double[length];
            }
        }
        return arrays;
    }
}
