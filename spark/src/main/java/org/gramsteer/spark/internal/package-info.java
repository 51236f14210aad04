/**
 * Solves the pairs of a batch on Apache Spark. The driver broadcasts the batch, each task solves a slice of one row,
 * and its outcomes return to the driver as soon as it ends. Executors open no file, so they need no shared file system.
 */
@NullMarked
package org.gramsteer.spark.internal;

import org.jspecify.annotations.NullMarked;
