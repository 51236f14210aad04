/** What the experiments and the benchmarks share: models, backends, the paper's settings, and the files written. */
@NullMarked
package org.gramsteer.bench.internal.common;

import org.jspecify.annotations.NullMarked;
