package dev.varve.kafka;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A record and its updates, or the refusal that came in their place. */
record Parsed(
    ConsumerRecord<?, ?> record,
    Positions.Place place,
    Batch batch,
    @Nullable BadInputException refusal) {

  /** Returns the time of its first update, or {@link Times#NONE}. */
  long time() {
    return batch.size() == 0 ? Times.NONE : Updates.of(batch).events().time(0);
  }
}
