package dev.varve;

import dev.varve.core.Key;

/**
 * An added or removed edge in the log.
 *
 * @param buffered whether it has also reached the buffers
 */
public record LoggedEdge(
    long version, Key source, Key target, double weight, boolean removes, boolean buffered) {}
