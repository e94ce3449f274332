package dev.varve.query.disk;

import java.util.Arrays;

/** A worker's ring of loads: it fills one, and computes on the oldest while the others are read. */
public final class ReadAhead {
  private final Load[] loads;
  private int filling;

  ReadAhead(DirectReader reader, int worker) {
    loads = new Load[reader.depth.loads()];
    Arrays.setAll(loads, number -> new Load(reader, worker, number));
  }

  /** Returns the load that is being filled. */
  public Load load() {
    return loads[filling];
  }

  /** Returns its number. Whatever waited for the last load of that number has been consumed. */
  int number() {
    return filling;
  }

  /** Starts to read that load, and moves on. It is consumed in a later call, in its turn. */
  public void submit() {
    load().submit();
    filling = (filling + 1) % loads.length;
    load().consume();
  }

  /** Submits the load that is being filled, and consumes all. */
  public void drain() {
    for (int i = 0; i < loads.length; i++) {
      submit();
    }
  }
}
