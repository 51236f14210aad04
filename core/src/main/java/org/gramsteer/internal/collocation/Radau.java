package org.gramsteer.internal.collocation;

/**
 * Radau IIA collocation on [0, 1] with s points, of order 2s − 1 and stiffly accurate (Hairer and Wanner 1996, §IV.5). A
 * state is the polynomial through its values at the nodes, which are 0 and the points, and obeys its equation at the points.
 * Inputs and costates are polynomials through the points alone.
 */
final class Radau {
    static final int MAX_STAGES = 5;

    /** The points, for two to five of them. */
    private static final double[][] POINTS = {
        {1 / 3.0, 1},
        {0.1550510257216822, 0.6449489742783178, 1},
        {0.08858795951270394, 0.4094668644407347, 0.787659461760847, 1},
        {0.05710419611451768, 0.2768430136381238, 0.5835904323689168, 0.8602401356562195, 1}
    };

    private static final Radau[] ALL = {
        new Radau(POINTS[0]), new Radau(POINTS[1]), new Radau(POINTS[2]), new Radau(POINTS[3])
    };

    /** s. */
    final int stages;

    final double[] points;
    final double[] nodes;

    /** The points' weights in an integral. */
    final double[] weights;

    /** For each point, the weights that give a state's slope there from its values at the nodes. */
    final double[][] slopes;

    /**
     * The matrices that take values at the points, or at the nodes, to the coefficients of their polynomial in Bernstein's
     * basis. A polynomial lies between its least and its largest such coefficient (Farouki 2012).
     */
    final double[][] pointsToBernstein;

    final double[][] nodesToBernstein;

    private Radau(double[] points) {
        this.points = points;
        stages = points.length;
        nodes = new double[stages + 1];
        System.arraycopy(points, 0, nodes, 1, stages);
        pointsToBernstein = toBernstein(points);
        nodesToBernstein = toBernstein(nodes);
        weights = new double[stages];
        slopes = new double[stages][];
        for (int j = 0; j < stages; j++) {
            slopes[j] = slopeWeights(points[j]);
            for (double[] row : pointsToBernstein) {
                weights[j] += row[j] / stages;
            }
        }
    }

    static Radau of(int stages) {
        return ALL[stages - 2];
    }

    /** Returns the Lagrange polynomials of some abscissae at a share of the interval. */
    static double[] basis(double[] abscissae, double share) {
        double[] basis = new double[abscissae.length];
        for (int j = 0; j < basis.length; j++) {
            basis[j] = factors(abscissae, j, j, share);
        }
        return basis;
    }

    /** Returns the value of a polynomial from its Bernstein coefficients, by de Casteljau's algorithm. */
    static double fromBernstein(double[] coefficients, double share) {
        double[] level = coefficients.clone();
        for (int length = level.length - 1; length > 0; length--) {
            for (int m = 0; m < length; m++) {
                level[m] += share * (level[m + 1] - level[m]);
            }
        }
        return level[0];
    }

    /** Returns the weights that give a state's slope at a share of the interval from its values at the nodes. */
    double[] slopeWeights(double share) {
        double[] slope = new double[nodes.length];
        for (int j = 0; j < nodes.length; j++) {
            for (int m = 0; m < nodes.length; m++) {
                slope[j] += m == j ? 0 : factors(nodes, j, m, share) / (nodes[j] - nodes[m]);
            }
        }
        return slope;
    }

    /** The j-th Lagrange polynomial, without its factor for one more abscissa. */
    private static double factors(double[] abscissae, int j, int without, double share) {
        double numerator = 1;
        double denominator = 1;
        for (int m = 0; m < abscissae.length; m++) {
            if (m != j && m != without) {
                numerator *= share - abscissae[m];
                denominator *= abscissae[j] - abscissae[m];
            }
        }
        return numerator / denominator;
    }

    /** Multiplies out each Lagrange polynomial's factors, of which each has the coefficients of its values at 0 and 1. */
    private static double[][] toBernstein(double[] abscissae) {
        double[][] matrix = new double[abscissae.length][abscissae.length];
        for (int j = 0; j < abscissae.length; j++) {
            matrix[0][j] = 1;
            for (int m = 0, degree = 0; m < abscissae.length; m++) {
                if (m == j) {
                    continue;
                }
                degree++;
                for (int i = degree; i >= 0; i--) {
                    double left = (degree - i) * matrix[i][j] * -abscissae[m];
                    double right = i == 0 ? 0 : i * matrix[i - 1][j] * (1 - abscissae[m]);
                    matrix[i][j] = (left + right) / degree / (abscissae[j] - abscissae[m]);
                }
            }
        }
        return matrix;
    }
}
