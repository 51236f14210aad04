/** The {@code gramsteer} command. Its options are supported; of its classes, only the entry for Spark is public. */
@NullMarked
package org.gramsteer.cli;

import org.jspecify.annotations.NullMarked;
