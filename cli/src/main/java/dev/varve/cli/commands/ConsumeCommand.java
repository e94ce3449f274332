package dev.varve.cli.commands;

import dev.varve.Varve;
import dev.varve.cli.ingest.IdleClock;
import dev.varve.cli.options.StoreOptions;
import dev.varve.cli.options.Stores;
import dev.varve.cli.options.TopicOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.process.ExitStatus;
import dev.varve.cli.process.StopSignals;
import dev.varve.kafka.KafkaIngest;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Apply a Kafka topic to a store, each record exactly once.")
public final class ConsumeCommand extends StoreCommand {
  @Mixin TopicOptions topic = new TopicOptions();

  @Option(names = "--until-end", description = "Stop after the records that are there now.")
  boolean untilEnd;

  @Mixin StoreOptions settings = new StoreOptions();

  @Override
  public int run(Console console) throws IOException {
    Stores.checkTimes(store, settings, topic.input.time);
    try (KafkaIngest ingest = new KafkaIngest(topic.options(console).untilEnd(untilEnd));
        var _ = new StopSignals(ingest::stop);
        Varve open = Varve.open(store, settings.options(console));
        var _ = new IdleClock(open, topic.input.time.options(), console::tell)) {
      long lateBefore = open.status().lateEvents();
      console.tell(TopicOptions.describe(ingest.run(open)) + "; version " + open.version());
      Stores.tellOfLate(open.status().lateEvents() - lateBefore, console);
    }
    return ExitStatus.DONE;
  }
}
