package dev.varve.query;

import java.time.Duration;

/**
 * How a run went.
 *
 * @param engine the one that ran; never {@link Engine#AUTO}
 * @param version the version of the graph
 * @param rounds how many edgeMaps and listMaps there were
 * @param warm whether the algorithm started from an earlier result
 * @param bytesUsed the adjacency bytes that the algorithm asked for
 * @param bytesRead the adjacency bytes that the engine read from disk; the memory engine reads in
 *     place, and counts none
 * @param bytesWritten the adjacency bytes that the external engine wrote to its partitions
 * @param mirrorBytes the space that the external engine took for mirrors beyond a vertex's first
 */
public record Summary(
    Engine engine,
    long version,
    int threads,
    Duration time,
    long rounds,
    boolean warm,
    long bytesUsed,
    long bytesRead,
    long bytesWritten,
    long mirrorBytes) {}
