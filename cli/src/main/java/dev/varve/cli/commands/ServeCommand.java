package dev.varve.cli.commands;

import static java.util.Objects.requireNonNullElse;

import dev.varve.Varve;
import dev.varve.cli.analysis.Analysis;
import dev.varve.cli.analysis.CyclePrinter;
import dev.varve.cli.analysis.Rounds;
import dev.varve.cli.analysis.SnapshotRounds;
import dev.varve.cli.analysis.WatchRounds;
import dev.varve.cli.ingest.IdleClock;
import dev.varve.cli.options.ListenOptions;
import dev.varve.cli.options.RoundOptions;
import dev.varve.cli.options.StoreOptions;
import dev.varve.cli.options.Stores;
import dev.varve.cli.options.TopicOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.process.StopSignals;
import dev.varve.kafka.KafkaIngest;
import dev.varve.server.CycleSpec;
import dev.varve.server.Service;
import dev.varve.server.ServiceOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Take updates, answer reads and run analytics over HTTP.")
public final class ServeCommand extends StoreCommand {
  private static final Duration USUAL_PERIOD = Duration.ofSeconds(10);

  @Mixin ListenOptions listen = new ListenOptions();
  @Mixin RoundOptions schedule = new RoundOptions();
  @Mixin TopicOptions topic = new TopicOptions();
  @Mixin StoreOptions settings = new StoreOptions();

  @Override
  public void run(Console console) throws IOException {
    ServiceOptions options =
        listen
            .options()
            .times(topic.input.time.options())
            .every(schedule.period())
            .watchFile(store.resolve("watches.json"))
            .onNotice(console::tell);
    Analysis analysis = schedule.analysis(store, settings, topic.input.time, console);
    RoundOptions.checkNewStore(analysis, store, settings.hasWeights(), settings);
    if (!topic.given()) {
      schedule.results.output.checkVerbatim();
    }
    Stores.checkTimes(store, settings, topic.input.time);
    Semaphore stopped = new Semaphore(0);
    try (KafkaIngest ingest =
            topic.given()
                ? new KafkaIngest(
                    topic
                        .options(schedule.results.output.verbatim, console)
                        .meterRegistry(options.meterRegistry()))
                : null;
        var _ = new StopSignals(ingest == null ? _ -> stopped.release() : _ -> ingest.stop());
        Varve open =
            Varve.open(
                store,
                topic
                    .input
                    .remembered(settings.options(console))
                    .meterRegistry(options.meterRegistry()));
        var _ = new IdleClock(open, topic.input.time.options(), console::tell);
        Rounds rounds = analysis == null ? null : rounds(open, analysis, options, console);
        var _ = printCycles(open, options, console)) {
      try (Service service = Service.start(open, options)) {
        console.tell("listening on " + service.url());
        if (ingest == null) {
          stopped.acquireUninterruptibly();
        } else {
          // A stream that fails ends the service too, which would otherwise go quietly stale.
          console.tell(TopicOptions.describe(ingest.run(open)));
        }
      }
      if (rounds != null && schedule.asksToPrint()) {
        rounds.finish(() -> {});
      }
    }
  }

  /** The service has the rounds on snapshots itself. A failure to print leaves it running. */
  private Rounds rounds(Varve open, Analysis analysis, ServiceOptions options, Console console) {
    Rounds rounds = schedule.rounds(open, analysis, 1, console);
    if (rounds instanceof WatchRounds watched) {
      options.follow(analysis.name(), watched.watch());
      if (schedule.asksToPrint()) {
        rounds.start(failure -> console.tell("no more results are printed: " + failure));
      }
    } else if (rounds instanceof SnapshotRounds scheduled) {
      analysis.scheduleIn(options.every(requireNonNullElse(schedule.period(), USUAL_PERIOD)));
      if (schedule.asksToPrint()) {
        options.onRound(scheduled::print);
      }
    }
    return rounds;
  }

  private @Nullable CyclePrinter printCycles(Varve open, ServiceOptions options, Console console) {
    CycleSpec cycles = schedule.cycleWatch();
    if (cycles == null) {
      return null;
    }
    CyclePrinter printer = new CyclePrinter(open, schedule.results.output, console);
    options.follow(cycles, printer);
    return printer;
  }
}
