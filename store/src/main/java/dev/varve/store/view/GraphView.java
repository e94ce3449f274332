package dev.varve.store.view;

import dev.varve.Cycle;
import dev.varve.CycleQuery;
import dev.varve.EdgeVisitor;
import dev.varve.Event;
import dev.varve.EventQuery;
import dev.varve.Neighbor;
import dev.varve.Stretch;
import dev.varve.TierRecord;
import dev.varve.Timeline;
import dev.varve.View;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.core.Reading;
import dev.varve.core.TimeWindow;
import dev.varve.keys.KeyView;
import dev.varve.platform.threads.ReaderCount;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Earliest;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
    return with(open -> open.number);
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
    return with(open -> open.layers.state().instant());
  }

  @Override
  public View read(Reading reading) {
    return owner.view(with(open -> open.read(reading)));
  }

  @Override
  public Stream<Stretch> stretches(TemporalAmount length, ZoneId zone) {
    return with(open -> Stretches.of(open.layers, length, zone));
  }

  @Override
  public void forEachEvent(EventQuery query, Consumer<Event> visitor) {
    visit(open -> new EventPass(open).visit(query, visitor));
  }

  @Override
  public void forEachEvent(List<EventQuery> queries, ObjIntConsumer<Event> visitor) {
    visit(open -> new EventPass(open).visit(queries, visitor));
  }

  @Override
  public List<Event> pathInTime(Earliest search, Key target) {
    return with(open -> new EventPass(open).path(search, target));
  }

  @Override
  public void forEachCycle(CycleQuery query, Consumer<Cycle> visitor) {
    visit(open -> new CyclePass(open, query, visitor).visitAll());
  }

  @Override
  public SortedMap<String, Long> eventCounts() {
    return with(open -> EventCounts.byKind(open.layers));
  }

  @Override
  public Timeline timeline(int mostSteps) {
    return with(open -> EventCounts.timeline(open.layers, mostSteps));
  }

  @Override
  public List<Key> verticesStartingWith(String prefix, int most) {
    return with(
        open -> {
          Key whole = Key.of(prefix);
          Stream<Key> others =
              IntStream.iterate(open.keys.next(0), id -> id >= 0, id -> open.keys.next(id + 1))
                  .filter(id -> open.keys.startsWith(id, prefix) && open.layers.has(id))
                  .mapToObj(open.keys::key)
                  .filter(key -> !key.equals(whole));
          return Stream.concat(Stream.of(whole).filter(open::has), others).limit(most).toList();
        });
  }

  @Override
  public List<String> kinds() {
    return with(open -> open.layers.state().kinds());
  }

  @Override
  public boolean hasTextKeys() {
    return with(open -> open.keys.hasText());
  }

  @Override
  public long vertexCount() {
    return with(open -> open.existing().vertexCount());
  }

  @Override
  public long edgeCount() {
    return with(Version::edges);
  }

  @Override
  public boolean contains(Key vertex) {
    return with(open -> open.has(vertex));
  }

  @Override
  public int degree(Key vertex, Direction direction) {
    return with(open -> open.reader().degree(direction, id(vertex)));
  }

  @Override
  public OptionalDouble weight(Key source, Key target) {
    return with(
        open -> {
          int from = open.keys.id(source);
          int to = open.keys.id(target);
          double weight = from < 0 || to < 0 ? Double.NaN : open.reader().weight(from, to);
          return Double.isNaN(weight) ? OptionalDouble.empty() : OptionalDouble.of(weight);
        });
  }

  @Override
  public void forEachNeighbor(Key vertex, Direction direction, Consumer<Neighbor> visitor) {
    visit(
        open ->
            NeighborCursor.visit(open.keys, open.reader().list(direction, id(vertex)), visitor));
  }

  @Override
  public List<TierRecord> tiers(Key vertex, Direction direction) {
    return with(open -> TierRecords.of(open, direction, id(vertex)));
  }

  @Override
  public void forEachVertex(Consumer<Key> visitor) {
    visit(
        open -> {
          KeyView keys = open.existing();
          for (int id = keys.next(0); id >= 0; id = keys.next(id + 1)) {
            visitor.accept(keys.key(id));
          }
        });
  }

  @Override
  public void forEachEdge(EdgeVisitor visitor) {
    visit(open -> new EdgePass(open).visit(visitor));
  }

  @Override
  public Result run(Algorithm algorithm, RunOptions options) {
    return with(open -> open.run(algorithm, options));
  }

  @Override
  public void runEach(
      Stream<Stretch> stretches,
      Algorithm algorithm,
      RunOptions options,
      BiConsumer<Stretch, Result> visitor) {
    visit(
        open ->
            StretchRun.each(new Runner(algorithm, options), open, stretches.iterator(), visitor));
  }

  @Override
  public void close() {
    owner.forget(this);
    if (calls.bar()) {
      release();
    }
  }

  /** Runs {@code reader} while the version is sure to stay. */
  <T> T with(Function<Version, T> reader) {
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
    with(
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
}
