/** {@code report.html}: one file, with no script and nothing to fetch. */
@NullMarked
package org.gramsteer.io.internal.report;

import org.jspecify.annotations.NullMarked;
