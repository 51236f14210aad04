/**
 * What a solve takes and gives: a {@link org.gramsteer.api.Problem}, its {@link org.gramsteer.api.Settings} and the
 * {@link org.gramsteer.api.Result}. All are immutable. Enumerations here may gain constants, and the interfaces that
 * describe results may gain methods.
 */
@NullMarked
package org.gramsteer.api;

import org.jspecify.annotations.NullMarked;
