package org.gramsteer.backend.simd.internal;

/** The multiply-add a b + c, fused where the CPU can do that. Elsewhere {@link Math#fma} is far too slow to use. */
final class Fma {
    static final boolean IN_HARDWARE = probe();

    private Fma() {}

    static double of(double a, double b, double c) {
        return IN_HARDWARE ? Math.fma(a, b, c) : a * b + c;
    }

    /**
     * Times one operation, because asking the JVM would load its management classes at every start. The instruction
     * takes nanoseconds even in the interpreter. Its emulation needs thousands of digits for these operands.
     */
    private static boolean probe() {
        for (int attempt = 0; attempt < 8; attempt++) {
            long start = System.nanoTime();
            double result = Math.fma(1e-300, 1e-300, 1e300);
            if (System.nanoTime() - start < 3_000 && result > 0) {
                return true;
            }
        }
        return false;
    }
}
