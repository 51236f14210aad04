/**
 * The ND4J backend, for the CPU and for CUDA alike. Every array is of doubles, whatever ND4J's default type, and no
 * global setting of ND4J is changed. A block stays in ND4J until it is read: only a call's scalars, such as the weights
 * of a combination, go to the device, and only error norms come back.
 */
@NullMarked
package org.gramsteer.backend.nd4j.internal;

import org.jspecify.annotations.NullMarked;
