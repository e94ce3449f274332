package dev.varve.query;

import dev.varve.query.state.Ints;

/** A column of ints: four bytes per vertex. */
public sealed interface IntColumn extends Column permits Ints {
  /** Returns an entry. */
  int get(int vertex);

  /** Replaces an entry. */
  void set(int vertex, int value);

  /** Atomically replaces an entry if it is {@code expected}, and tells whether it was. */
  boolean compareAndSet(int vertex, int expected, int value);
}
