package dev.varve.cli.commands;

import dev.varve.Varve;
import dev.varve.cli.ingest.IdleClock;
import dev.varve.cli.options.AlgorithmOptions;
import dev.varve.cli.options.ListenOptions;
import dev.varve.cli.options.StoreOptions;
import dev.varve.cli.options.Stores;
import dev.varve.cli.options.TopicOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Units;
import dev.varve.cli.process.ExitStatus;
import dev.varve.cli.process.StopSignals;
import dev.varve.kafka.KafkaIngest;
import dev.varve.query.catalog.Catalog;
import dev.varve.server.Service;
import dev.varve.server.ServiceOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Take updates, answer reads and run analytics over HTTP.")
public final class ServeCommand extends StoreCommand {
  private static final Duration USUAL_PERIOD = Duration.ofSeconds(10);

  @Mixin ListenOptions listen = new ListenOptions();

  @Option(
      names = "--every",
      paramLabel = "DURATION",
      converter = Units.Period.class,
      description = "Take a snapshot this often, if anything has changed.")
  @Nullable Duration every;

  @Option(
      names = "--run",
      paramLabel = "ALGORITHM",
      completionCandidates = RunCommand.Names.class,
      description = "Run this on each of those snapshots (default period: 10s).")
  @Nullable String run;

  @Mixin AlgorithmOptions algorithm = new AlgorithmOptions();
  @Mixin TopicOptions topic = new TopicOptions();
  @Mixin StoreOptions settings = new StoreOptions();

  @Override
  public int run(Console console) throws IOException {
    ServiceOptions options =
        listen.options().times(topic.input.time.options()).every(every).onNotice(console::tell);
    if (run != null) {
      Catalog entry = Catalog.named(run);
      options
          .every(every == null ? USUAL_PERIOD : every)
          .run(entry.toString(), algorithm.create(entry, console), algorithm.runOptions());
    }
    Stores.checkTimes(store, settings, topic.input.time);
    Semaphore stopped = new Semaphore(0);
    try (KafkaIngest ingest =
            topic.given()
                ? new KafkaIngest(topic.options(console).meterRegistry(options.meterRegistry()))
                : null;
        var _ = new StopSignals(ingest == null ? stopped::release : ingest::stop);
        Varve open =
            Varve.open(store, settings.options(console).meterRegistry(options.meterRegistry()));
        var _ = new IdleClock(open, topic.input.time.options(), console::tell);
        Service service = Service.start(open, options)) {
      console.tell("listening on " + service.url());
      if (ingest == null) {
        stopped.acquireUninterruptibly();
      } else {
        // A stream that fails ends the service too, which would otherwise go quietly stale.
        console.tell(TopicOptions.describe(ingest.run(open)));
      }
    }
    return ExitStatus.DONE;
  }
}
