package dev.varve;

import java.time.Instant;
import java.util.Optional;

/** A snapshot that a store keeps. */
public record SnapshotInfo(
    Optional<String> name, long version, Instant time, long vertices, long edges, int runs) {}
