package dev.varve.adjacency;

import dev.varve.log.CommitPoint;
import dev.varve.log.Ring;
import dev.varve.pmemstore.GenerationState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the manifest must say once all commits up to {@code point} are durable in arenas.
 *
 * @param log the log that has the later commits, or null if none will follow
 * @param position where in it they start
 * @param generations the one that took these commits, and its successor if it is being frozen
 */
public record Checkpoint(
    CommitPoint point, @Nullable Ring log, long position, List<GenerationState> generations) {}
