package dev.varve.bench.service;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.Watch;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.Figures;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.algorithms.Components;
import dev.varve.query.algorithms.Degree;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.SplittableRandom;

/**
 * A stream through a window, with two watches, in a JVM of its own. Old keys expire and new ones
 * keep coming.
 */
final class WindowSoak {
  private static final int STEPS = 20;
  private static final int COMMITS_PER_STEP = 25;
  private static final int EVENTS = 500;
  private static final int VERTICES = 50_000;

  private final SplittableRandom random = new SplittableRandom(1);

  /** The model: the edges of each step in the window, and how often each edge is among them. */
  private final Queue<long[]> steps = new ArrayDeque<>();

  private final Long2IntOpenHashMap counts = new Long2IntOpenHashMap();

  private WindowSoak() {}

  /** Takes a directory and the seconds. */
  public static void main(String[] arguments) throws InterruptedException {
    Options options =
        Options.defaults()
            .medium(Medium.FILE)
            .memory(256 << 20)
            .combine(Combine.COUNT)
            .window(Duration.ofSeconds(STEPS))
            .step(Duration.ofSeconds(1));
    Duration quarter = Duration.ofSeconds(Long.parseLong(arguments[1])).dividedBy(4);
    WindowSoak soak = new WindowSoak();
    Algorithm degrees = new Degree(Direction.OUT).usingWeights();
    try (Varve store = Varve.open(Path.of(arguments[0]), options);
        Watch calls = store.watch(degrees);
        Watch groups = store.watch(new Components())) {
      long faults = 0;
      int step = 0;
      for (int i = 0; i < 4; i++) {
        int first = step;
        for (long end = System.nanoTime() + quarter.toNanos(); System.nanoTime() - end < 0; ) {
          soak.commitStep(store, step++);
          faults += soak.faults(store, calls, groups);
        }
        Figures.print("steps" + i, step - first);
      }
      Figures.print("faults", (double) faults);
      Figures.print("events", (double) step * COMMITS_PER_STEP * EVENTS);
      Figures.print("windows", (double) step / STEPS);
    }
  }

  private void commitStep(Varve store, int step) {
    long[] edges = new long[COMMITS_PER_STEP * EVENTS];
    Arrays.setAll(edges, _ -> EdgeFiles.edge(vertex(step), vertex(step)));
    for (int first = 0; first < edges.length; first += EVENTS) {
      Batch batch = new Batch().at(Instant.ofEpochSecond(step));
      for (int i = first; i < first + EVENTS; i++) {
        batch.add(EdgeFiles.source(edges[i]), EdgeFiles.target(edges[i]));
        counts.addTo(edges[i], 1);
      }
      store.commit(batch);
    }
    steps.add(edges);
    for (long edge : steps.size() > STEPS ? steps.remove() : new long[0]) {
      if (counts.addTo(edge, -1) == 1) {
        counts.remove(edge);
      }
    }
  }

  private long vertex(int step) {
    return 1000L * step + (long) (VERTICES * Math.pow(random.nextDouble(), 3));
  }

  /** Compares the degrees with the model, and the components with a fresh run. */
  private long faults(Varve store, Watch degrees, Watch components) throws InterruptedException {
    try (View view = store.view();
        Result counted = degrees.await(view.version());
        Result watched = components.await(view.version());
        Result cold = view.run(new Components())) {
      boolean same = watched.entries(0, watched.size()).equals(cold.entries(0, cold.size()));
      return faults(view, counted) + (same ? 0 : 1);
    }
  }

  /** Returns in how many ways the store and the watch of its degrees differ from the model. */
  private long faults(View view, Result degrees) {
    Long2IntOpenHashMap expected = new Long2IntOpenHashMap();
    steps.forEach(
        edges -> Arrays.stream(edges).forEach(edge -> expected.addTo(EdgeFiles.source(edge), 1)));
    return Math.abs(view.edgeCount() - counts.size())
        + expected.long2IntEntrySet().stream()
            .filter(entry -> degrees.value(entry.getLongKey()) != entry.getIntValue())
            .count();
  }
}
