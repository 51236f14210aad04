package org.gramsteer.spi;

/** A constant matrix, {@linkplain LinearAlgebraBackend#prepare prepared} for many products. Threads may share it. */
@FunctionalInterface
public interface LinearMap {
    /** Adds the product of the matrix and {@code x} to {@code out}. */
    void addProduct(Block x, Block out);
}
