package org.gramsteer.internal.formula;

import org.gramsteer.spi.Dynamics;

/** Dynamics with a program for each operation, which a sweep of a small system runs on the host. Their operands are t, x, u and the vector. */
public interface FormulaDynamics extends Dynamics {
    /** Returns f. */
    Program rate();

    /** Returns A v. */
    Program jacobian();

    /** Returns Aᵀp. */
    Program jacobianAdjoint();

    /** Returns B w. If f is affine in u, the vector takes the place of that. */
    Program input();

    /** Returns Bᵀp, with the same operands. */
    Program inputAdjoint();
}
