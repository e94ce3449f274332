package dev.varve.query;

import dev.varve.query.state.Floats;

/** A column of floats: four bytes per vertex. */
public sealed interface FloatColumn extends Column permits Floats {
  /** Returns an entry. */
  float get(int vertex);

  /** Replaces an entry. */
  void set(int vertex, float value);
}
