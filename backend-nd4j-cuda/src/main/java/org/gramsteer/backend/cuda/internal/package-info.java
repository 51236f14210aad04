/** The {@code nd4j-cuda} backend: the ND4J backend, handed out only where ND4J runs on a GPU. */
@NullMarked
package org.gramsteer.backend.cuda.internal;

import org.jspecify.annotations.NullMarked;
