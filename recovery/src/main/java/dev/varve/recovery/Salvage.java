package dev.varve.recovery;

import dev.varve.adjacency.GenerationHistory;
import dev.varve.adjacency.HotBudget;
import dev.varve.adjacency.HotGraph;
import dev.varve.chunkstore.CurrentRuns;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.EventRows;
import dev.varve.chunkstore.history.History;
import dev.varve.core.Combine;
import dev.varve.core.DamageException;
import dev.varve.core.Direction;
import dev.varve.keys.KeyView;
import dev.varve.keys.Keys;
import dev.varve.log.CommitPoint;
import dev.varve.platform.Disk;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.NodeWorkers;
import dev.varve.platform.threads.Workers;
import dev.varve.pmemstore.EventLines;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;

/** Opens as much of a damaged store as can be trusted, and keeps a list of what is wrong. */
public final class Salvage implements AutoCloseable {
  private static final int MOST_REPORTS = 20;

  private final Set<String> damage = new LinkedHashSet<>();
  private final List<String> losses = new ArrayList<>();
  private final Home home;
  private final Loaded loaded;
  private final List<History> runs = new ArrayList<>();
  private boolean lacksRuns;

  /** All that a manifest names, as far as it opens. */
  private record Loaded(
      KeyView keys,
      CommitPoint point,
      HotGraph hot,
      RunSet runs,
      List<GenerationHistory> pins,
      Resources resources) {}

  /** Opens a store that has no writer. {@code budget} gives the memory for its hot graph. */
  public Salvage(Disk disk, Path root, Function<Settings, HotBudget> budget, Workers workers) {
    try {
      Verifier.verify(disk, root, workers);
    } catch (DamageException e) {
      note(e); // The copying reads only what it needs, and might never come to this.
    }
    Manifest stored = manifest(disk, root);
    home = new Home(disk, root, stored.settings());
    Manifest manifest = withOpenableRuns(stored.with(stored.keys().withIndex(0, 0)));
    loaded = load(manifest, budget.apply(home.settings()));
    List<String> names =
        stored.cold().kept().stream()
            .map(SnapshotState::name)
            .filter(name -> !name.isEmpty())
            .toList();
    if (!names.isEmpty()) {
      losses.add("The named snapshots were not copied: " + String.join(", ", names) + ".");
    }
    RunStack stack = loaded.runs.stack();
    try {
      stack.runs().forEach(run -> runs.add(run.history(stack.ranking())));
    } catch (DamageException e) {
      note(e);
      loseRuns(
          "The numbering of the base run is damaged, so the edges up to version "
              + stored.cold().newest().version()
              + " are lost unless they were added again.");
    }
  }

  public Shape shape() {
    return home.settings().shape();
  }

  KeyView keys() {
    return loaded.keys;
  }

  /** Returns the last commit that can be read. */
  public CommitPoint point() {
    return loaded.point();
  }

  /** Tells whether all commits up to {@link #point} are there to be read. */
  boolean isWhole() {
    return !lacksRuns;
  }

