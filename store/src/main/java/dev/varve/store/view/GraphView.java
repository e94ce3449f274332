package dev.varve.store.view;

import dev.varve.EdgeVisitor;
import dev.varve.Neighbor;
import dev.varve.Tier;
import dev.varve.TierRecord;
import dev.varve.View;
import dev.varve.adjacency.GenerationHistory;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.EventList;
import dev.varve.chunkstore.history.History;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.Steps;
import dev.varve.keys.KeyView;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.ReaderCount;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A version, by key. It lets go of the version after its last call, so closing the view pulls
 * nothing from under one.
 */
public sealed class GraphView implements View permits SnapshotView {
  private final Version version;
  final OpenViews owner;
  private final ReaderCount calls = new ReaderCount();
  private final AtomicBoolean released = new AtomicBoolean();

  GraphView(Version version, OpenViews owner) {
    this.version = version;
    this.owner = owner;
  }

  @Override
  public long version() {
    return read(open -> open.number);
  }

  @Override
  public boolean directed() {
    return version.shape().directed();
  }

  @Override
  public boolean weighted() {
    return version.shape().weighted();
  }

  @Override
  public Optional<TimeWindow> window() {
    return version.shape().window();
  }

  @Override
  public Optional<Instant> clock() {
    return read(
        open -> Optional.ofNullable(open.timeline).flatMap(timeline -> timeline.clock.instant()));
  }

  @Override
  public Optional<Instant> start() {
    return read(
        open -> {
          LongAccumulator oldest = new LongAccumulator(Math::min, Steps.FOR_EVER);
          if (open.timeline != null) {
            open.projection().forEachOutList((_, events) -> oldest.accumulate(events.oldestStep()));
          }
          return window()
              .filter(_ -> oldest.get() != Steps.FOR_EVER)
              .map(window -> Steps.of(window).start(oldest.get()));
        });
  }

  @Override
  public View between(@Nullable Instant from, @Nullable Instant to) {
    return owner.view(read(open -> open.between(from, to)));
  }

  @Override
  public long vertexCount() {
    return read(open -> open.existing().vertexCount());
  }

  @Override
  public long edgeCount() {
    return read(Version::edges);
  }

  @Override
  public boolean contains(Key vertex) {
    return read(open -> open.id(vertex) >= 0);
  }

  @Override
  public int degree(Key vertex, Direction direction) {
    return read(open -> new NeighborReader(open).degree(direction, id(vertex)));
  }

  @Override
  public OptionalDouble weight(Key source, Key target) {
    return read(
        open -> {
          int from = open.keys.id(source);
          int to = open.keys.id(target);
          double weight =
              from < 0 || to < 0 ? Double.NaN : new NeighborReader(open).weight(from, to);
          return Double.isNaN(weight) ? OptionalDouble.empty() : OptionalDouble.of(weight);
        });
  }

  @Override
  public void forEachNeighbor(Key vertex, Direction direction, Consumer<Neighbor> visitor) {
    visit(
        open ->
            NeighborCursor.visit(
                open.keys, new NeighborReader(open).neighbors(direction, id(vertex)), visitor));
  }

  @Override
  public List<TierRecord> tiers(Key vertex, Direction direction) {
    List<TierRecord> found = new ArrayList<>();
    visit(
        open -> {
          int id = id(vertex);
          if (open.timeline == null) {
            list(open.stack.history(0), direction, id, found);
          }
          open.stored().forEach(layer -> list(layer, direction, id, found));
        });
    return found;
  }

  @Override
  public void forEachVertex(Consumer<Key> visitor) {
    visit(
        open -> {
          KeyView keys = open.existing();
          for (int id = 0; id < keys.mark().ids(); id++) {
            if (!keys.isRetired(id)) {
              visitor.accept(keys.key(id));
            }
          }
        });
  }

  @Override
  public void forEachEdge(EdgeVisitor visitor) {
    visit(open -> new EdgePass(open).visit(visitor));
  }

  @Override
  public Result run(Algorithm algorithm, RunOptions options) {
    return read(open -> open.run(algorithm, options));
  }

  @Override
  public void close() {
    owner.forget(this);
    if (calls.bar()) {
      release();
    }
  }

  /** Runs {@code reader} while the version is sure to stay. */
  <T> T read(Function<Version, T> reader) {
    try {
      if (!calls.enter()) {
        throw new IllegalStateException("the view is closed");
      }
      return reader.apply(version);
    } finally {
      if (calls.leave()) {
        release();
      }
    }
  }

  void visit(Consumer<Version> reader) {
    read(
        open -> {
          reader.accept(open);
          return open;
        });
  }

  private void release() {
    if (!released.getAndSet(true)) {
      version.release();
    }
  }

  private int id(Key vertex) {
    int id = version.id(vertex);
    if (id < 0) {
      throw NotFoundException.vertex(vertex);
    }
    return id;
  }

  private void list(History layer, Direction direction, int id, List<TierRecord> found) {
    Shape shape = version.shape().ofHistory();
    Records records = new Records(shape.weighted());
    Tier stored = Tier.CHUNKS;
    Tier newest = Tier.BUFFERS;
    int buffered = 0;
    if (layer instanceof GenerationHistory hot) {
      buffered = hot.readCountingBuffered(direction, id, records);
      // In the store, what a reader has replayed is still in the log.
      boolean replayed = hot.isReplayedLog();
      stored = replayed ? Tier.LOG : Tier.PMEM;
      newest = replayed ? Tier.LOG : Tier.BUFFERS;
    } else {
      layer.read(direction, id, records);
    }
    EventList.asEdges(records, shape);
    buffered /= shape.recordsPerEvent();
    for (int i = 0; i < records.size(); i++) {
      if (!version.keys.isRetired(records.neighbor(i))) {
        Tier tier = i < records.size() - buffered ? stored : newest;
        found.add(
            new TierRecord(
                tier,
                version.keys.key(records.neighbor(i)),
                records.removes(i) ? 1 : records.weight(i),
                records.removes(i)));
      }
    }
  }
}
