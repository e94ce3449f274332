package dev.varve.cli.analysis;

import dev.varve.Stretch;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.Watch;
import dev.varve.cli.options.AlgorithmOptions;
import dev.varve.cli.options.ResultOptions;
import dev.varve.cli.options.StatsOption;
import dev.varve.cli.options.Stores;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.GrowingTable;
import dev.varve.cli.output.JsonObject;
import dev.varve.cli.output.Output;
import dev.varve.cli.output.ProgressMeter;
import dev.varve.cli.output.Units;
import dev.varve.core.BadInputException;
import dev.varve.core.Reading;
import dev.varve.core.internal.EventState;
import dev.varve.formats.write.Heading;
import dev.varve.formats.write.TableWriter;
import dev.varve.query.Algorithm;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.Summary;
import dev.varve.query.algorithms.Leiden;
import dev.varve.query.catalog.Catalog;
import dev.varve.server.ServiceOptions;
import dev.varve.server.tables.Readings;
import dev.varve.server.tables.ResultTable;
import dev.varve.server.tables.RollingTable;
import java.time.ZoneId;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One algorithm, ready to be run on any number of views, and the printing of its results. */
public final class Analysis {
  private static final int TOP_FOR_PEOPLE = 10;
  private static final int PERCENT = 100;

  private final Catalog entry;
  private final Algorithm algorithm;
  private final boolean useWeights;
  private final RunOptions options;
  private final Reading reading;
  private final ResultOptions results;
  private final Console console;
  private final Set<String> told = ConcurrentHashMap.newKeySet();

  /** Refuses whatever is wrong with the options, before any work is done. */
  public Analysis(
      String name,
      AlgorithmOptions given,
      Reading reading,
      ResultOptions results,
      Console console) {
    entry = Catalog.named(name);
    algorithm = given.create(entry);
    useWeights = given.useWeights;
    options = given.runOptions();
    results.output.checkTable();
    this.reading = reading;
    this.results = results;
    this.console = console;
  }

  /** Refuses to use weights or times in a new store that will have none. */
  public void checkNewStore(boolean weighted, boolean keepsTime) {
    entry.requireWeights(useWeights, weighted);
    entry.requireTime(keepsTime);
    if (!weighted
        && (Double.isFinite(reading.minWeight()) || Double.isFinite(reading.maxWeight()))) {
      throw new BadInputException("the store would have no weights to set bounds on");
    }
  }

  /** Refuses a reading or weights that a store cannot give, before it takes updates. */
  public void check(Varve store) {
    try (View whole = store.view();
        View view = readSoFar(whole)) {
      entry.requireWeights(useWeights, view.weighted());
      entry.requireTime(view.window().isPresent());
    }
  }

  /** Returns the graph to run on, in place of a whole view. It refuses an unknown kind. */
  public View read(View whole) {
    View view = Readings.narrow(whole, reading);
    entry.requireTime(view.window().isPresent());
    entry.requireWeights(useWeights, view.weighted());
    return view;
  }

  /** Returns that graph beside the view, for a round after which more kinds may come. */
  View readSoFar(View whole) {
    return whole.read(EventState.soFar(reading, whole.kinds()));
  }

  /** Runs the trials, prints the last one's result, and returns the figures of all. */
  public JsonObject runAndPrint(View view, @Nullable Result previous, int trials) {
    List<Double> seconds = new ArrayList<>();
    for (int trial = 1; ; trial++) {
      try (Result result = runWithMeter(view, previous)) {
        Summary summary = result.summary();
        seconds.add(summary.time().toNanos() / 1e9);
        if (trial == trials) {
          print(view, result);
          JsonObject stats =
              StatsOption.of(seconds, summary.bytesRead(), summary.bytesWritten())
                  .put("engine", summary.engine())
                  .put("bytesUsed", summary.bytesUsed())
                  .put("mirrorBytes", summary.mirrorBytes())
                  .put("rounds", summary.rounds());
          summary.figures().forEach(stats::put);
          return stats;
        }
      }
    }
  }

  private Result runWithMeter(View view, @Nullable Result previous) {
    try (ProgressMeter meter = new ProgressMeter(console, entry.toString(), PERCENT, "", 1)) {
      return view.run(
          algorithm,
          options
              .startFrom(previous)
              .onProgress(now -> meter.at(Math.round(PERCENT * now.done()))));
    }
  }

