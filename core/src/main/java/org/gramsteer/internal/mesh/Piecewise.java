package org.gramsteer.internal.mesh;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.gramsteer.api.Curve;
import org.gramsteer.internal.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A vector of piecewise polynomials, held as its values at the nodes of a mesh, node after node. Nothing changes them.
 */
public record Piecewise(Mesh mesh, double[] values) implements Curve, Sampler {
    /** Each node costs a sample of the function, and each piece a leg in every sweep. */
    private static final int MAX_NODES = 4000;

    /** A piece shorter than this share of the span holds a jump, which no refinement resolves. */
    private static final double SHORTEST_PIECE = 1e-7;

    /** Up to this many components, entering a loop over them takes longer than its arithmetic. */
    private static final int MAX_NARROW = 6;

    /** Returns zero. */
    public static Piecewise zero(Mesh mesh, int width) {
        return new Piecewise(mesh, new double[width * mesh.size()]);
    }

    /**
     * Interpolates a function, refining the mesh until each piece's two highest Legendre coefficients are within the
     * tolerance, relative to the function's size. A short piece counts by the root of its length, so that a corner is
     * not chased for ever. Refinement also ends at 4,000 nodes.
     *
     * @param metric the weight of each component's square in a norm
     */
    public static Piecewise fit(Sampler function, Mesh coarsest, double[] metric, double tolerance) {
        for (Mesh mesh = coarsest; ; ) {
            Piecewise fitted = function.on(mesh);
            double allowed = tolerance * fitted.largest(metric);
            mesh = mesh.refined(piece -> fitted.mesh.share(piece) > SHORTEST_PIECE
                    && fitted.tail(piece, metric) * Math.sqrt(fitted.mesh.share(piece)) > allowed);
            if (mesh == fitted.mesh || fitted.mesh.size() > MAX_NODES) {
                return fitted;
            }
        }
    }

    /** Returns the number of components. */
    public int width() {
        return values.length / mesh.size();
    }

    @Override
    public double[] at(double t) {
        return at(mesh.pieceAt(t), t);
    }

    /** Returns one piece's polynomial, also at the break where the next piece takes over. */
    public double[] at(int piece, double t) {
        double[] value = new double[width()];
        double[] basis = new double[mesh.count(piece)];
        mesh.basis(piece, t, basis);
        combine(piece, basis, value.length, value, 0);
        return value;
    }

    /** Returns one component of one piece's polynomial. */
    public double at(int piece, double t, int component) {
        double[] basis = new double[Mesh.MAX_NODES];
        mesh.basis(piece, t, basis);
        int width = width();
        double sum = 0;
        for (int j = 0; j < mesh.count(piece); j++) {
            sum += basis[j] * values[(mesh.first(piece) + j) * width + component];
        }
        return sum;
    }

    /** Returns the vectors at these times, one after another. They may come in any order. */
    @Override
    public double[] sample(double[] times) {
        int width = width();
        double[] samples = new double[width * times.length];
        double[] basis = new double[Mesh.MAX_NODES];
        for (int j = 0, piece = 0; j < times.length; j++) {
            double t = times[j];
            piece = Breaks.intervalAt(mesh.breaks(), t, piece);
            mesh.basis(piece, t, basis);
            combine(piece, basis, width, samples, j * width);
        }
        return samples;
    }

    /**
     * Returns the first few components in another time, which rises with this one and is affine on each piece. The pieces in which it
     * stands still are left out, and if all are, there is nothing.
     */
    public @Nullable Piecewise rescheduled(DoubleUnaryOperator time, int components) {
        double[] breaks = mesh.breaks();
        double[] ends = new double[breaks.length];
        int[] counts = new int[mesh.pieces()];
        int width = width();
        double[] kept = new double[mesh.first(counts.length) * components];
        int pieces = 0;
        int nodes = 0;
        ends[0] = time.applyAsDouble(breaks[0]);
        for (int piece = 0; piece < counts.length; piece++) {
            ends[pieces + 1] = time.applyAsDouble(breaks[piece + 1]);
            if (ends[pieces] < ends[pieces + 1]) {
                counts[pieces++] = mesh.count(piece);
                for (int node = mesh.first(piece); node < mesh.first(piece + 1); node++) {
                    System.arraycopy(values, node * width, kept, nodes++ * components, components);
                }
            }
        }
        return pieces == 0
                ? null
                : new Piecewise(
                        new Mesh(Arrays.copyOf(ends, pieces + 1), Arrays.copyOf(counts, pieces)),
                        Arrays.copyOf(kept, nodes * components));
    }

