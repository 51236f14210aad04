/**
 * The {@code hipparchus} integrator. It shares no code with {@code dop853}, so each checks the other. Its tests are in
 * the test kit's module.
 */
@NullMarked
package org.gramsteer.integrator.hipparchus.internal;

import org.jspecify.annotations.NullMarked;
