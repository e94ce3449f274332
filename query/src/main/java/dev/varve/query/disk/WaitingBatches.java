package dev.varve.query.disk;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A worker's batches of lists, each of which waits for a load and is used again once that is
 * consumed.
 */
final class WaitingBatches<T> {
  /** Short lists would otherwise take more memory to describe than to hold. */
  private static final int PER_LOAD = 8;

  private final ReadAhead ahead;
  private final Supplier<T> maker;
  private final Int2ObjectMap<T> made = new Int2ObjectOpenHashMap<>();

  WaitingBatches(ReadAhead ahead, Supplier<T> maker) {
    this.ahead = ahead;
    this.maker = maker;
  }

  /** Tells whether the load that is being filled takes no more batches. */
  boolean isFull() {
    return ahead.load().waiting() == PER_LOAD;
  }

  /** Returns a batch that goes to the consumer when that load has arrived. */
  T next(Consumer<T> consumer) {
    T batch =
        made.computeIfAbsent(ahead.number() * PER_LOAD + ahead.load().waiting(), _ -> maker.get());
    ahead.load().then(() -> consumer.accept(batch));
    return batch;
  }
}
