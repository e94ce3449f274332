package dev.varve.store;

import static java.util.Objects.requireNonNull;

import dev.varve.Medium;
import dev.varve.Placement;
import dev.varve.Status;
import dev.varve.Tier;
import dev.varve.chunkstore.Shape;
import dev.varve.core.Combine;
import dev.varve.core.Order;
import dev.varve.core.TimeWindow;
import dev.varve.log.StreamClock;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The one kind of {@link Status}. It is not exported, so that it can gain components.
 *
 * @param positions those that the clock is among, or none if the store keeps no time
 */
@SuppressWarnings("exports")
public record StoreStatus(
    long version,
    Shape shape,
    Map<String, Long> positions,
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
    return StreamClock.of(positions).instant();
  }

  @Override
  public long lateEvents() {
    return StreamClock.of(positions).late();
  }

  @Override
  public SortedMap<Instant, Long> eventsByStep() {
    SortedMap<Instant, Long> events = new TreeMap<>();
    StreamClock.events(positions)
        .forEach((step, count) -> events.put(requireNonNull(shape.steps()).start(step), count));
    return Collections.unmodifiableSortedMap(events);
  }
}
