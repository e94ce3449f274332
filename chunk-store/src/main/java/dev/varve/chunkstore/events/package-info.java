/**
 * The lists of a store that keeps time. Its spills have events, and stay until those expire. A
 * graph is a projection of them: of the window for a snapshot's stack, or of any range of steps.
 */
@NullMarked
package dev.varve.chunkstore.events;

import org.jspecify.annotations.NullMarked;
