/** The JMH benchmarks, and the studies that run them and draw their scores. */
@NullMarked
package org.gramsteer.bench.internal.timing;

import org.jspecify.annotations.NullMarked;
