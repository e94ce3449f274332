package dev.varve.query.disk;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A worker's ring of loads: it fills one, and computes on the oldest while the others are read. */
public final class ReadAhead {
  private final Load[] loads;
  private final @Nullable Runnable[] consumers;
  private int filling;

  ReadAhead(DirectReader reader, int worker) {
    loads = new Load[reader.depth.loads()];
    Arrays.setAll(loads, number -> new Load(reader, worker, number));
    consumers = new Runnable[loads.length];
  }

  /** Returns the load that is being filled. */
  public Load load() {
    return loads[filling];
  }

  /** Returns its number. Whatever waited for the last load of that number has been consumed. */
  int number() {
    return filling;
  }

  /** Starts to read that load, and moves on. The consumer runs in a later call, in its turn. */
  public void submit(Runnable consumer) {
    Load full = load();
    full.submit();
    consumers[filling] = consumer;
    filling = (filling + 1) % loads.length;
    consume(filling);
    load().follow(full);
  }

  /** Consumes all that was submitted. */
  public void drain() {
    for (int i = 0; i < loads.length; i++) {
      consume((filling + i) % loads.length);
    }
  }

  private void consume(int number) {
    loads[number].await();
    Runnable consumer = consumers[number];
    consumers[number] = null;
    if (consumer != null) {
      consumer.run();
    }
  }
}
