package dev.varve.cli.commands;

import dev.varve.Maintenance;
import dev.varve.Varve;
import dev.varve.VarveReader;
import dev.varve.cli.analysis.Analysis;
import dev.varve.cli.analysis.Rounds;
import dev.varve.cli.ingest.BatchReader;
import dev.varve.cli.ingest.DryRun;
import dev.varve.cli.ingest.IdleClock;
import dev.varve.cli.ingest.IngestPipeline;
import dev.varve.cli.ingest.Inputs;
import dev.varve.cli.options.InputOptions;
import dev.varve.cli.options.RoundOptions;
import dev.varve.cli.options.StatsOption;
import dev.varve.cli.options.StoreOptions;
import dev.varve.cli.options.Stores;
import dev.varve.cli.options.Unused;
import dev.varve.cli.output.AdvisedException;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.ProgressMeter;
import dev.varve.cli.output.Units;
import dev.varve.cli.process.StopSignals;
import dev.varve.core.BadInputException;
import dev.varve.core.TimeWindow;
import dev.varve.formats.read.Bookmarks;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.Tally;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Add the edges of files or of stdin to a store, which is created if needed.")
public final class IngestCommand extends StoreCommand {
  private static final int USUAL_BATCH = 1 << 17;
  private static final int LARGEST_BATCH = 1 << 20;

  @Parameters(
      index = "1..*",
      paramLabel = "FILE",
      description = "Files, archives, directories of parts, or - for stdin.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--vertices",
      paramLabel = "FILE",
      description =
          "One key a line, so that isolated vertices exist; with --delete, those to remove.")
  List<Path> vertices = new ArrayList<>();

  @Mixin InputOptions input = new InputOptions();

  @Option(
      names = "--dry-run",
      description = "Say what is understood, show the first rows, and write nothing.")
  boolean dryRun;

  @Option(
      names = "--batch",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "Commit at most N rows at once.")
  int batch = USUAL_BATCH;

  @Option(names = "--acks", description = "Print 'ack R' whenever the first R rows are durable.")
  boolean acks;

  @Option(
      names = "--resume",
      description = "Pass over the rows that the store has, in any store and also on a stream.")
  boolean resume;

  @Option(
      names = "--again",
      description = "Take rows that the store has taken before, although they will count twice.")
  boolean again;

  @Mixin StoreOptions settings = new StoreOptions();
  @Mixin StatsOption stats = new StatsOption();

  @Option(
      names = "--repeat",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "Run N trials, whose times go to --stats.")
  int repeat = 1;

  @Mixin RoundOptions schedule = new RoundOptions();

  private final DoubleArrayList roundSeconds = new DoubleArrayList();
  private long acknowledged;

  /** The version of the last round that was waited for. */
  private long covered;

  @Override
  public void run(Console console) {
    Inputs inputs = checkedInputs(console);
    Analysis analysis = schedule.analysis(store, settings, input.time, console);
    input.time.checkNow();
    if (dryRun) {
      Unused.refuse(spec, "in a dry run", "--run", "--every", "--acks", "--stats");
    }
    if (!schedule.endsWithTrials()) {
      Unused.refuse(spec, "without --run, or with --changes or --every commit", "--repeat");
    }
    boolean exists = Varve.exists(store);
    if (!exists) {
      inputs.decide(settings);
      RoundOptions.checkNewStore(analysis, store, inputs.weighted(), settings);
    }
    if (dryRun) {
      dryRun(inputs, exists, console);
      return;
    }
    long start = System.nanoTime();
    var options =
        exists
            ? settings.options(console)
            : settings.options(console).directed(inputs.directed()).weighted(inputs.weighted());
    try (Varve varve = Varve.open(store, input.remembered(options));
        var _ = new IdleClock(varve, input.time.options(), console::tell)) {
      inputs.fit(varve.status());
      IngestPipeline pipeline = new IngestPipeline(varve, schedule.followsCommits());
      try (Rounds rounds = schedule.rounds(varve, analysis, repeat, console);
          var signals = new StopSignals(pipeline::abort)) {
        if (!schedule.followsCommits() || input.time.options().isNow()) {
          rounds.start(pipeline::abort);
        }
        ingest(inputs, varve, pipeline, rounds, start, console);
        // Once nothing is left to save, a signal need not wait.
        rounds.finish(signals::close);
      }
    }
  }

