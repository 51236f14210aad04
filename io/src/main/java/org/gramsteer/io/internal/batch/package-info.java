/**
 * The folder of a batch. Its {@link org.gramsteer.io.internal.batch.Journal} is the one record of what is done; the
 * tables and the report are made from it at the end of each run. docs/batches.md gives the format, which every later
 * release must read.
 */
@NullMarked
package org.gramsteer.io.internal.batch;

import org.jspecify.annotations.NullMarked;
