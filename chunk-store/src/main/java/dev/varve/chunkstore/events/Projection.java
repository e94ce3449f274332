package dev.varve.chunkstore.events;

import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSink;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Workers;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * The graph that the events of a range of steps make, as a history in which each edge is added
 * once.
 */
public final class Projection implements History {
  /** The ids of one task, and a multiple of the bits in a word. */
  private static final int IDS_PER_TASK = 1 << 12;

  private static final int IDS_PER_EVICTION = 1 << 15;

  /** What one thread reads with. */
  private record Reader(Records records, EventList events, Records edges) {}

  private final Shape shape;
  private final List<Run> spills;
  private final History events;
  private final Vertices vertices;
  private final long from;
  private final long to;
  private final Workers workers;

  /**
   * Reads the steps from {@code from} up to {@code to} of some spills, and of the history that
   * follows them.
   */
  public Projection(
      Shape shape,
      List<Run> spills,
      History later,
      Vertices vertices,
      long from,
      long to,
      Workers workers) {
    this.workers = workers;
    this.shape = shape;
    this.spills = spills;
    this.vertices = vertices;
    this.from = from;
    this.to = to;
    events = History.of(List.of(RunSet.historyOf(spills), later));
  }

  @Override
  public void read(Direction direction, int id, Records into) {
    resolve(direction, id, newReader()).writeEdges(into);
  }

  @Override
  public void evict() {
    events.evict();
  }

  /** Returns the cells of a vertex's out-edges. */
  public EventList cells(int id) {
    return resolve(Direction.OUT, id, newReader());
  }

  /** Shows those of each id, on several threads. */
  public void forEachOutList(BiConsumer<Integer, EventList> visitor) {
    forEachId((id, reader) -> visitor.accept(id, resolve(Direction.OUT, id, reader)));
  }

  /** Tells whether a vertex was added by itself. */
  public boolean isKept(int id) {
    return cells(id).isKept();
  }

  /** Tells whether a vertex has an edge, or was added by itself. */
  public boolean exists(int id) {
    return exists(id, newReader());
  }

  /** Returns the ids that are not retired, but of which that does not hold. */
  public BitSet absent() {
    long[] words = new long[Math.ceilDiv(vertices.ids(), Long.SIZE)];
    forEachId(
        (id, reader) -> {
          if (!vertices.isRetired().test(id) && !exists(id, reader)) {
            words[id / Long.SIZE] |= 1L << id;
          }
        });
    return BitSet.valueOf(words);
  }

  /** The sizes are exact, since the order of a base run goes by them. */
  @Override
  public void addSizes(Direction direction, IdTable sizes) {
    forEachId(
        (id, reader) -> {
          int degree = edges(direction, id, reader).size();
          if (degree > 0) {
            sizes.add(id, degree);
          }
        });
  }

  @Override
  public void pour(Direction direction, RecordSink sink) {
    forEachId(
        (id, reader) -> {
          if (sink.wants(id)) {
            sink.append(id, edges(direction, id, reader));
          }
          if (sink.isTight() && id % IDS_PER_EVICTION == 0) {
            spills.forEach(Run::evict);
          }
        });
  }

  private Records edges(Direction direction, int id, Reader reader) {
    reader.edges.clear();
    resolve(direction, id, reader).writeEdges(reader.edges);
    return reader.edges;
  }

  Shape shape() {
    return shape;
  }

  private void forEachId(BiConsumer<Integer, Reader> visitor) {
    shape.directions().forEach(this::prepare);
    List<Reader> readers = Stream.generate(this::newReader).limit(workers.count()).toList();
    workers.forEach(
        Math.ceilDiv(vertices.ids(), IDS_PER_TASK),
        (worker, task) -> {
          for (int id = task * IDS_PER_TASK, end = end(task); id < end; id++) {
            visitor.accept(id, readers.get(worker));
          }
        });
  }

  private int end(int task) {
    return (int) Math.min(vertices.ids(), (task + 1L) * IDS_PER_TASK);
  }

  private void prepare(Direction direction) {
    for (Run spill : spills) {
      spill.added(direction).expectManyLookups();
      spill.removed(direction).expectManyLookups();
    }
  }

  private boolean exists(int id, Reader reader) {
    return resolve(Direction.OUT, id, reader).size() > 0
        || (shape.directed() && resolve(Direction.IN, id, reader).size() > 0);
  }

  private EventList resolve(Direction direction, int id, Reader reader) {
    reader.records.clear();
    events.read(direction, id, reader.records);
    if (vertices.retired() > 0) {
      reader.records.dropIf(vertices.isRetired());
    }
    reader.events.resolve(reader.records, from, to);
    return reader.events;
  }

  private Reader newReader() {
    return new Reader(
        new Records(true), new EventList(shape.ofHistory()), new Records(shape.weighted()));
  }
}
