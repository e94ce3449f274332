package dev.varve.store;

import dev.varve.Medium;
import dev.varve.Placement;
import dev.varve.Status;
import dev.varve.Tier;
import dev.varve.chunkstore.Shape;
import dev.varve.core.Combine;
import dev.varve.core.Order;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.EventState;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The one kind of {@link Status}. It is not exported, so that it can gain components. */
@SuppressWarnings("exports")
public record StoreStatus(
    long version,
    Shape shape,
    EventState events,
    Medium medium,
    boolean emulated,
    boolean batteryBacked,
    boolean bipartite,
    Map<Tier, Long> bytes,
    Map<Tier, Long> capacity,
    Placement placement,
    String numa,
    List<Status.Arena> arenas,
    Order order,
    boolean choosesOrder,
    boolean compressed,
    int runs,
    List<Status.ChunkLevel> levels,
    long bytesRead,
    long bytesWritten,
    Optional<String> failure,
    Optional<String> warning)
    implements Status {
  @Override
  public boolean directed() {
    return shape.directed();
  }

  @Override
  public boolean weighted() {
    return shape.weighted();
  }

  @Override
  public Combine combine() {
    return shape.combine();
  }

  @Override
  public Optional<TimeWindow> window() {
    return shape.window();
  }

  @Override
  public Optional<Instant> clock() {
    return events.instant();
  }

  @Override
  public long lateEvents() {
    return events.late();
  }
}
