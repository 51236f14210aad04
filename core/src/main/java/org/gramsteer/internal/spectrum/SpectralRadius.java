package org.gramsteer.internal.spectrum;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import org.gramsteer.api.BadInputException;
import org.gramsteer.spi.SparseMatrix;

/**
 * The spectral radius ρ = max |λ| of a real square matrix.
 *
 * <p>The eigenvalues of a matrix are those of its strongly connected components, so each is taken alone. That makes ρ
 * exact for a feed-forward network, whose eigenvalues no iteration could resolve. Each method below is the only
 * one of the four that is accurate, or quick enough, on the example beside it.
 *
 * <ul>
 *   <li>small or dense, and nowhere negative: its {@link PerronRoot}, as for a chain that is stronger in one direction;
 *   <li>small or dense otherwise: {@link Arnoldi}'s method, as for a ring of negative weights;
 *   <li>large, sparse and symmetric: {@link Lanczos}' method, as for a long path;
 *   <li>large and sparse otherwise: {@link Arnoldi.Restarted}, as for a random directed network.
 * </ul>
 *
 * <p>As with any general method, a multiple or very sensitive eigenvalue loses digits.
 */
public final class SpectralRadius {
    private static final int MAX_BALANCING_SWEEPS = 100;

    /** The relative change between estimates that is rounding. */
    private static final double SETTLED = 1e-12;

    /** The change that is accepted where outer eigenvalues crowd, as on a long chain. It is of no account in a scale. */
    private static final double NEARLY_SETTLED = 1e-6;

    /** The multiply-adds, some seconds' worth, after which that is accepted, and those after which a matrix is refused. */
    private static final double LONG_WORK = 4e9;

    private static final double MAX_WORK = 4e10;

    /** A component is held as an array if it has no more nodes than this, or at least one entry in so many places. */
    private static final int SMALL = 512;

    private static final int PLACES_PER_ENTRY = 8;

    /** A component of up to this many nodes, 128 MB, is also held as an array if its estimates do not settle. */
    private static final int LARGEST_ARRAY = 4096;

    private SpectralRadius() {}

    /**
     * Returns the spectral radius of a finite square matrix.
     *
     * @throws BadInputException if the estimates for a large one do not settle
     */
    public static double of(SparseMatrix matrix) {
        double radius = 0;
        int[] places = new int[matrix.rows()];
        Arrays.fill(places, -1);
        for (int[] nodes : StrongComponents.of(matrix)) {
            SparseMatrix component = nodes.length == matrix.rows() ? matrix : component(matrix, nodes, places);
            radius = Math.max(radius, ofComponent(component));
        }
        return radius;
    }

    /** Returns the rows and columns of some nodes. Every place is −1 before and after. */
    private static SparseMatrix component(SparseMatrix matrix, int[] nodes, int[] places) {
        int most = 0;
        for (int i = 0; i < nodes.length; i++) {
            places[nodes[i]] = i;
            most += matrix.rowStart(nodes[i] + 1) - matrix.rowStart(nodes[i]);
        }
        int[] rows = new int[most];
        int[] columns = new int[most];
        double[] values = new double[most];
        int count = 0;
        for (int node : nodes) {
            for (int entry = matrix.rowStart(node); entry < matrix.rowStart(node + 1); entry++) {
                if (places[matrix.column(entry)] >= 0) {
                    rows[count] = places[node];
                    columns[count] = places[matrix.column(entry)];
                    values[count++] = matrix.value(entry);
                }
            }
        }
        for (int node : nodes) {
            places[node] = -1;
        }
        return SparseMatrix.of(
                nodes.length,
                nodes.length,
                Arrays.copyOf(rows, count),
                Arrays.copyOf(columns, count),
                Arrays.copyOf(values, count));
    }

    private static double ofComponent(SparseMatrix component) {
        double largest = 0;
        boolean signed = false;
        for (int entry = 0; entry < component.nonZeros(); entry++) {
            largest = Math.max(largest, Math.abs(component.value(entry)));
            signed |= component.value(entry) < 0;
        }
        int size = component.rows();
        if (size == 1) {
            return largest;
        }
        double unit = Math.scalb(1.0, Math.max(Math.getExponent(largest), Double.MIN_EXPONENT));
        SparseMatrix scaled = component.scaled(1, unit);
        boolean sparse = size > SMALL && (long) size * size > (long) PLACES_PER_ENTRY * component.nonZeros();
        return unit * (sparse ? ofSparse(scaled, signed) : ofArray(scaled.toArray(), signed));
    }

    private static double ofSparse(SparseMatrix a, boolean signed) {
        double[] start = Arnoldi.randomStart(a.rows());
        if (!signed) {
            Arrays.fill(start, 1);
        }
        long[] products = {0};
        UnaryOperator<double[]> counted = x -> {
            products[0]++;
            return a.times(x);
        };
        DoubleSupplier estimates =
                a.equals(a.transposed()) ? new Lanczos(counted, start) : new Arnoldi.Restarted(counted, start);
        double size = a.rows();
        double patience = size <= LARGEST_ARRAY ? Math.min(LONG_WORK, size * size * size) : LONG_WORK;
        for (double radius = estimates.getAsDouble(); ; ) {
            double previous = radius;
            radius = estimates.getAsDouble();
            double change = Math.abs(radius - previous) / radius;
            double work = products[0] * (a.nonZeros() + 4 * size);
            boolean stalled = work > patience || !Double.isFinite(change);
            if (change <= SETTLED) {
                return radius;
            } else if (stalled && size <= LARGEST_ARRAY) {
                return ofArray(a.toArray(), signed);
            } else if (stalled && change <= NEARLY_SETTLED) {
                return radius;
            } else if (work > MAX_WORK || !Double.isFinite(change)) {
                throw new BadInputException(
                        "the spectral radius cannot be found, because too many eigenvalues are about"
                                + " as large as the largest; leave out 'normalize', and scale the matrix by a factor");
            }
        }
    }

    private static double ofArray(double[][] a, boolean signed) {
        if (!signed) {
            return PerronRoot.of(a);
        }
        balance(a);
        return Arnoldi.radius(x -> transposeTimes(a, x), a.length, SETTLED);
    }

    /** The transpose has the same eigenvalues, and its product with a vector is a sum of rows. */
    private static double[] transposeTimes(double[][] a, double[] x) {
        double[] product = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            Arnoldi.add(x[i], a[i], product);
        }
        return product;
    }

    /** Evens out the size of each row and its column by powers of two, which changes no eigenvalue. */
    private static void balance(double[][] a) {
        boolean changed = true;
        for (int sweep = 0; changed && sweep < MAX_BALANCING_SWEEPS; sweep++) {
            changed = false;
            for (int i = 0; i < a.length; i++) {
                changed |= balanceNode(a, i);
            }
        }
    }

    private static boolean balanceNode(double[][] a, int i) {
        double row = 0;
        double column = 0;
        for (int j = 0; j < a.length; j++) {
            row += j == i ? 0 : Math.abs(a[i][j]);
            column += j == i ? 0 : Math.abs(a[j][i]);
        }
        double factor = Math.scalb(1.0, (Math.getExponent(row) - Math.getExponent(column)) / 2);
        if (row / factor + column * factor >= 0.95 * (row + column)) {
            return false;
        }
        for (int j = 0; j < a.length; j++) {
            a[i][j] /= factor;
            a[j][i] *= factor;
        }
        return true;
    }
}