  /** Runs on each stretch of a view, and prints one table. */
  public JsonObject runEachAndPrint(View view, TemporalAmount length, ZoneId zone) {
    List<Double> seconds = new ArrayList<>();
    List<Stretch> cutShort = new ArrayList<>();
    long[] bytes = new long[2];
    BiConsumer<Stretch, Summary> record =
        (stretch, summary) -> {
          seconds.add(summary.time().toNanos() / 1e9);
          bytes[0] += summary.bytesRead();
          bytes[1] += summary.bytesWritten();
          tellNotes(summary);
          if (!stretch.whole()) {
            cutShort.add(stretch);
          }
        };
    results.output.table(
        console, new RollingTable(view, length, zone, entry, algorithm, options, top(), record));
    for (Stretch stretch : cutShort) {
      console.tell("the stretch from " + stretch.from() + " to " + stretch.to() + " is cut short");
    }
    console.tell(
        entry
            + " of version "
            + view.version()
            + ": "
            + Units.count(seconds.size(), "result", "results"));
    return StatsOption.of(seconds, bytes[0], bytes[1])
        .put(
            "cutShort",
            cutShort.stream()
                .map(each -> new JsonObject().put("from", each.from()).put("to", each.to()))
                .toList());
  }

  /** Returns how many of the greatest values are shown, or 0 for all. */
  private int top() {
    return results.top != null
        ? results.top
        : results.output.isForPeople(console)
                && entry != Catalog.PATH
                && options.above().isEmpty()
                && options.below().isEmpty()
            ? TOP_FOR_PEOPLE
            : 0;
  }

  /** Runs once without a progress bar, from the {@code previous} result where that is sound. */
  Result runQuietly(View view, @Nullable Result previous, BooleanSupplier cancelled) {
    return view.run(algorithm, options.startFrom(previous).cancelWhen(cancelled));
  }

  public Watch watch(Varve store) {
    return store.watch(algorithm, options, reading);
  }

  /** Makes a service run it on each scheduled snapshot. */
  public void scheduleIn(ServiceOptions service) {
    service.run(name(), algorithm, options, reading);
  }

  public String name() {
    return entry.toString();
  }

  /** Starts the one table of all rounds' changes. Keys that are yet to come may be text. */
  GrowingTable openChanges() {
    return new GrowingTable(
        results.output,
        console,
        List.of(
            new Heading("version", Heading.Type.INTEGER),
            new Heading("vertex", Heading.Type.TEXT),
            new Heading(
                "value", entry.givesLabels() ? Heading.Type.TEXT : Heading.Type.NUMBER, true)));
  }

  /** Says what there is to know about a run, unless that was said of an earlier one. */
  void tellNotes(Summary summary) {
    entry.notes(summary, "--use-weights").stream().filter(told::add).forEach(console::tell);
  }

  void print(View view, Result result) {
    if (algorithm instanceof LocalAlgorithm) {
      print(result); // Counting the graph would take longer than the run.
      return;
    }
    printTable(result);
    console.tell(describe(view, result.summary()));
  }

  void print(Result result) {
    printTable(result);
    console.tell(
        entry
            + " of version "
            + result.summary().version()
            + ": "
            + Units.seconds(result.summary().time().toNanos() / 1e9));
  }

  private void printTable(Result result) {
    Output output = results.output;
    tellNotes(result.summary());
    Heading.Type keys = ResultTable.keyType(result, output.format());
    List<Heading> columns = new ArrayList<>(ResultTable.columns(result, keys));
    boolean forPeople = output.isForPeople(console);
    boolean sizes = forPeople && result.kind() == Result.Kind.KEY;
    if (sizes) {
      columns.add(new Heading("size", Heading.Type.INTEGER));
    }
    output.table(
        console,
        columns,
        table -> ResultTable.forEach(result, top(), each -> write(each, sizes, table)));
  }

  private static void write(Result.Entry entry, boolean withSize, TableWriter table) {
    ResultTable.cells(entry, table);
    if (withSize) {
      table.integer((long) entry.value());
    }
    table.endRow();
  }

  private String describe(View view, Summary summary) {
    return (entry + " of version " + summary.version())
        + (" (" + Stores.size(view.vertexCount(), view.edgeCount()) + "): ")
        + (Units.seconds(summary.time().toNanos() / 1e9)
            + " on the "
            + summary.engine()
            + " engine")
        + (summary.warm() ? ", from the last result" : "")
        + (entry == Catalog.LEIDEN
            ? "; modularity %.4f".formatted(summary.figures().get(Leiden.MODULARITY))
            : "");
  }
}
