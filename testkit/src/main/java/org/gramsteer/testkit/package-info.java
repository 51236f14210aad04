/**
 * JUnit 5 tests of what Gramsteer expects from a plug-in. To run them on yours, extend one class:
 * {@link org.gramsteer.testkit.BackendContract}, {@link org.gramsteer.testkit.IntegratorContract} or
 * {@link org.gramsteer.testkit.SystemContract}. Their random numbers are seeded.
 */
@NullMarked
package org.gramsteer.testkit;

import org.jspecify.annotations.NullMarked;
