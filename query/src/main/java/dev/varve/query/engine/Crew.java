package dev.varve.query.engine;

import dev.varve.platform.Node;
import dev.varve.platform.Workers;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The threads of a run. Work too small to pay for waking a thread stays on the caller's. */
final class Crew implements AutoCloseable {
  /** Work is counted in edges, and this much takes about as long as two hand-offs. */
  private static final long WORTH_SHARING = 1 << 16;

  private static final int LONGEST_RANGE = 16 * Pieces.CAPACITY;

  /** Work on one of many numbered things. */
  @FunctionalInterface
  interface Task {
    void run(Lane lane, int index);
  }

  /** Work on at most {@link Pieces#CAPACITY} positions. */
  @FunctionalInterface
  interface Block {
    void run(Lane lane, int from, int to);
  }

  final Workers workers;
  final NextFrontier next;
  private final Monitor monitor;
  private final Lane[] lanes;
  private final Gathering gathering;
  private final int scatterers;

  /** While edges are pushed, {@code gatherers} of the threads only gather. */
  Crew(Object owner, int threads, int gatherers, int bound, int runs, Monitor monitor) {
    this.monitor = monitor;
    workers = new Workers("varve-query", threads, Node.ANY);
    next = new NextFrontier(owner, bound);
    scatterers = threads - gatherers;
    gathering =
        gatherers == 0
            ? new Gathering.ByScatterers(threads)
            : new GatherThreads(gatherers, Bin.count(threads), next);
    lanes = new Lane[threads];
    Arrays.setAll(lanes, number -> new Lane(number, runs, gathering, next.newPart()));
  }

  int threads() {
    return lanes.length;
  }

  /** Returns how many threads read edges at once. */
  int scatterers() {
    return scatterers;
  }

  Lane lane(int number) {
    return lanes[number];
  }

  /** Tells whether that much work is spread over the threads. */
  boolean shares(long work) {
    return lanes.length > 1 && work >= WORTH_SHARING;
  }

  void forEach(int tasks, boolean shared, Task task) {
    if (shared) {
      share(tasks, (lane, index) -> run(task, lane, index));
    } else {
      for (int index = 0; index < tasks; index++) {
        run(task, lanes[0], index);
      }
    }
  }

  /** Covers the positions of a set. */
  void forBlocks(VertexSet set, boolean shared, Block block) {
    forBlocks(set.positions(), set.isSparse() ? 4 : Long.SIZE, shared, block);
  }

  /** Covers the positions below {@code end} with blocks that start at multiples of {@code unit}. */
  void forBlocks(int end, int unit, boolean shared, Block block) {
    if (!shared) {
      cover(lanes[0], 0, end, block);
      return;
    }
    int[] starts = ranges(end, unit);
    share(starts.length - 1, (lane, i) -> cover(lane, starts[i], starts[i + 1], block));
  }

  /** Returns the bounds of ranges that start short, because the first vertices have most edges. */
  static int[] ranges(int end, int unit) {
    IntStream.Builder starts = IntStream.builder();
    for (long at = 0; at < end; at += Math.clamp(at / 8 & -unit, unit, LONGEST_RANGE)) {
      starts.add((int) at);
    }
    return starts.add(end).build().toArray();
  }

  /** Runs work that posts values, and sees them all gathered. */
  void pushing(Step step, boolean shared, Runnable work) {
    int used = shared ? lanes.length : 1;
    for (int i = 0; i < used; i++) {
      lanes[i].outbox.begin(step, shared);
    }
    Runnable scatter =
        () -> {
          work.run();
          forEach(used, used > 4, (lane, i) -> lanes[i].outbox.flush());
        };
    if (shared) {
      gathering.during(step, scatter);
    } else {
      scatter.run();
    }
  }

  /** Throws if the run is cancelled. Long tasks call it now and then. */
  void check() {
    monitor.check();
  }

  long records() {
    return Arrays.stream(lanes).mapToLong(lane -> lane.records).sum();
  }

  @Override
  public void close() {
    workers.close();
    gathering.close();
  }

  private void share(int tasks, Task task) {
    workers.forEach(tasks, (worker, index) -> task.run(lanes[worker], index));
  }

  private void run(Task task, Lane lane, int index) {
    monitor.check();
    task.run(lane, index);
  }

  private void cover(Lane lane, int start, int end, Block block) {
    for (int from = start, to; from < end; from = to) {
      monitor.check();
      to = from + Math.min(Pieces.CAPACITY, end - from);
      block.run(lane, from, to);
    }
  }
}
