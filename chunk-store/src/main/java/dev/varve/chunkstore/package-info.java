/**
 * The SSD tier: immutable runs of sorted lists, in the layout of ChunkGraph (ATC 2024).
 *
 * <p>A snapshot is a {@link dev.varve.chunkstore.RunStack}: a base run, which numbers the vertices
 * by rank, under upper runs that hold exact differences. A spill is a run in the same format that
 * only frees persistent memory: it is numbered by id, and was never compared with anything older.
 */
package dev.varve.chunkstore;
