/** The providers through which a problem file names a system. They use only what a third party's could. */
@NullMarked
package org.gramsteer.systems.internal;

import org.jspecify.annotations.NullMarked;