    /** Returns the Chebyshev coefficients of one component on a piece. */
    public double[] chebyshev(int piece, int component) {
        double[] series = new double[mesh.count(piece)];
        int width = width();
        mesh.lobatto(piece).chebyshev(values, mesh.first(piece) * width + component, width, series, 0);
        return series;
    }

    /** Returns a piece's value, if all its nodes have the same. */
    public double @Nullable [] constantOn(int piece) {
        int width = width();
        int first = mesh.first(piece) * width;
        int end = mesh.first(piece + 1) * width;
        return Arrays.equals(values, first, end - width, values, first + width, end)
                ? Arrays.copyOfRange(values, first, first + width)
                : null;
    }

    @Override
    public Piecewise on(Mesh other) {
        if (other == mesh) {
            return this;
        }
        return Arrays.equals(other.breaks(), mesh.breaks())
                ? mapped(other, Lobatto::interpolation)
                : new Piecewise(other, sample(other.nodes().times()));
    }

    /**
     * Returns this with each piece's Legendre series cut to the terms that a piece of another mesh can hold. Its integral
     * against any polynomial on that mesh stays the same.
     */
    public Piecewise truncated(Mesh resolving) {
        Mesh coarse = mesh.limitedTo(resolving);
        return coarse == mesh ? this : mapped(coarse, Lobatto::projection);
    }

    private interface RowMap {
        double[][] of(Lobatto from, int count);
    }

    /** Returns this on a mesh with the same breaks, given the rows that lead to another number of nodes. */
    private Piecewise mapped(Mesh other, RowMap map) {
        int width = width();
        double[] mapped = new double[width * other.size()];
        for (int piece = 0; piece < mesh.pieces(); piece++) {
            int count = other.count(piece);
            if (count == mesh.count(piece)) {
                System.arraycopy(values, mesh.first(piece) * width, mapped, other.first(piece) * width, count * width);
                continue;
            }
            double[][] rows = map.of(mesh.lobatto(piece), count);
            for (int j = 0; j < count; j++) {
                combine(piece, rows[j], width, mapped, (other.first(piece) + j) * width);
            }
        }
        return new Piecewise(other, mapped);
    }

    /** Returns the single polynomial of the highest degree that is nearest to this in the mean square. */
    public Piecewise merged() {
        double[] breaks = mesh.breaks();
        Mesh whole = Mesh.single(breaks[0], breaks[breaks.length - 1]);
        QuadratureRule rule = QuadratureRule.gauss(breaks, piece -> (mesh.count(piece) + whole.size()) / 2);
        double[] samples = sample(rule.times());
        int width = width();
        double[][] coefficients = new double[width][whole.size()];
        for (int j = 0; j < rule.size(); j++) {
            double[] legendre = Legendre.values(whole.size(), whole.local(0, rule.times()[j]));
            double share = rule.weights()[j] / (breaks[breaks.length - 1] - breaks[0]);
            for (int i = 0; i < width; i++) {
                for (int degree = 0; degree < legendre.length; degree++) {
                    coefficients[i][degree] += (2 * degree + 1) * share * legendre[degree] * samples[j * width + i];
                }
            }
        }
        double[] merged = new double[whole.size() * width];
        for (int node = 0; node < whole.size(); node++) {
            double[] legendre = Legendre.values(whole.size(), whole.lobatto(0).points[node]);
            for (int i = 0; i < width; i++) {
                merged[node * width + i] = Vectors.dot(legendre, coefficients[i]);
            }
        }
        return new Piecewise(whole, merged);
    }

    /** Returns this plus {@code weight} times another, on the finer of their meshes; one must refine the other. */
    public Piecewise plus(double weight, Piecewise other) {
        Mesh finer = other.mesh.size() > mesh.size() ? other.mesh : mesh;
        double[] sum = on(finer).values.clone();
        double[] term = other.on(finer).values;
        for (int i = 0; i < sum.length; i++) {
            sum[i] += weight * term[i];
        }
        return new Piecewise(finer, sum);
    }

