/** Problem files, from their YAML to a problem. */
@NullMarked
package org.gramsteer.io.internal.problem;

import org.jspecify.annotations.NullMarked;
