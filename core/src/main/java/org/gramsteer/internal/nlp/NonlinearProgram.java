package org.gramsteer.internal.nlp;

/** Minimise F(w) subject to rows cᵢ(w) = 0 or cᵢ(w) ≤ 0, each of which lies within one block of a chain. It serves one thread. */
public interface NonlinearProgram {
    /** Returns the blocks of w. */
    BlockChain chain();

    /** Returns the share of a step, up to 1, within which the program's model can hold. */
    default double trustedShare(double[] step) {
        return 1;
    }

    /** Returns F, and sets {@code rows} to c. Either is NaN where a function has no value. */
    double evaluate(double[] w, double[] rows);

    /** Sets ∇F and the Jacobian of c, and prepares the second derivatives of the Lagrangian F + yᵀc there. */
    void linearize(double[] w, double[] y, double[] gradient, SparseJacobian jacobian);

    /**
     * Adds one block's part of those second derivatives.
     *
     * @param exact if not, the terms that most often make the matrix indefinite are left out, as by Gauss–Newton
     */
    void addHessian(int block, boolean exact, Front matrix);
}
