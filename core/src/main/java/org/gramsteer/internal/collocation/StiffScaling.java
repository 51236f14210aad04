package org.gramsteer.internal.collocation;

import java.util.Arrays;
import java.util.Objects;
import org.gramsteer.internal.Vectors;
import org.gramsteer.internal.nlp.SparseJacobian;
import org.jspecify.annotations.Nullable;

/**
 * Measures the defects of a stiff system by their effect. A fast mode forgets a defect, and a slow one keeps it, although both may
 * be made of the same states, as in a fast reaction that conserves mass. So at each point the defects c become the rows M⁻¹c, where
 * M = I − τA in the columns of the states that decay within the time τ, and is the identity in the others.
 */
final class StiffScaling {
    /** τ is the horizon over this. */
    static final double STIFF = 100;

    private final RowLayout layout;
    private final int stages;
    private final int states;

    /** Whether no state is stiff anywhere. A vector is then returned as it is, and not as a copy. */
    private final boolean isIdentity;

    /** M and its inverse at each point, unless no state is stiff there. */
    private final double[] @Nullable [][] matrices;

    private final double[] @Nullable [][] inverses;

    /** Takes A from rates that have been differentiated along a path. */
    StiffScaling(DiscretePath path, RowLayout layout, SampledMap rates) {
        this.layout = layout;
        stages = path.layout().stages();
        states = path.layout().states();
        matrices = new double[rates.values.length][][];
        inverses = new double[matrices.length][][];
        for (int point = 0; point < matrices.length; point++) {
            double[][] matrix = matrix(rates, point, path.grid().span() / STIFF);
            matrices[point] = matrix;
            inverses[point] = matrix == null ? null : DenseLu.inverse(matrix);
        }
        isIdentity = Arrays.stream(matrices).allMatch(Objects::isNull);
    }

    /** Turns defects into rows, in place. */
    void toRows(double[] defects) {
        if (!isIdentity) {
            multiply(inverses, false, defects, defects);
        }
    }

    /** Turns the Jacobian's latest rows, which are the defects at a point, into those of the program. */
    void toRows(int point, SparseJacobian jacobian) {
        double[][] inverse = inverses[point];
        if (inverse != null) {
            jacobian.combineLastRows(inverse);
        }
    }

    /** Returns the program's rows with the defects in place of theirs. */
    double[] defects(double[] rows) {
        return isIdentity ? rows : multiply(matrices, false, rows, rows.clone());
    }

    /** Returns the program's multipliers with those of the defects in place of their rows'. */
    double[] ofDefects(double[] multipliers) {
        return isIdentity ? multipliers : multiply(inverses, true, multipliers, multipliers.clone());
    }

    /** Undoes {@link #ofDefects}. */
    double[] ofRows(double[] multipliers) {
        return isIdentity ? multipliers : multiply(matrices, true, multipliers, multipliers.clone());
    }

    private double @Nullable [][] matrix(SampledMap rates, int point, double memory) {
        double[][] matrix = null;
        for (int j = 0; j < states; j++) {
            if (memory * rates.slope(point, j, 1 + j) < -1) {
                matrix = matrix == null ? identity() : matrix;
                for (int i = 0; i < states; i++) {
                    matrix[i][j] -= memory * rates.slope(point, i, 1 + j);
                }
            }
        }
        return matrix;
    }

    private double[][] identity() {
        double[][] identity = Vectors.zeros(states, states);
        for (int i = 0; i < states; i++) {
            identity[i][i] = 1;
        }
        return identity;
    }

    private double[] multiply(double[] @Nullable [][] factors, boolean transposed, double[] vector, double[] product) {
        for (int point = 0; point < factors.length; point++) {
            double[][] factor = factors[point];
            if (factor == null) {
                continue;
            }
            int first = layout.defects(point / stages) + point % stages * states;
            double[] part = Arrays.copyOfRange(vector, first, first + states);
            for (int i = 0; i < states; i++) {
                double sum = 0;
                for (int j = 0; j < states; j++) {
                    sum += (transposed ? factor[j][i] : factor[i][j]) * part[j];
                }
                product[first + i] = sum;
            }
        }
        return product;
    }
}
