package dev.varve.store;

import dev.varve.Medium;
import dev.varve.Placement;
import dev.varve.Status;
import dev.varve.Tier;
import dev.varve.core.Order;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The one kind of {@link Status}. It is not exported, so that it can gain components. */
public record StoreStatus(
    long version,
    boolean directed,
    boolean weighted,
    Medium medium,
    boolean emulated,
    boolean batteryBacked,
    Map<Tier, Long> bytes,
    Map<Tier, Long> capacity,
    Placement placement,
    String numa,
    List<Status.Arena> arenas,
    Order order,
    boolean choosesOrder,
    int runs,
    List<Status.ChunkLevel> levels,
    long bytesRead,
    long bytesWritten,
    Optional<String> failure,
    Optional<String> warning)
    implements Status {}
