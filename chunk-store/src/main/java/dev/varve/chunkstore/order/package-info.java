/** Chooses the ranks of a base run. */
@NullMarked
package dev.varve.chunkstore.order;

import org.jspecify.annotations.NullMarked;
