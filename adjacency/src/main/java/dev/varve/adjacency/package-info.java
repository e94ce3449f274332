/**
 * The hot graph: what has left the log and is in no run yet. {@link dev.varve.adjacency.HotGraph}
 * holds it, in buffers and generations, and lets readers pin it. {@link
 * dev.varve.adjacency.HotWriter} applies commits to it, takes checkpoints and freezes generations,
 * whose arenas come from the {@link dev.varve.adjacency.ArenaPool} and go back there.
 */
package dev.varve.adjacency;