  public List<String> damage() {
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

  /**
   * Reads the neighbours that a vertex of a store without time provably has, and tells whether they
   * are sure to be all.
   */
  boolean read(Direction direction, int id, Records into) {
    List<History> layers = new ArrayList<>(runs);
    loaded.runs.spills().forEach(spill -> layers.add(spill.edges()));
    layers.addAll(loaded.pins);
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
    into.dropIf(keys()::isRetired);
    if (!whole && shape().combine() != Combine.LAST) {
      into.clear(); // A weight may lack a part.
    }
    into.resolveToLive(shape().combine());
    return whole;
  }

  /** Visits the events and the lone vertices that can be read, and tells whether those are all. */
  boolean forEachEvent(EventLines.Visitor events, IntConsumer lone) {
    boolean whole = true;
    for (Run spill : loaded.runs.spills()) {
      whole &= tries(() -> spill.events().forEachLone(lone));
      try (EventRows rows = spill.events().between(Long.MIN_VALUE, Long.MAX_VALUE)) {
        for (int row = 0; row < rows.size(); row++) {
          int place = row;
          whole &= tries(() -> events.visit(place, rows.format(), rows.event(place)));
        }
      }
    }
    for (GenerationHistory pin : loaded.pins) {
      whole &= pin.salvage(events, lone);
    }
    return whole;
  }

  private boolean tries(Runnable read) {
    try {
      read.run();
      return true;
    } catch (DamageException e) {
      note(e);
      return false;
    }
  }

  @Override
  public void close() {
    loaded.resources.close();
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
    // The stack of a store that keeps time has nothing that its spills lack.
    if (first == 0 && !shape().keepsTime() && cold.newest().runs().stream().allMatch(this::opens)) {
      return manifest;
    }
    long lost = first > 0 ? cold.spills().get(first - 1).version() : cold.newest().version();
    if (first > 0 || !shape().keepsTime()) {
      loseRuns(
          "A run cannot be opened, so the edges up to version "
              + lost
              + " are lost unless they were added again.");
    }
    return manifest.with(
        new Manifest.Cold(
            cold.settled(),
            SnapshotState.NONE,
            cold.spills().subList(first, cold.spills().size()),
            List.of(),
            cold.base()));
  }

  private boolean opens(long run) {
    try {
      new Run(home.runFiles(), run, shape()).release();
      return true;
    } catch (DamageException e) {
      note(e);
      return false;
    }
  }

  /**
   * Loads the hot tiers. If most of a generation is gone, the version before it has more to give.
   */
  private Loaded load(Manifest manifest, HotBudget budget) {
    List<DamageException> found = new ArrayList<>();
    Loaded all = open(manifest, budget, found::add);
    found.forEach(this::note);
    List<Manifest.Filled> stored = manifest.hot().generations();
    for (int i = 0; i < stored.size(); i++) {
      if (2 * all.hot.frozen().get(i).generation().damagedShards()
          > home.settings().sharding().shards()) {
        all.resources.close();
        CommitPoint before = i == 0 ? manifest.cold().settled() : stored.get(i - 1).end();
        losses.add(
            "Most of a generation is unreadable, so the commits after version "
                + before.version()
                + " are lost.");
        return open(
            manifest.with(manifest.hot().at(before, Manifest.Log.NONE, stored.subList(0, i))),
            budget,
            this::note);
      }
    }
    if (found.stream().anyMatch(report -> Home.isLog(report.file()))) {
      losses.add(
          "The log is damaged, so any commits after version "
              + all.point().version()
              + " are lost.");
    }
    return all;
  }

  private Loaded open(Manifest manifest, HotBudget budget, Consumer<DamageException> onDamage) {
    try (Resources resources = new Resources()) {
      Keys keys = resources.add(new Keys(home.disk(), home.root(), manifest.keys()), Keys::close);
      NodeWorkers workers =
          resources.add(
              new NodeWorkers("varve-repair", budget.threads(), home.layout().nodes(), false),
              NodeWorkers::close);
      HotGraph hot =
          resources.add(
              new HotGraph(
                  shape(),
                  home.settings().sharding(),
                  home.layout(),
                  budget,
                  workers,
                  bytes -> home.disk().scratchPages(home.root(), bytes)),
              HotGraph::close);
      RunSet stored =
          resources.add(
              manifest.cold().open(new CurrentRuns(home.runFiles(), shape())), RunSet::release);
      CommitPoint last = StoredHotGraph.open(home, manifest, hot, keys, onDamage, resources);
      hot.requireAll();
      List<GenerationHistory> pins = hot.pinFrozen();
      pins.forEach(pin -> resources.add(pin, GenerationHistory::close));
      return new Loaded(keys.at(last.keys()), last, hot, stored, pins, resources.transfer());
    }
  }

  private void loseRuns(String loss) {
    runs.clear();
    lacksRuns = true;
    losses.add(
        loss + (shape().combine() == Combine.LAST ? "" : " Those have only their later weights."));
  }
}
