/**
 * Writes runs: resolves each vertex's records into sorted lists, places those, and indexes them.
 */
@NullMarked
package dev.varve.chunkstore.build;

import org.jspecify.annotations.NullMarked;
