package org.gramsteer.spi;

import org.jspecify.annotations.Nullable;

/**
 * A {@link ControlAffineSystem} on the blocks of one backend. With f = N(t, x) + B(t, x) u, it gives f, and the products
 * of B and of the Jacobian A = ∂f/∂x with vectors from either side.
 *
 * <p>Each column is a case of its own, and {@code t} is one row of times. The point {@code t}, {@code x}, {@code u} has
 * one number of columns throughout. The vectors that a matrix multiplies, and {@code out}, may have a multiple of that
 * number: each point then serves a run of consecutive columns, as in {@link LinearAlgebraBackend#evaluate}. A null
 * {@code u} is zero. {@code out} overlaps no argument, and is overwritten.
 *
 * <p>Several threads call an instance at once, so it takes scratch space from {@link LinearAlgebraBackend#allocate} for
 * each call. Where a formula has no value, the result is NaN, not an exception.
 */
public interface Dynamics {
    /** Sets {@code out} to N + B u, which is the drift if {@code u} is null. */
    void rate(Block t, Block x, @Nullable Block u, Block out);

    /** Sets {@code out} to B w. */
    void input(Block t, Block x, Block w, Block out);

    /** Sets {@code out} to Bᵀp. */
    void inputAdjoint(Block t, Block x, Block p, Block out);

    /** Sets {@code out} to A v. */
    void jacobian(Block t, Block x, @Nullable Block u, Block v, Block out);

    /** Sets {@code out} to Aᵀp. */
    void jacobianAdjoint(Block t, Block x, @Nullable Block u, Block p, Block out);
}
