package dev.varve.crashtest;

import dev.varve.Varve;
import dev.varve.View;
import dev.varve.crashtest.model.ModelGraph;
import dev.varve.crashtest.model.ModelHistory;
import dev.varve.crashtest.model.Violation;
import dev.varve.platform.Disk;
import dev.varve.store.Config;
import dev.varve.store.Reader;
import dev.varve.store.StoreMaintenance;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Backs a store up into one place again and again, and knows what that place must hold. */
final class Backups {
  private final Path place;
  private final Config config;
  private final Disk disk;

  /** The last backup that returned, and those after it that did not, by version. */
  private final Map<Long, ModelGraph> allowed = new HashMap<>();

  private boolean promised;

  /**
   * How many of the next checks still look. Only a power cut shows all, and a kill may come first.
   */
  private int checksDue;

  Backups(Path place, Config config, Disk disk) {
    this.disk = disk;
    this.place = place;
    this.config = config;
  }

  void take(Varve store, ModelHistory history) {
    ModelGraph graph = history.at(history.acknowledged());
    allowed.put(graph.version(), graph);
    checksDue = 3;
    Violation.requireEqual(store.backup(place), graph.version(), "the version of a backup");
    allowed.keySet().removeIf(version -> version != graph.version());
    promised = true;
  }

  void check(NamedSnapshots names) {
    if (checksDue > 0 && (promised || disk.exists(place.resolve("manifest")))) {
      checksDue--;
      ModelGraph graph = allowed.get(StoreMaintenance.verify(place, config));
      if (graph == null) {
        throw new Violation("the backup has none of the versions " + allowed.keySet());
      }
      try (Reader reader = new Reader(place, config);
          View view = reader.view()) {
        graph.requireIn(view, "the backup");
        names.checkThoseIn(reader);
      }
    }
  }
}
