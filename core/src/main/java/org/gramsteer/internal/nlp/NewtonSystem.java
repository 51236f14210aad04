package org.gramsteer.internal.nlp;

import org.gramsteer.internal.Vectors;

/**
 * The primal-dual equations at one iterate, with the multipliers and slacks eliminated: K = H + JᵀΣ J + γ M, where M
 * measures each variable against its size. K is positive definite exactly if the full system has the inertia of a minimum
 * (Forsgren and Gill 1998), so its factorisation is also the second-order test.
 */
final class NewtonSystem {
    /** The damping is close to the lowest eigenvalue when that is sought, so a few steps are enough. */
    private static final int INVERSE_ITERATIONS = 4;

    private final double[] metric;

    /** Σ. */
    final double[] weights;

    double proximalWeight;

    private final NonlinearProgram program;
    private final BlockChain chain;
    private final SparseJacobian jacobian;
    private final BlockCholesky matrix;
    private final double[] gradient;
    private double[] centre = {};
    private boolean factorized;
    private int factorizations;

    NewtonSystem(NonlinearProgram program, int rows, double[] metric) {
        this.program = program;
        this.metric = metric;
        chain = program.chain();
        jacobian = new SparseJacobian(chain, rows);
        matrix = new BlockCholesky(chain);
        gradient = new double[chain.size()];
        weights = new double[rows];
    }

    void linearize(double[] w, double[] y) {
        program.linearize(w, y, gradient, jacobian);
        for (int i = 0; i < w.length && proximalWeight > 0; i++) {
            gradient[i] += proximalWeight * metric[i] * (w[i] - centre[i]);
        }
    }

    /** Adds the proximal term ½ weight · (w − centre)ᵀM (w − centre) to F, in place of any other. */
    void setProximalTerm(double weight, double[] newCentre) {
        proximalWeight = weight;
        centre = newCentre;
    }

    double proximalTerm(double[] w) {
        return proximalWeight > 0 ? proximalWeight * square(Vectors.plus(w, -1, centre)) / 2 : 0;
    }

    /** Factorises K, and returns whether it is positive definite. */
    boolean factorize(boolean exact, double damping) {
        factorizations++;
        Front front = matrix.front();
        factorized = matrix.factorize(block -> {
            program.addHessian(block, exact, front);
            jacobian.addNormalMatrix(block, weights, front);
            int end = block == chain.blocks() - 1 ? chain.blockSize() : chain.overlap() + chain.stride();
            for (int local = chain.overlap(); local < end; local++) {
                front.add(local, local, (damping + proximalWeight) * metric[block * chain.stride() + local]);
            }
        });
        return factorized;
    }

    /** Returns whether the latest factorisation succeeded. */
    boolean isFactorized() {
        return factorized;
    }

    int factorizations() {
        return factorizations;
    }

    /** Returns the direction of least curvature, by inverse iteration, with vᵀM v as given. */
    double[] lowestMode(double square) {
        double[] mode = Vectors.generic(metric.length);
        for (int count = 0; count < INVERSE_ITERATIONS; count++) {
            for (int i = 0; i < mode.length; i++) {
                mode[i] *= count == 0 ? Math.sqrt(metric[i]) : metric[i];
            }
            matrix.solve(mode);
            mode = Vectors.times(Math.sqrt(square / square(mode)), mode);
        }
        return mode;
    }

    /** Returns −(∇F + Jᵀz). */
    double[] descent(double[] z) {
        double[] descent = Vectors.times(-1, gradient);
        jacobian.subtractTransposed(z, descent);
        return descent;
    }

    /** Returns K⁻¹ right. */
    double[] solve(double[] right) {
        double[] solution = right.clone();
        matrix.solve(solution);
        return solution;
    }

    /** Returns −K⁻¹Jᵀ forces. */
    double[] response(double[] forces) {
        double[] response = new double[gradient.length];
        jacobian.subtractTransposed(forces, response);
        matrix.solve(response);
        return response;
    }

    /** Returns Σ |wᵢ ∂F/∂wᵢ|. */
    double sensitivity(double[] w) {
        double sum = 0;
        for (int i = 0; i < w.length; i++) {
            sum += Math.abs(w[i] * gradient[i]);
        }
        return sum;
    }

    /** Returns J v. */
    double[] change(double[] v) {
        double[] change = new double[weights.length];
        jacobian.multiply(v, change);
        return change;
    }

    /** Returns vᵀM v. */
    double square(double[] v) {
        double sum = 0;
        for (int i = 0; i < v.length; i++) {
            sum += metric[i] * v[i] * v[i];
        }
        return sum;
    }
}
