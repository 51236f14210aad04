/** Eigenvalues on the host: the spectral radius by which a network's matrices are scaled, and all those of a Gramian. */
@NullMarked
package org.gramsteer.internal.spectrum;

import org.jspecify.annotations.NullMarked;
