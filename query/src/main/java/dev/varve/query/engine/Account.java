package dev.varve.query.engine;

import dev.varve.query.Engine;
import dev.varve.query.Summary;
import java.time.Duration;

/** The one kind of {@link Summary}. It is not exported, so that it can gain components. */
public record Account(
    Engine engine,
    long version,
    int threads,
    Duration time,
    long rounds,
    boolean warm,
    long bytesUsed,
    long bytesRead,
    long bytesWritten,
    long mirrorBytes)
    implements Summary {}
