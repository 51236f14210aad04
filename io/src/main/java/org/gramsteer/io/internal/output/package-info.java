/** What every result file is made of: whole writes, CSV, JSON, and the settings as fields. */
@NullMarked
package org.gramsteer.io.internal.output;

import org.jspecify.annotations.NullMarked;
