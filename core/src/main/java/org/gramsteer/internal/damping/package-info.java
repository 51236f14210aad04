/** The damped route, for systems too large to relax by collocation. It works by sweeps alone. */
@NullMarked
package org.gramsteer.internal.damping;

import org.jspecify.annotations.NullMarked;
