import org.jspecify.annotations.NullMarked;

/** Exactly-once ingest from Kafka. */
@NullMarked
@SuppressWarnings("requires-automatic")
module dev.varve.kafka {
  requires dev.varve.formats;
  requires dev.varve.store;
  requires kafka.clients;

  exports dev.varve.kafka to
      dev.varve.cli;
}
