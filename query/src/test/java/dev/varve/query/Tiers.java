package dev.varve.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.varve.chunkstore.BaseFormat;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunFiles;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSink;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.chunkstore.write.RunBuilder;
import dev.varve.core.Batch;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.Order;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.Updates;
import dev.varve.keys.KeyState;
import dev.varve.keys.KeyView;
import dev.varve.keys.Keys;
import dev.varve.keys.Translation;
import dev.varve.platform.RealMachine;
import dev.varve.platform.RefCount;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Workers;
import dev.varve.query.engine.Analytics;
import dev.varve.query.engine.GraphVersion;
import dev.varve.query.point.StoredEvents;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Real keys and real runs on two disks, with a model beside them: a store without hot tiers. */
final class Tiers implements AutoCloseable {
  final Model model;
  final RunFiles files;
  final Path scratch;
  final RefCount keysAlive;
  private final Analytics analytics;
  private final Shape shape;
  private final Keys keys;
  private final Workers workers = Workers.inline();
  private final List<Run> runs = new ArrayList<>();
  private final Batch batch = new Batch();
  BaseFormat format = BaseFormat.DEFAULT;
  private long version;
  private long lastRemoval;

  Tiers(Path parent, boolean directed, boolean weighted) {
    shape = new Shape(directed, weighted);
    model = new Model(directed);
    scratch = directory(parent);
    files =
        new RunFiles(new RealMachine().disk(), List.of(directory(parent), directory(parent)), true);
    keys = new Keys(files.disk(), parent, KeyState.empty(1, 2));
    keysAlive = new RefCount(keys::close);
    analytics =
        new Analytics(
            3,
            1L << 30,
            List.of(),
            new RunBuilder(
                shape, new RunFiles(files.disk(), List.of(scratch), false), workers, 1 << 20),
            new AtomicLong()::incrementAndGet);
  }

  Tiers add(long source, long target) {
    return add(Key.of(source), Key.of(target), 1);
  }

  Tiers add(Key source, Key target, double weight) {
    model.add(source, target, shape.weighted() ? weight : 1);
    batch.add(source, target, weight);
    return this;
  }

  Tiers addVertex(Key vertex) {
    model.addVertex(vertex);
    batch.addVertex(vertex);
    return this;
  }

  Tiers remove(Key source, Key target) {
    model.remove(source, target);
    batch.remove(source, target);
    lastRemoval = version + 1;
    return this;
  }

  Tiers removeVertex(Key vertex) {
    model.removeVertex(vertex);
    batch.removeVertex(vertex);
    lastRemoval = version + 1;
    return this;
  }

  /** Writes the changes as a base run, or as one more run on top. */
  Tiers snapshot() {
    return snapshot(format.order());
  }

  Tiers snapshot(Order order) {
    History changes = commit();
    runs.add(
        runs.isEmpty()
            ? builder()
                .base(10 * version, changes, vertices(), new BaseFormat(order, format.compressed()))
            : builder().upper(10 * version, changes, vertices(), stack()));
    return this;
  }

  /** Merges everything into a new base run, which has new ranks. */
  Tiers merge() {
    History all = History.of(List.of(stack().history(0), commit()));
    Run base =
        builder()
            .base(10 * version, all, vertices(), new BaseFormat(Order.DEGREE, format.compressed()));
    runs.forEach(Run::release);
    runs.clear();
    runs.add(base);
    return this;
  }

  /** Opens the runs again, as another process would. */
  void reopen() {
    runs.replaceAll(
        run -> {
          run.release();
          return new Run(files, run.id(), shape);
        });
  }

  RunStack stack() {
    return new RunStack(shape, List.copyOf(runs));
  }

  Result run(Algorithm algorithm) {
    return run(algorithm, RunOptions.defaults());
  }

  Result run(Algorithm algorithm, RunOptions options) {
    GraphVersion graph =
        new GraphVersion(
            stack(),
            null,
            StoredEvents.NONE,
            keys.at(keys.mark()),
            keysAlive,
            version,
            lastRemoval);
    return analytics.run(algorithm, graph, options);
  }

  /** Returns options with the budget that the engine's refusal of one byte names. */
  RunOptions leanest(Algorithm algorithm, Engine engine) {
    RunOptions options = RunOptions.defaults().engine(engine);
    String refusal =
        assertThrows(TooLargeException.class, () -> run(algorithm, options.memory(1))).getMessage();
    Matcher needed = Pattern.compile("needs (\\d+)([km]) of memory").matcher(refusal);
    assertThat(needed.find()).as(refusal).isTrue();
    return options.memory(
        Long.parseLong(needed.group(1)) << (needed.group(2).equals("k") ? 10 : 20));
  }

  @Override
  public void close() {
    runs.forEach(Run::release);
    keysAlive.release();
    analytics.close();
  }

  private RunBuilder builder() {
    return new RunBuilder(shape, files, workers, Long.MAX_VALUE);
  }

  private Vertices vertices() {
    KeyView view = keys.at(keys.mark());
    return new Vertices(view.mark().ids(), view.mark().retired(), view::isRetired, view::retired);
  }

  private History commit() {
    version++;
    Translation edges =
        new Translation(keys, Updates.of(batch), new int[2 * batch.size()], false, workers);
    edges.assign();
    Changes changes = new Changes(shape);
    for (int i = 0; i < edges.edges(); i++) {
      int flag = edges.ids()[2 * i] & Records.REMOVED;
      int source = edges.ids()[2 * i] ^ flag;
      int target = edges.ids()[2 * i + 1];
      changes
          .of(Direction.OUT, source)
          .add(new Change(target | flag, Updates.of(batch).weight(edges.origin(i))));
      changes
          .of(Direction.IN, target)
          .add(new Change(source | flag, Updates.of(batch).weight(edges.origin(i))));
    }
    batch.clear();
    return changes;
  }

  private static Path directory(Path parent) {
    try {
      return Files.createTempDirectory(parent, "disk");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private record Change(int word, double weight) {}

  private record Changes(Shape shape, Map<Direction, Map<Integer, List<Change>>> lists)
      implements History {
    Changes(Shape shape) {
      this(shape, Map.of(Direction.OUT, new HashMap<>(), Direction.IN, new HashMap<>()));
    }

    List<Change> of(Direction direction, int id) {
      return lists.get(shape.stored(direction)).computeIfAbsent(id, absent -> new ArrayList<>());
    }

    @Override
    public void addSizes(Direction direction, IdTable sizes) {
      lists.get(shape.stored(direction)).forEach((id, list) -> sizes.add(id, list.size()));
    }

    @Override
    public void pour(Direction direction, RecordSink window) {
      for (int id : lists.get(shape.stored(direction)).keySet()) {
        Records records = new Records(shape.weighted());
        read(direction, id, records);
        window.append(id, records);
      }
    }

    @Override
    public void read(Direction direction, int id, Records into) {
      of(direction, id).forEach(change -> into.add(change.word, change.weight));
    }
  }
}
