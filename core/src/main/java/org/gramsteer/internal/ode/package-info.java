/**
 * The built-in integrators: Dormand and Prince's explicit method on blocks or arrays, the implicit Radau IIA method on the host, and
 * the default, which goes from the first to the second where a sweep is stiff.
 */
@NullMarked
package org.gramsteer.internal.ode;

import org.jspecify.annotations.NullMarked;
