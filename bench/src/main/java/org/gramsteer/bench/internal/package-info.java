/** The command behind {@code bench/run}. */
@NullMarked
package org.gramsteer.bench.internal;

import org.jspecify.annotations.NullMarked;
