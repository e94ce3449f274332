/**
 * Writes runs: resolves each vertex's records into sorted lists, places those, and indexes them.
 */
@NullMarked
package dev.varve.chunkstore.write;

import org.jspecify.annotations.NullMarked;
