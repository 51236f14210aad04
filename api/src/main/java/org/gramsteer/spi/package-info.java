/**
 * What a plug-in implements: a {@link org.gramsteer.spi.LinearAlgebraBackend}, an
 * {@link org.gramsteer.spi.IntegratorBackend} or a {@link org.gramsteer.spi.ControlAffineSystem}, each made by a
 * {@link org.gramsteer.spi.Provider} that {@link java.util.ServiceLoader} finds.
 *
 * <p>These interfaces grow only through default methods.
 */
@NullMarked
package org.gramsteer.spi;

import org.jspecify.annotations.NullMarked;