  private void dryRun(Inputs inputs, boolean exists, Console console) {
    Maintenance.checkOptions(store, settings.options(console));
    if (exists) {
      try (VarveReader reader = VarveReader.open(store)) {
        inputs.fit(reader.status());
      }
    }
    DryRun.show(inputs, console);
  }

  private Inputs checkedInputs(Console console) {
    if (files.isEmpty() && vertices.isEmpty()) {
      throw new BadInputException("name the files to ingest after the store, or - for stdin");
    }

    InputOptions.refuseBoth(settings.undirected, "--undirected", input.bothWays, "--both-ways");
    stats.check();
    InputOptions.refuseBoth(resume, "--resume", again, "--again");
    return new Inputs(
        files, vertices, input, schedule.results.output.verbatim, settings.threads(), console);
  }

  private void ingest(
      Inputs inputs,
      Varve varve,
      IngestPipeline pipeline,
      Rounds rounds,
      long start,
      Console console) {
    inputs.requireRoom(bookmarks(varve));
    long lateBefore = varve.status().lateEvents();
    covered = varve.version();
    BatchReader feed = new BatchReader(inputs, stepsPerBatch(varve), bookmarks(varve));
    Throwable failure;
    try (ProgressMeter meter = ProgressMeter.ofBytes(console, "ingest", inputs.bytes())) {
      failure =
          pipeline.run(
              feed,
              durable -> {
                meter.at(durable.bytes());
                acknowledge(durable.passed(), console);
                if (varve.version() != covered) {
                  covered = varve.version();
                  rounds.awaitRound(
                      () -> roundSeconds.add(Units.secondsSince(pipeline.handedOver())));
                }
              });
    }
    Tally done = pipeline.durable();
    if (failure != null) {
      throw new AdvisedException(failure, advice(done, failure, inputs));
    }
    varve.bufferAll();
    double seconds = Units.secondsSince(start);
    long late = varve.status().lateEvents() - lateBefore;
    stats.write(
        StatsOption.of(List.of(seconds), done.bytes(), varve.status().bytesWritten())
            .put("rows", done.rows() - done.resumed())
            .put("skipped", done.skipped())
            .put("late", late)
            .put("roundSeconds", roundSeconds));
    feed.summary().forEach(console::tell);
    Stores.tellOfLate(late, console);
    console.tell(
        (BatchReader.describe(done) + " in " + Units.seconds(seconds) + "; " + store + " is ")
            + (Stores.kind(varve.directed(), varve.weighted())
                + ", at version "
                + varve.version()));
  }

  private Bookmarks bookmarks(Varve varve) {
    Optional<Instant> firstKept =
        varve
            .window()
            .flatMap(TimeWindow::length)
            .flatMap(length -> varve.clock().map(clock -> clock.minus(length)));
    return new Bookmarks(
        varve.positions(),
        resume ? Bookmarks.Mode.RESUME : again ? Bookmarks.Mode.AGAIN : Bookmarks.Mode.USUAL,
        varve.combine().accumulates() || varve.window().isPresent(),
        firstKept.orElse(Instant.MIN),
        varve.maxCommitBytes());
  }

  private int stepsPerBatch(Varve varve) {
    long byText = varve.maxCommitBytes() / 4 / EdgeReader.KEY_BYTES_PER_STEP;
    long fitting = Math.min(byText, varve.maxBatchUpdates() / (input.bothWays ? 2 : 1));
    return Math.clamp(fitting, 1, Math.min(batch, LARGEST_BATCH));
  }

  private void acknowledge(long rows, Console console) {
    if (acks && rows > acknowledged) {
      acknowledged = rows;
      console.println("ack " + rows);
    }
  }

  private static String advice(Tally done, Throwable failure, Inputs inputs) {
    String kept =
        done.rows() == 0
            ? "0 rows were stored"
            : Units.count(done.rows(), "row before it is", "rows before it are") + " stored";
    String how = inputs.hasStream() ? " if the whole stream is sent again" : "";
    return kept
        + (done.rows() > 0 ? "; --resume goes on from there" + how : "")
        + (EdgeReader.isBadRow(failure) ? "; --on-error skip skips bad rows" : "");
  }
}
