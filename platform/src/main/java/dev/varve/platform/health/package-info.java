/** How one opening of a store is doing: whether it still writes, and what it has done. */
package dev.varve.platform.health;
