/** The {@code ejml} backend: plain loops and EJML on one thread. It is short, to be the model for a new backend. */
@NullMarked
package org.gramsteer.backend.ejml.internal;

import org.jspecify.annotations.NullMarked;
