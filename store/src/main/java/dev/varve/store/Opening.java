package dev.varve.store;

import dev.varve.adjacency.HotGraph;
import dev.varve.chunkstore.CurrentRuns;
import dev.varve.chunkstore.RunFiles;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.write.RunBuilder;
import dev.varve.keys.CurrentKeys;
import dev.varve.keys.KeyState;
import dev.varve.platform.RefCount;
import dev.varve.platform.Resources;
import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.NodeWorkers;
import dev.varve.platform.threads.Topology;
import dev.varve.query.engine.Analytics;
import dev.varve.recovery.Home;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.Settings;
import dev.varve.store.view.Versions;
import java.nio.file.Path;
import java.util.List;

/**
 * The memory and the files that a writer and a reader both have. They are freed when the opener and
 * the last version have let go, so closing a store pulls nothing from under a read.
 */
final class Opening {

  final CurrentKeys keys;
  final HotGraph hot;
  final CurrentRuns runs;
  final Versions versions;

  /** Builds the runs that last. */
  final RunBuilder builder;

  /** What is freed with the opening. */
  final Resources resources = new Resources();

  private final RefCount users = new RefCount(resources::close);

  /**
   * Opens the keys, with no run and no generation yet. Temporary files go to {@code scratch}.
   *
   * @param keyAllowance what the keys may spend on faster lookups
   */
  Opening(
      Home home,
      KeyState keyState,
      long keyAllowance,
      Config config,
      MemoryBudget budget,
      Topology topology,
      Path scratch) {
    Settings settings = home.settings();
    List<Node> nodes = home.nodes(topology);
    try (Resources onFailure = new Resources()) {
      onFailure.add(resources, Resources::close);
      keys =
          resources.add(
              new CurrentKeys(home.disk(), home.root(), keyState, keyAllowance),
              CurrentKeys::close);
      NodeWorkers workers =
          resources.add(
              new NodeWorkers("varve-compact", config.threads(), nodes, true), NodeWorkers::close);
      hot =
          resources.add(
              new HotGraph(
                  settings.shape(),
                  settings.sharding(),
                  home.layout(nodes),
                  budget.hot(),
                  workers,
                  bytes -> home.disk().scratchPages(scratch, bytes)),
              HotGraph::close);
      runs = resources.add(new CurrentRuns(home.runFiles(), settings.shape()), CurrentRuns::close);
      builder =
          new RunBuilder(settings.shape(), home.runFiles(), workers.all(), budget.stagingBytes());
      RunBuilder temporary =
          new RunBuilder(
              settings.shape(),
              new RunFiles(home.disk(), List.of(scratch), false),
              workers.all(),
              budget.stagingBytes());
      Analytics analytics =
          resources.add(
              new Analytics(
                  config.threads(),
                  budget.bytes(),
                  settings.spread().bound() ? topology.nodes() : List.of(),
                  temporary,
                  config.machine()::newId),
              Analytics::close);
      versions = new Versions(settings, keys, runs, analytics, users);
      onFailure.keep();
    }
  }

  /** Opens the newest snapshot and the spills. */
  void loadRuns(Manifest.Cold cold) {
    RunSet stored = cold.open(runs);
    runs.replace(stored);
    stored.release();
  }

  void release() {
    users.release();
  }
}
