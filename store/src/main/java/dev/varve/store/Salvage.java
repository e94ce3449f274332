package dev.varve.store;

import dev.varve.chunkstore.History;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.DamageException;
import dev.varve.core.Direction;
import dev.varve.platform.Disk;
import dev.varve.platform.memory.Records;
import dev.varve.recovery.Home;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.ManifestFile;
import dev.varve.recovery.Progress;
import dev.varve.recovery.SnapshotState;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Opens as much of a damaged store as can be trusted, and keeps a list of what is wrong. */
final class Salvage implements AutoCloseable {
  private static final int MOST_REPORTS = 20;

  private final Set<String> damage = new LinkedHashSet<>();
  private final List<String> losses = new ArrayList<>();
  private final Home home;
  private final Reader.Loaded loaded;
  private final List<History> runs = new ArrayList<>();
  private boolean lacksRuns;

  Salvage(Path root, Config config) {
    try {
      Copies.verify(root, config);
    } catch (DamageException e) {
      note(e); // The copying reads only what it needs, and might never come to this.
    }
    Manifest stored = manifest(config.machine().disk(), root);
    home = new Home(config.machine().disk(), root, stored.settings());
    Manifest manifest = withOpenableRuns(stored.with(stored.keys().withIndex(0, 0)));
    loaded = load(manifest, config);
    List<String> names =
        stored.cold().kept().stream()
            .map(SnapshotState::name)
            .filter(name -> !name.isEmpty())
            .toList();
    if (!names.isEmpty()) {
      losses.add("The named snapshots were not copied: " + String.join(", ", names) + ".");
    }
    RunStack stack = cut().stack;
    try {
      stack.runs().forEach(run -> runs.add(run.history(stack.ranking())));
    } catch (DamageException e) {
      note(e);
      loseRuns(
          "The numbering of the base run is damaged, so the edges of version "
              + stored.cold().newest().version()
              + " are lost unless they were added again.");
    }
  }

  Cut cut() {
    return loaded.cut();
  }

  Progress progress() {
    return loaded.progress();
  }

  /** Tells whether all commits up to {@link #progress} are there to be read. */
  boolean isWhole() {
    return !lacksRuns;
  }

  List<String> damage() {
    return List.copyOf(damage);
  }

  List<String> losses() {
    return new ArrayList<>(losses);
  }

  void note(DamageException found) {
    if (damage.size() < MOST_REPORTS) {
      damage.add(found.getMessage());
    }
  }

  /** Reads the neighbours that a vertex provably has, and tells whether they are sure to be all. */
  boolean read(Direction direction, int id, Records into) {
    List<History> layers = new ArrayList<>(runs);
    cut().forEachLayer(layers::add);
    boolean whole = true;
    into.clear();
    for (History layer : layers) {
      try {
        layer.read(direction, id, into);
      } catch (DamageException e) {
        note(e);
        into.clear(); // What this layer says may overrule all that came before.
        whole = false;
      }
    }
    Adjacency.resolve(into, cut());
    return whole;
  }

  @Override
  public void close() {
    cut().users.release();
  }

  private Manifest manifest(Disk disk, Path root) {
    try {
      return ManifestFile.read(disk, root);
    } catch (DamageException e) {
      note(e);
      return ManifestFile.salvage(disk, root).orElseThrow(() -> e);
    }
  }

  /** Leaves out a run that does not open, and all that is older, which it might overrule. */
  private Manifest withOpenableRuns(Manifest manifest) {
    Manifest.Cold cold = manifest.cold();
    int first = cold.spills().size();
    while (first > 0 && opens(cold.spills().get(first - 1).run())) {
      first--;
    }
    if (first == 0 && cold.newest().runs().stream().allMatch(this::opens)) {
      return manifest;
    }
    long lost = first > 0 ? cold.spills().get(first - 1).version() : cold.newest().version();
    loseRuns(
        "A run cannot be opened, so the edges of version "
            + lost
            + " are lost unless they were added again.");
    return manifest.with(
        new Manifest.Cold(
            cold.settled(),
            SnapshotState.NONE,
            cold.spills().subList(first, cold.spills().size()),
            List.of(),
            cold.order()));
  }

  private boolean opens(long run) {
    try {
      new Run(home.runFiles(), run, home.settings().shape()).release();
      return true;
    } catch (DamageException e) {
      note(e);
      return false;
    }
  }

  /**
   * Loads the hot tiers. If most of a generation is gone, the version before it has more to give.
   */
  private Reader.Loaded load(Manifest manifest, Config config) {
    List<DamageException> found = new ArrayList<>();
    Reader.Loaded all = Reader.load(home, manifest, config, found::add);
    all.cut().tiers.requireAll();
    found.forEach(this::note);
    List<Manifest.Filled> stored = manifest.hot().generations();
    for (int i = 0; i < stored.size(); i++) {
      if (2 * all.cut().tiers.layers().generations().get(i).damagedShards()
          > home.settings().sharding().shards()) {
        all.cut().users.release();
        Progress before = i == 0 ? manifest.cold().settled() : stored.get(i - 1).end();
        losses.add(
            "Most of a generation is unreadable, so the commits after version "
                + before.version()
                + " are lost.");
        return Reader.load(
            home,
            manifest.with(manifest.hot().at(before, Manifest.Log.NONE, stored.subList(0, i))),
            config,
            this::note);
      }
    }
    if (found.stream().anyMatch(report -> Home.isLog(report.file()))) {
      losses.add(
          "The log is damaged, so any commits after version "
              + all.progress().version()
              + " are lost.");
    }
    return all;
  }

  private void loseRuns(String loss) {
    runs.clear();
    lacksRuns = true;
    losses.add(loss);
  }
}
