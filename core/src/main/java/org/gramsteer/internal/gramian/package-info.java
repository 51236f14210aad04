/** The Gramians of the paper, the rough one that preconditions the accelerated iteration, and their solves. */
@NullMarked
package org.gramsteer.internal.gramian;

import org.jspecify.annotations.NullMarked;
