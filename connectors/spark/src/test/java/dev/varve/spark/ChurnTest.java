package dev.varve.spark;

import static dev.varve.spark.Edge.sorted;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Snapshot;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.core.Order;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.Not;
import org.apache.spark.sql.types.DataTypes;

/** After any history, a scan gives what the store's own snapshot gives. */
class ChurnTest {
  private static final int VERTICES = 120;

  @Property(tries = 24, seed = "10", shrinking = ShrinkingMode.OFF)
  void scansAgreeWithTheStore(
      @ForAll long seed,
      @ForAll boolean directed,
      @ForAll boolean weighted,
      @ForAll boolean strings,
      @ForAll @IntRange(min = 1, max = 9) int partitions)
      throws IOException {
    Path path = Files.createTempDirectory("varve-spark");
    SplittableRandom random = new SplittableRandom(seed);
    try (Varve store = Varve.open(path, Stores.SMALL.directed(directed).weighted(weighted))) {
      // Ever smaller changes stay in runs of their own.
      for (int updates : new int[] {3000, 150, 30}) {
        store.commit(churn(random, updates, weighted, strings));
        store.snapshot(SnapshotOptions.defaults().compress(partitions % 2 == 0)).close();
      }
      store.commit(churn(random, 8, weighted, strings));
      try (Snapshot snapshot = store.snapshot(SnapshotOptions.defaults().name("last"))) {
        Map<String, String> options = Map.of("numPartitions", "" + partitions);
        checkEdges(path, snapshot, options);
        checkVertices(path, snapshot);
        checkFilters(path, snapshot, options, key(random, strings), key(random, strings));
        checkMergeBetweenTasks(store, new Job(List.of(path), options), Edge.of(snapshot));
      }
    } finally {
      Stores.delete(path);
    }
  }

  private static void checkEdges(Path path, Snapshot snapshot, Map<String, String> options) {
    List<Edge> edges = Edge.of(snapshot);
    assertThat(sorted(new Job(List.of(path), options).edges())).isEqualTo(sorted(edges));
    if (!snapshot.directed()) {
      List<Edge> arcs =
          edges.stream().flatMap(edge -> Stream.of(edge, edge.reversed())).distinct().toList();
      assertThat(sorted(new Job(List.of(path), Map.of("bothWays", "true")).edges()))
          .isEqualTo(sorted(arcs));
    }
  }

  private static void checkVertices(Path path, Snapshot snapshot) {
    List<String> vertices = new ArrayList<>();
    snapshot.forEachVertex(key -> vertices.add(key.toString()));
    assertThat(new Job(List.of(path), Map.of("vertices", "true")).vertices())
        .containsExactlyInAnyOrderElementsOf(vertices);
  }

  private static void checkFilters(
      Path path, Snapshot snapshot, Map<String, String> options, Key... keys) {
    List<String> texts = Stream.of(keys).map(Key::toString).toList();
    boolean longs = new Job(path).schema.apply(0).dataType().equals(DataTypes.LongType);
    Filter among =
        new In("src", texts.stream().map(text -> longs ? Long.valueOf(text) : text).toArray());
    for (Filter filter : List.of(among, new Not(among))) {
      List<Edge> expected =
          Edge.of(snapshot).stream()
              .filter(edge -> texts.contains(edge.source()) == filter instanceof In)
              .toList();
      assertThat(sorted(new Job(List.of(path), options, filter).edges()))
          .isEqualTo(sorted(expected));
    }
  }

  /** The merge renumbers the vertices and deletes the runs that the job was planned on. */
  private static void checkMergeBetweenTasks(Varve store, Job job, List<Edge> expected) {
    List<Edge> read = new ArrayList<>();
    for (int task = 0; task < job.tasks(); task++) {
      if (task == job.tasks() / 2) {
        store.snapshot(SnapshotOptions.defaults().full(true).order(Order.NONE)).close();
      }
      read.addAll(job.edges(task));
    }
    assertThat(sorted(read)).isEqualTo(sorted(expected));
  }

  private static Batch churn(
      SplittableRandom random, int updates, boolean weighted, boolean strings) {
    Batch batch = new Batch();
    for (int i = 0; i < updates; i++) {
      Key source = key(random, strings);
      Key target = key(random, strings);
      int kind = random.nextInt(200);
      if (kind == 0) {
        batch.removeVertex(source);
      } else if (kind == 1) {
        batch.addVertex(random.nextLong());
      } else if (kind < 70) {
        batch.remove(source, target);
      } else if (weighted) {
        batch.add(source, target, random.nextDouble());
      } else {
        batch.add(source, target);
      }
    }
    return batch;
  }

  /** Returns a key, more often an early one. The smallest longs are stored like strings. */
  private static Key key(SplittableRandom random, boolean strings) {
    int number = random.nextInt(1 + random.nextInt(VERTICES));
    return switch (number % 4) {
      case 0 -> Key.of(number);
      case 1 -> Key.of(Long.MIN_VALUE + number - 1);
      case 2 -> strings ? Key.of("é😀" + number) : Key.of(Long.MAX_VALUE - number);
      default -> strings ? Key.of("0" + number) : Key.of(-number);
    };
  }
}
