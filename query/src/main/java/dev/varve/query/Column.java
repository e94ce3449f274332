package dev.varve.query;

/**
 * A number for each vertex, at first zero, in memory or on disk as the engine sees fit. An index
 * out of bounds throws, and so does any use after the run.
 */
public sealed interface Column permits IntColumn, LongColumn, FloatColumn, DoubleColumn {
  /** Returns an entry as a double. */
  double number(int vertex);
}
