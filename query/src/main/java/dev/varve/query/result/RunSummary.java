package dev.varve.query.result;

import dev.varve.query.Engine;
import dev.varve.query.Summary;
import java.time.Duration;

/**
 * The one kind of {@link Summary}. It is not exported, so that it can gain components.
 *
 * @param sharedTime the part of the time in which the work was open to all threads
 * @param taskTime the time of that work, added up over the threads
 * @param longestTaskTime the time of the longest task in each step of that work, added up
 */
public record RunSummary(
    Engine engine,
    long version,
    int threads,
    Duration time,
    long rounds,
    boolean warm,
    long bytesUsed,
    long bytesRead,
    long bytesWritten,
    long mirrorBytes,
    Duration sharedTime,
    Duration taskTime,
    Duration longestTaskTime)
    implements Summary {}
