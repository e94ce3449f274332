package dev.varve;

import dev.varve.core.Key;
import java.time.Instant;
import java.util.Optional;

/**
 * One event of a store that keeps time.
 *
 * @param removes whether it removes its edge, which hides the edge's events before it
 * @param kind empty if it has none
 * @param weight 1 if it has none
 */
public record Event(
    boolean removes, Instant time, Key source, Key target, Optional<String> kind, double weight) {}
