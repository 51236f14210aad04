/** Piecewise polynomials and quadrature rules, on the host. */
@NullMarked
package org.gramsteer.internal.mesh;

import org.jspecify.annotations.NullMarked;
