package org.gramsteer.internal;

import java.util.Arrays;

/** Arithmetic on vectors on the host. No method changes its arguments. */
public final class Vectors {
    private Vectors() {}

    /** Returns a + weight · b. */
    public static double[] plus(double[] a, double weight, double[] b) {
        double[] sum = new double[a.length];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = a[i] + weight * b[i];
        }
        return sum;
    }

    /** Returns weight · a. */
    public static double[] times(double weight, double[] a) {
        double[] product = new double[a.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = weight * a[i];
        }
        return product;
    }

    /** Returns aᵀb. */
    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** Returns the Euclidean norm, without overflow or underflow in the squares. */
    public static double norm(double[] a) {
        double largest = largest(a);
        if (!(largest > 0 && Double.isFinite(largest))) {
            return largest;
        }
        double sum = 0;
        for (double value : a) {
            sum += (value / largest) * (value / largest);
        }
        return largest * Math.sqrt(sum);
    }

    /** Returns the largest magnitude, or NaN if there is one. */
    public static double largest(double[] a) {
        double largest = 0;
        for (double value : a) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    /** Returns the identity matrix, column after column. */
    public static double[] identity(int size) {
        double[] identity = new double[size * size];
        for (int i = 0; i < size; i++) {
            identity[i * size + i] = 1;
        }
        return identity;
    }

    /** Returns {@code count} copies of a vector, one after another. */
    public static double[] repeat(double[] a, int count) {
        double[] copies = new double[a.length * count];
        for (int j = 0; j < count; j++) {
            System.arraycopy(a, 0, copies, j * a.length, a.length);
        }
        return copies;
    }

    /** Returns a fixed vector with entries of magnitude ½ to 1, and no pattern that a system is likely to share. */
    public static double[] generic(int length) {
        double[] generic = new double[length];
        for (int i = 0; i < length; i++) {
            double phase = (i + 1.0) * (i + 2.0) * 0.3819660112501051;
            double fraction = phase - Math.floor(phase);
            generic[i] = fraction < 0.5 ? fraction - 1 : fraction;
        }
        return generic;
    }

    /** Returns one vector after another. */
    public static double[] joined(double[] a, double[] b) {
        double[] both = Arrays.copyOf(a, a.length + b.length);
        System.arraycopy(b, 0, both, a.length, b.length);
        return both;
    }

    /** Returns a vector with one value throughout. */
    public static double[] filled(int length, double value) {
        double[] vector = new double[length];
        Arrays.fill(vector, value);
        return vector;
    }

    /** Returns rows of zeros. For short rows that takes a fraction of the time of {@code new double[count][size]}, which the JIT leaves to the VM. */
    public static double[][] zeros(int count, int size) {
        double[][] zeros = new double[count][];
        for (int row = 0; row < count; row++) {
            zeros[row] = row > 0 && size == 0 ? zeros[0] : new double[size];
        }
        return zeros;
    }
}
