/**
 * The persistent-memory tier: append-only arenas, one for each NUMA node, that are written only in
 * whole, aligned XPLines. A vertex's records are a chain of fragments from the newest back, and
 * DRAM holds just the head of each chain.
 *
 * <p>The arenas form a generation. When it is full it is frozen and compacted into the next tier,
 * while a fresh one takes the writes. Nothing is ever rewritten in place.
 */
package dev.varve.pmemstore;
