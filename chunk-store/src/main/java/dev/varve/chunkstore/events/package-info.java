/** Events: how a layer has them, which of them a reading selects, and the edges that they make. */
@NullMarked
package dev.varve.chunkstore.events;

import org.jspecify.annotations.NullMarked;
