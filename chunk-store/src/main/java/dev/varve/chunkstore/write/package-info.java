/**
 * Writes runs: resolves each vertex's records into sorted lists, places those, and indexes them.
 */
package dev.varve.chunkstore.write;
