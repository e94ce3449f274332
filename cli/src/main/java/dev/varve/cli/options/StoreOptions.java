package dev.varve.cli.options;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Placement;
import dev.varve.Status;
import dev.varve.VarveReader;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Units;
import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.core.TimeWindow;
import dev.varve.formats.Printable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The settings of a store, for the commands that may create one. The store remembers them. */
public final class StoreOptions {
  @Option(names = "--undirected", description = "Create the store undirected.")
  public boolean undirected;

  @Option(names = "--weighted", description = "Create the store with weights.")
  public boolean weighted;

  @Option(
      names = "--combine",
      paramLabel = "RULE",
      description =
          "The weight of an edge that is added again: last (default), sum, min, max or count.")
  @Nullable Combine combine;

  @Option(
      names = "--window",
      paramLabel = "DURATION|all",
      description = "Keep time, and expire the events that are older.")
  @Nullable String window;

  @Option(
      names = "--step",
      paramLabel = "DURATION",
      converter = Units.Period.class,
      description = "The grain of time, which divides the window.")
  @Nullable Duration step;

  @Option(
      names = "--medium",
      paramLabel = "M",
      description = "Where the log and the adjacency live: auto, pmem, llpl, file or memory.")
  @Nullable Medium medium;

  @Option(
      names = "--pmem-dir",
      paramLabel = "DIR",
      description = "A directory for the log and the adjacency; one for each NUMA node.")
  List<Path> pmemDirs = new ArrayList<>();

  @Option(
      names = "--pmem-size",
      paramLabel = "SIZE",
      converter = Units.Size.class,
      description = "The budget of the log and the adjacency (default: fits the device).")
  @Nullable Long pmemSize;

  @Option(
      names = "--log-size",
      paramLabel = "SIZE",
      converter = Units.Size.class,
      description = "The log's share of that.")
  @Nullable Long logSize;

  @Option(
      names = "--chunk-dir",
      paramLabel = "DIR",
      description = "A directory for the chunks; one for each SSD.")
  List<Path> chunkDirs = new ArrayList<>();

  @Option(
      names = "--battery-backed",
      description = "Let the log overwrite what has only reached the buffers.")
  boolean batteryBacked;

  @Option(
      names = "--placement",
      paramLabel = "P",
      description = "How vertices are spread over NUMA nodes: subgraph, direction or none.")
  @Nullable Placement placement;

  @Option(
      names = "--keep",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "Keep the N newest snapshots that have no name (default: 1).")
  @Nullable Integer keep;

  @Mixin BudgetOptions budget = new BudgetOptions();

  /** Returns the rule of a new store. */
  public Combine combine() {
    return combine == null ? Combine.LAST : combine;
  }

  /**
   * Returns the rule that was given if a store has another, and has the events to be read by this
   * one. It is then no longer asked of the store. A store that counts has dropped the weights.
   */
  Optional<Combine> takeOtherRule(Path store, Console console) {
    Combine given = combine;
    if (given == null) {
      return Optional.empty();
    }
    try (VarveReader reader = VarveReader.open(store, budget.options())) {
      Status status = reader.status();
      if (status.window().isEmpty()
          || status.combine() == given
          || status.combine() == Combine.COUNT) {
        return Optional.empty();
      }
      console.tell(
          "the run combines by " + given + "; the store keeps its rule, " + status.combine());
      combine = null;
      return Optional.of(given);
    }
  }

  public int threads() {
    return budget.threads == null ? Runtime.getRuntime().availableProcessors() : budget.threads;
  }

  /** Tells whether a new store has weights, whatever its input. */
  public boolean hasWeights() {
    return weighted || combine() != Combine.LAST;
  }

  /** Returns the window of a new store as a single step, or null if it keeps no time. */
  public @Nullable TimeWindow window() {
    return window == null
        ? null
        : window.equalsIgnoreCase("all")
            ? TimeWindow.all()
            : TimeWindow.of(duration(window), duration(window));
  }

  private static Duration duration(String window) {
    try {
      return new Units.Period().convert(window);
    } catch (TypeConversionException e) {
      throw new BadInputException(
          "--window takes a duration such as 10m, 1h or 7d, or all; not " + Printable.quote(window),
          e);
    }
  }

  /** Returns the options that were given, and no others. */
  public Options options(Console console) {
    Options options =
        budget
            .options()
            .onWarning(warning -> console.tell("varve: " + warning))
            .pmemDirs(pmemDirs)
            .chunkDirs(chunkDirs);
    options = undirected ? options.directed(false) : options;
    options = weighted ? options.weighted(true) : options;
    options = combine == null ? options : options.combine(combine);
    options =
        window == null
            ? options
            : window.equalsIgnoreCase("all")
                ? options.windowOfAllTime()
                : options.window(duration(window));
    options = step == null ? options : options.step(step);
    options = medium == null ? options : options.medium(medium);
    options = pmemSize == null ? options : options.pmemSize(pmemSize);
    options = logSize == null ? options : options.logSize(logSize);
    options = batteryBacked ? options.batteryBacked(true) : options;
    options = placement == null ? options : options.placement(placement);
    return keep == null ? options : options.keepSnapshots(keep);
  }
}
