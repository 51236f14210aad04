/** The paper's experiments, one class for each figure. None of them measures time. */
@NullMarked
package org.gramsteer.bench.internal.paper;

import org.jspecify.annotations.NullMarked;
