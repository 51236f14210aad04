/**
 * The {@code simd} backend: the tuned one for CPUs.
 *
 * <p>Each column of a block is an array of its own, so that loops over rows vectorise and views cost nothing. Every entry
 * of a product or a combination is one chain of multiply-adds in the order of its terms. How the work is cut into tiles
 * and tasks, and which kernel does it, therefore never changes a bit of the result.
 */
@NullMarked
package org.gramsteer.backend.simd.internal;

import org.jspecify.annotations.NullMarked;
