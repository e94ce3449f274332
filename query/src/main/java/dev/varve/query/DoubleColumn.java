package dev.varve.query;

import dev.varve.query.state.Doubles;

/** A column of doubles: eight bytes per vertex. */
public sealed interface DoubleColumn extends Column permits Doubles {
  /** Returns an entry. */
  double get(int vertex);

  /** Replaces an entry. */
  void set(int vertex, double value);

  /** Adds to an entry, not atomically. */
  void add(int vertex, double amount);
}
