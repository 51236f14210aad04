package org.gramsteer.internal.spectrum;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import org.gramsteer.internal.Vectors;

/**
 * The projection of a linear map on a growing Krylov space, whose outer eigenvalues settle first: Saad, <i>Numerical Methods
 * for Large Eigenvalue Problems</i>, 2nd edition, section 6.2.
 */
final class Arnoldi {
    /** A space is invariant if no more than this share of a new vector lies outside it, which is rounding. */
    private static final double INVARIANT = 1e-14;

    private static final int FIRST_DIMENSION = 16;

    /** The vectors kept between restarts. More would save few products, and orthogonalising them would take most of the time. */
    private static final int RESTART_DIMENSION = 24;

    private final UnaryOperator<double[]> map;
    private final List<double[]> basis = new ArrayList<>();
    private final List<double[]> projection = new ArrayList<>();
    private double[] next;

    /** Whether the space is invariant, so that the projection's eigenvalues are the map's. */
    private boolean complete;

    private Arnoldi(UnaryOperator<double[]> map, double[] start) {
        this.map = map;
        next = start;
    }

    /** Returns the spectral radius, from one space that grows until that changes by no more than a share, or to the whole. */
    static double radius(UnaryOperator<double[]> map, int size, double tolerance) {
        var arnoldi = new Arnoldi(map, randomStart(size));
        double previous = Double.NaN;
        for (int dimension = FIRST_DIMENSION; ; dimension += dimension / 2) {
            double radius = arnoldi.radiusAt(dimension);
            if (arnoldi.complete || Math.abs(radius - previous) <= tolerance * radius) {
                return radius;
            }
            previous = radius;
        }
    }

    /**
     * Gives ever better estimates of it in little memory, by restarts on ever higher powers of the map. A random network's eigenvalues
     * fill a disc, for which no polynomial separates the outer ones better than a power does. A power also keeps their order by
     * magnitude, so a restart cannot lose the largest.
     */
    static final class Restarted implements DoubleSupplier {
        private final UnaryOperator<double[]> map;
        private double[] start;
        private double estimate = 1;
        private int power = 1;
        private boolean exact;

        Restarted(UnaryOperator<double[]> map, double[] start) {
            this.map = map;
            this.start = start;
        }

        @Override
        public double getAsDouble() {
            if (!exact) {
                var arnoldi = new Arnoldi(this::applyPower, start);
                estimate *= Math.pow(arnoldi.radiusAt(RESTART_DIMENSION), 1.0 / power);
                exact = arnoldi.complete;
                start = arnoldi.highestPower();
                power *= 2;
            }
            return estimate;
        }

        /** Divides by the last estimate at each step, which keeps a high power within range. */
        private double[] applyPower(double[] x) {
            double[] image = x;
            for (int step = 0; step < power; step++) {
                image = map.apply(image);
                for (int i = 0; i < image.length; i++) {
                    image[i] /= estimate;
                }
            }
            return image;
        }
    }

    /** Returns a vector with a part along every eigenvector, and a large one along a positive eigenvector. */
    static double[] randomStart(int size) {
        double[] start = new double[size];
        Random random = new Random(1);
        for (int i = 0; i < size; i++) {
            start[i] = 1 + random.nextGaussian();
        }
        return start;
    }

    /** Grows the space to a dimension, unless it is complete before, and returns the projection's spectral radius. */
    private double radiusAt(int dimension) {
        while (!complete && basis.size() < dimension) {
            double[] unit = Vectors.times(1 / norm(next), next);
            basis.add(unit);
            next = map.apply(unit);
            double before = norm(next);
            projection.add(orthogonalize());
            complete = basis.size() == next.length || norm(next) <= INVARIANT * before;
        }
        return Hessenberg.spectralRadius(projection.toArray(new double[0][]), basis.size());
    }

    /** Returns the direction of the highest power of the map, applied to the start, that the space holds. */
    private double[] highestPower() {
        double[] coordinates = {1};
        while (coordinates.length < basis.size()) {
            double[] image = new double[coordinates.length + 1];
            double length = norm(coordinates);
            for (int j = 0; j < coordinates.length; j++) {
                add(coordinates[j] / length, projection.get(j), image);
            }
            coordinates = image;
        }
        double[] power = new double[next.length];
        for (int j = 0; j < coordinates.length; j++) {
            add(coordinates[j], basis.get(j), power);
        }
        return power;
    }

    /** Takes the next vector's components along the basis out of it, twice over. Returns them, and the length that is left. */
    private double[] orthogonalize() {
        double[] components = new double[basis.size() + 1];
        for (int pass = 0; pass < 2; pass++) {
            for (int i = 0; i < basis.size(); i++) {
                double component = Vectors.dot(basis.get(i), next);
                add(-component, basis.get(i), next);
                components[i] += component;
            }
        }
        components[basis.size()] = norm(next);
        return components;
    }

    static double norm(double[] a) {
        return Math.sqrt(Vectors.dot(a, a));
    }

    static void add(double weight, double[] term, double[] sum) {
        for (int i = 0; i < term.length; i++) {
            sum[i] += weight * term[i];
        }
    }
}
