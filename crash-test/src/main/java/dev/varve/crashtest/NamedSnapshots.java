package dev.varve.crashtest;

import dev.varve.Snapshot;
import dev.varve.SnapshotInfo;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.VarveReader;
import dev.varve.core.DiskFullException;
import dev.varve.core.Order;
import dev.varve.crashtest.model.ModelGraph;
import dev.varve.crashtest.model.ModelHistory;
import dev.varve.crashtest.model.Violation;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/** Takes, names and drops snapshots, and knows which of them a store must have. */
final class NamedSnapshots {
  private static final String PREFIX = "crash-test ";
  private static final int MOST = 3;

  private final RandomGenerator random;
  private final Map<String, ModelGraph> kept = new TreeMap<>();

  /** Those whose naming or dropping did not return. */
  private final Map<String, ModelGraph> inDoubt = new TreeMap<>();

  private long newest = -1;
  private int count;

  NamedSnapshots(RandomGenerator random) {
    this.random = random;
  }

  /** Takes a snapshot, which has the acknowledged commits and not those that are queued. */
  Snapshot take(Varve store, ModelHistory history) {
    SnapshotOptions options = SnapshotOptions.defaults().full(random.nextInt(4) == 0);
    if (random.nextInt(8) == 0) {
      options = options.order(RandomChoice.pick(List.of(Order.values()), random));
    }
    if (random.nextInt(6) == 0) {
      options = options.compress(random.nextBoolean());
    }
    String name = PREFIX + count++;
    if (kept.size() < MOST && random.nextBoolean()) {
      options = options.name(name);
      inDoubt.put(name, history.at(history.acknowledged()));
    }
    try {
      Snapshot snapshot = store.snapshot(options);
      newest = history.acknowledged();
      history.promiseAll();
      move(name, inDoubt, kept);
      return snapshot;
    } catch (DiskFullException e) {
      inDoubt.remove(name);
      throw e;
    }
  }

  void dropOne(Varve store) {
    if (!kept.isEmpty()) {
      String name = anyKept();
      move(name, kept, inDoubt);
      try {
        store.dropSnapshot(name);
        inDoubt.remove(name);
      } catch (DiskFullException e) {
        move(name, inDoubt, kept);
        throw e;
      }
    }
  }

  /** Holds a store that was just opened to all this, before {@code history} moves on. */
  void check(Varve store, ModelHistory history) {
    List<SnapshotInfo> found = store.snapshots();
    List<String> names =
        found.stream()
            .flatMap(info -> info.name().stream())
            .filter(name -> name.startsWith(PREFIX))
            .sorted()
            .toList();
    for (String name : names) {
      if (inDoubt.containsKey(name)) {
        move(name, inDoubt, kept);
        check(store, name);
      }
    }
    inDoubt.clear();
    Violation.requireEqual(names, List.copyOf(kept.keySet()), "the named snapshots");
    if (!kept.isEmpty() && random.nextInt(3) == 0) {
      check(store, anyKept());
    }
    long latest = found.isEmpty() ? -1 : found.getLast().version();
    if (latest < newest) {
      throw new Violation("the snapshot of version " + newest + " is gone");
    }
    if (latest >= 0 && history.knows(latest)) {
      try (Snapshot snapshot = store.openSnapshot(Long.toString(latest))) {
        ModelGraph graph = history.at(latest);
        graph.requireIn(snapshot, "the newest snapshot");
        if (!kept.isEmpty() && random.nextInt(3) == 0) {
          checkDiff(store, anyKept(), graph, snapshot);
        }
      }
    }
    newest = latest;
  }

  private void check(Varve store, String name) {
    try (Snapshot snapshot = store.openSnapshot(name)) {
      Objects.requireNonNull(kept.get(name)).requireIn(snapshot, "snapshot " + name);
    }
  }

  /**
   * Fails unless a backup or a reader has the named snapshots that it lists, as far as they are
   * still known.
   */
  void checkThoseIn(VarveReader reader) {
    for (SnapshotInfo info : reader.snapshots()) {
      ModelGraph graph = kept.get(info.name().orElse(""));
      if (graph != null) {
        try (Snapshot snapshot = reader.openSnapshot(info.name().orElseThrow())) {
          graph.requireIn(snapshot, "a reader's snapshot " + info.name().orElseThrow());
        }
      }
    }
  }

  private void checkDiff(Varve store, String name, ModelGraph later, Snapshot other) {
    try (Snapshot snapshot = store.openSnapshot(name)) {
      Objects.requireNonNull(kept.get(name)).requireDiff(snapshot, later, other);
    }
  }

  private String anyKept() {
    return RandomChoice.pick(List.copyOf(kept.keySet()), random);
  }

  private static void move(String name, Map<String, ModelGraph> from, Map<String, ModelGraph> to) {
    ModelGraph graph = from.remove(name);
    if (graph != null) {
      to.put(name, graph);
    }
  }
}
