package dev.varve.cli.options;

import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Units;
import dev.varve.core.DiskFullException;
import dev.varve.core.Key;
import dev.varve.formats.read.options.TimeOptions;
import java.nio.file.Path;
import java.util.Arrays;

/** What several commands do with a store. */
public final class Stores {
  private Stores() {}

  /** Opens a store for writing, and refuses to create one. */
  public static Varve openExisting(Path path, Options options) {
    if (!Varve.exists(path)) {
      // A reader refuses it in the words that every other command uses.
      VarveReader.open(path).close();
    }
    return Varve.open(path, options);
  }

  /** Refuses options for times, unless the store keeps time or is to be created so. */
  public static void checkTimes(Path path, StoreOptions settings, EventTimeOptions time) {
    if (!Varve.exists(path)) {
      time.check(settings.window() != null);
      return;
    }
    if (!time.options().equals(TimeOptions.NONE)) {
      try (VarveReader reader = VarveReader.open(path)) {
        time.check(reader.status().window().isPresent());
      }
    }
  }

  public static void tellOfLate(long events, Console console) {
    if (events > 0) {
      console.tell(
          Units.count(events, "event was", "events were") + " older than the window, and dropped");
    }
  }

  public static String kind(boolean directed, boolean weighted) {
    return (directed ? "directed" : "undirected") + ", " + (weighted ? "weighted" : "unweighted");
  }

  public static String size(long vertices, long edges) {
    return Units.count(vertices, "vertex", "vertices") + ", " + Units.count(edges, "edge", "edges");
  }

  /**
   * Does the merges that a snapshot has made due, since the command ends too soon for the
   * background to.
   */
  public static void merge(Varve store) {
    try {
      store.merge();
    } catch (DiskFullException e) {
      // The snapshot is whole, and merges only make it faster to read.
    }
  }

  /** Only the library can create the empty key, which no table tells from a missing one. */
  public static void warnOfEmptyKey(Console console, View... views) {
    if (Arrays.stream(views).anyMatch(view -> view.contains(Key.of("")))) {
      console.tell("warning: a vertex has the empty key, and ingest will not read its edges back");
    }
  }
}