    /** Returns ∫ Σ metricᵢ thisᵢ otherᵢ dt, by the quadrature of this mesh. */
    public double dot(Piecewise other, double[] metric) {
        double[] right = other.on(mesh).values;
        double[] weights = mesh.nodes().weights();
        double sum = 0;
        for (int j = 0; j < weights.length; j++) {
            sum += weights[j] * product(values, right, j * metric.length, metric);
        }
        return sum;
    }

    /** Returns ½∫(thisᵢ − centreᵢ)² dt for each component, by a rule that is exact for it. */
    public double[] halfSquares(double[] centre) {
        double[] sums = new double[centre.length];
        double[] value = new double[centre.length];
        for (int piece = 0; piece < mesh.pieces(); piece++) {
            Lobatto nodes = mesh.lobatto(piece);
            double quarter = (mesh.breaks()[piece + 1] - mesh.breaks()[piece]) / 4;
            for (int j = 0; j < nodes.atGauss.length; j++) {
                combine(piece, nodes.atGauss[j], value.length, value, 0);
                for (int i = 0; i < sums.length; i++) {
                    sums[i] += quarter * nodes.gaussWeights[j] * (value[i] - centre[i]) * (value[i] - centre[i]);
                    value[i] = 0;
                }
            }
        }
        return sums;
    }

    /** Returns the root of this function's {@link #dot} with itself. */
    public double norm(double[] metric) {
        return Math.sqrt(dot(this, metric));
    }

    /** Returns the largest √(Σ metricᵢ thisᵢ²) at a node. */
    public double largest(double[] metric) {
        double largest = 0;
        for (int at = 0; at < values.length; at += metric.length) {
            largest = Math.max(largest, product(values, values, at, metric));
        }
        return Math.sqrt(largest);
    }

    private double tail(int piece, double[] metric) {
        double square = 0;
        for (double[] row : mesh.lobatto(piece).tail) {
            double[] coefficient = new double[metric.length];
            combine(piece, row, metric.length, coefficient, 0);
            square += product(coefficient, coefficient, 0, metric);
        }
        return Math.sqrt(square);
    }

    /** Adds a weighted sum of a piece's vectors to some entries of {@code out}. */
    private void combine(int piece, double[] weights, int width, double[] out, int at) {
        int first = mesh.first(piece) * width;
        int count = mesh.count(piece);
        if (width > MAX_NARROW) {
            combineWide(first, count, weights, width, out, at);
            return;
        }
        // Two components at a time; an odd last one is summed twice.
        for (int i = 0; i < width; i += 2) {
            int next = i + 1 < width ? 1 : 0;
            double sum = out[at + i], nextSum = out[at + i + next];
            for (int j = 0, from = first + i; j < count; j++, from += width) {
                sum += weights[j] * values[from];
                nextSum += weights[j] * values[from + next];
            }
            out[at + i] = sum;
            out[at + i + next] = nextSum;
        }
    }

    /** Takes four vectors at a time, so that the output is passed over less often. */
    private void combineWide(int first, int count, double[] weights, int width, double[] out, int at) {
        int j = 0;
        for (; j + 4 <= count; j += 4) {
            int a = first + j * width, b = a + width, c = b + width, d = c + width;
            double wa = weights[j], wb = weights[j + 1], wc = weights[j + 2], wd = weights[j + 3];
            for (int i = 0; i < width; i++) {
                out[at + i] += (wa * values[a + i] + wb * values[b + i]) + (wc * values[c + i] + wd * values[d + i]);
            }
        }
        for (; j < count; j++) {
            int from = first + j * width;
            for (int i = 0; i < width; i++) {
                out[at + i] += weights[j] * values[from + i];
            }
        }
    }

    private static double product(double[] left, double[] right, int at, double[] metric) {
        double sum = 0;
        for (int i = 0; i < metric.length; i++) {
            sum += metric[i] * left[at + i] * right[at + i];
        }
        return sum;
    }
}
