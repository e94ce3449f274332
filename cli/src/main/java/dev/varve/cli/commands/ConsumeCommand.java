package dev.varve.cli.commands;

import dev.varve.Varve;
import dev.varve.cli.analysis.Analysis;
import dev.varve.cli.analysis.Rounds;
import dev.varve.cli.ingest.IdleClock;
import dev.varve.cli.options.RoundOptions;
import dev.varve.cli.options.StoreOptions;
import dev.varve.cli.options.Stores;
import dev.varve.cli.options.TopicOptions;
import dev.varve.cli.output.AdvisedException;
import dev.varve.cli.output.Console;
import dev.varve.cli.process.StopSignals;
import dev.varve.kafka.KafkaIngest;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Apply a Kafka topic to a store, each record exactly once.")
public final class ConsumeCommand extends StoreCommand {
  @Mixin TopicOptions topic = new TopicOptions();

  @Option(names = "--until-end", description = "Stop after the records that are there now.")
  boolean untilEnd;

  @Mixin RoundOptions schedule = new RoundOptions();
  @Mixin StoreOptions settings = new StoreOptions();

  @Override
  public void run(Console console) throws IOException {
    Stores.checkTimes(store, settings, topic.input.time);
    topic.input.time.checkNow();
    Analysis analysis = schedule.analysis(store, settings, topic.input.time, console);
    RoundOptions.checkNewStore(analysis, store, settings.hasWeights(), settings);
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    try (KafkaIngest ingest =
            new KafkaIngest(
                topic.options(schedule.results.output.verbatim, console).untilEnd(untilEnd));
        var _ = new StopSignals(_ -> ingest.stop());
        Varve open = Varve.open(store, topic.input.remembered(settings.options(console)));
        var _ = new IdleClock(open, topic.input.time.options(), console::tell);
        Rounds rounds = schedule.rounds(open, analysis, 1, console)) {
      rounds.start(
          cause -> {
            failure.set(cause);
            ingest.stop();
          });
      long lateBefore = open.status().lateEvents();
      console.tell(TopicOptions.describe(ingest.run(open)) + "; version " + open.version());
      Stores.tellOfLate(open.status().lateEvents() - lateBefore, console);
      Throwable failed = failure.get();
      if (failed != null) {
        throw new AdvisedException(failed, "the records so far are stored");
      }
      rounds.finish(() -> {});
    }
  }
}
