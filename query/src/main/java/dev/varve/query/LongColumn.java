package dev.varve.query;

import dev.varve.query.state.Longs;

/** A column of longs: eight bytes per vertex. */
public sealed interface LongColumn extends Column permits Longs {
  /** Returns an entry. */
  long get(int vertex);

  /** Replaces an entry. */
  void set(int vertex, long value);

  /** Atomically adds to an entry. */
  void addAtomically(int vertex, long amount);
}
