/** What the reader of problem files tells the solvers about a problem, and no user needs. */
@NullMarked
package org.gramsteer.api.internal;

import org.jspecify.annotations.NullMarked;
