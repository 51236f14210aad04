package org.gramsteer.internal.mesh;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.gramsteer.internal.Vectors;

/**
 * Interpolation through the n Gauss–Lobatto points of [−1, 1], which are its ends and the roots of Pₙ₋₁'. Neighbouring
 * pieces thus meet, so that a control is continuous wherever the system is. The formulas are those of Berrut and Trefethen,
 * "Barycentric Lagrange interpolation", 2004.
 */
final class Lobatto {
    /** Past this many points, halving a piece gains more than a higher degree. */
    static final int MOST = 32;

    /** Newton's method takes a Chebyshev point to rounding errors of a Lobatto point in fewer iterations than this. */
    private static final int NEWTON_ITERATIONS = 8;

    private static final AtomicReferenceArray<Lobatto> KNOWN = new AtomicReferenceArray<>(MOST + 1);

    final double[] points;
    final double[] weights;

    /** The two rows that take values at the points to the two highest Legendre coefficients. */
    final double[][] tail;

    private final double[] constants;
    private final AtomicReferenceArray<double[][]> projections = new AtomicReferenceArray<>(MOST + 1);

    private final AtomicReferenceArray<double[][]> interpolations = new AtomicReferenceArray<>(MOST + 1);

    /** The rows that take values at the points to those at as many Gauss points, which integrate their square exactly. */
    final double[][] atGauss;

    final double[] gaussWeights;

    /** The Chebyshev coefficients of each Lagrange polynomial. */
    private final double[][] chebyshevOfBasis;

    private Lobatto(int count) {
        int degree = count - 1;
        points = new double[count];
        weights = new double[count];
        constants = new double[count];
        tail = new double[2][count];
        for (int j = 0; j < count; j++) {
            double z = -Math.cos(Math.PI * j / degree);
            for (int newton = 0; newton < NEWTON_ITERATIONS && j > 0 && j < degree; newton++) {
                z += (1 - z * z) * Legendre.slope(degree, z) / (degree * count * Legendre.value(degree, z));
            }
            double highest = Legendre.value(degree, z);
            points[j] = z;
            weights[j] = 2 / (degree * count * highest * highest);

            tail[0][j] = weights[j] * highest * degree / 2;
            tail[1][j] = weights[j] * Legendre.value(degree - 1, z) * (degree - 0.5);
        }
        for (int j = 0; j < count; j++) {
            double product = 1;
            for (int i = 0; i < count; i++) {
                product *= i == j ? 1 : points[j] - points[i];
            }
            constants[j] = 1 / product;
        }
        chebyshevOfBasis = chebyshevOfBasis();
        QuadratureRule gauss = QuadratureRule.gauss(new double[] {-1, 1}, interval -> count);
        atGauss = basis(gauss.times());
        gaussWeights = gauss.weights();
    }

    static Lobatto of(int count) {
        Lobatto known = KNOWN.get(count);
        if (known == null) {
            known = new Lobatto(count);
            KNOWN.set(count, known);
        }
        return known;
    }

    /** Returns the rows that take values at the points to their first Legendre terms, as values at fewer points. */
    double[][] projection(int count) {
        double[][] rows = projections.get(count);
        if (rows == null) {
            rows = new double[count][points.length];
            for (int degree = 0; degree < count; degree++) {
                double[] coefficient = new double[points.length];
                for (int j = 0; j < points.length; j++) {
                    coefficient[j] = (degree + 0.5) * weights[j] * Legendre.value(degree, points[j]);
                }
                for (int i = 0; i < count; i++) {
                    rows[i] = Vectors.plus(rows[i], Legendre.value(degree, of(count).points[i]), coefficient);
                }
            }
            projections.set(count, rows);
        }
        return rows;
    }

    /** Returns the rows that take values at the points to those at another number of them. */
    double[][] interpolation(int count) {
        double[][] rows = interpolations.get(count);
        if (rows == null) {
            rows = basis(of(count).points);
            interpolations.set(count, rows);
        }
        return rows;
    }

    private double[][] basis(double[] places) {
        double[][] rows = new double[places.length][points.length];
        for (int i = 0; i < rows.length; i++) {
            basis(places[i], rows[i]);
        }
        return rows;
    }

    /** The Chebyshev points of the first kind give the coefficients by a cosine transform. */
    private double[][] chebyshevOfBasis() {
        int count = points.length;
        double[][] series = new double[count][count];
        double[] basis = new double[count];
        for (int i = 0; i < count; i++) {
            basis(Math.cos(Math.PI * (2 * i + 1) / (2 * count)), basis);
            for (int degree = 0; degree < count; degree++) {
                double cosine = Math.cos(Math.PI * (degree * (2 * i + 1) % (4 * count)) / (2 * count));
                for (int j = 0; j < count; j++) {
                    series[j][degree] += (degree == 0 ? 1.0 : 2.0) / count * cosine * basis[j];
                }
            }
        }
        return series;
    }

    /**
     * Adds the Chebyshev coefficients of the polynomial through some values to a series, from an index on. They are taken
     * from the differences to the first value, so that a constant stays exact.
     *
     * @param stride the distance in {@code values} from one point to the next
     */
    void chebyshev(double[] values, int first, int stride, double[] series, int at) {
        for (int j = 1; j < points.length; j++) {
            double difference = values[first + j * stride] - values[first];
            double[] terms = chebyshevOfBasis[j];
            for (int degree = 0; degree < terms.length; degree++) {
                series[at + degree] += difference * terms[degree];
            }
        }
        series[at] += values[first];
    }

    /** Sets {@code basis[j]} to the j-th Lagrange polynomial at z, which is a constant times the product of z − zᵢ over i ≠ j. */
    void basis(double z, double[] basis) {
        int count = points.length;
        double before = 1;
        for (int j = 0; j < count; j++) {
            basis[j] = before * constants[j];
            before *= z - points[j];
        }
        double after = 1;
        for (int j = count - 1; j >= 0; j--) {
            basis[j] *= after;
            after *= z - points[j];
        }
    }
}
