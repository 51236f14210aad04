/** The default integrator: Dormand and Prince of order eight, on blocks. */
@NullMarked
package org.gramsteer.internal.ode;

import org.jspecify.annotations.NullMarked;
