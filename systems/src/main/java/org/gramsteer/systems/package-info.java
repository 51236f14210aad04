/** Ready-made systems: those of the paper, and MINDy models of the brain. */
@NullMarked
package org.gramsteer.systems;

import org.jspecify.annotations.NullMarked;
