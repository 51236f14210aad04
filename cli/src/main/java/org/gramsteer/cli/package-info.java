/** The {@code gramsteer} command. Its options are supported; its classes are not public. */
@NullMarked
package org.gramsteer.cli;

import org.jspecify.annotations.NullMarked;
