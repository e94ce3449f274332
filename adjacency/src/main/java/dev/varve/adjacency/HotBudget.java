package dev.varve.adjacency;

import dev.varve.buffers.BufferSizes;

/**
 * What the hot graph may use.
 *
 * @param poolBytes the buffer pool of each arena
 * @param batchSlices how many slices the applier sorts at a time
 * @param markBytes the heap in which open views remember the buffers
 * @param copyBytes the memory for sorted copies of events
 */
public record HotBudget(
    long poolBytes,
    int batchSlices,
    long markBytes,
    long copyBytes,
    BufferSizes bufferSizes,
    int threads) {}
