/**
 * Equations over the nodes of a network.
 *
 * <p>A {@code NodeDefinition} is what a user gave. A {@code NodeScope} reads its formulas into a {@code NodeGraph}: element-wise
 * expressions between products with constant matrices. {@code NodeDerivatives} adds derivatives of the same form. The {@code
 * BlockCompiler} turns either into a {@code BlockProgram} of calls to a backend, and a {@code NodeSystem} holds one for each
 * operation of its dynamics.
 */
@NullMarked
package org.gramsteer.internal.network;

import org.jspecify.annotations.NullMarked;
