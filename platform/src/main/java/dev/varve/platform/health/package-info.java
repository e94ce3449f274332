/** How one opening of a store is doing: whether it still writes, and what it has done. */
@NullMarked
package dev.varve.platform.health;

import org.jspecify.annotations.NullMarked;
