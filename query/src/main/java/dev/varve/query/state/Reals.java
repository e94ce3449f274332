package dev.varve.query.state;

/** A column of floats or of doubles, for code that serves both. */
public interface Reals {
  double number(int vertex);

  /** Replaces an entry, and rounds if it has to. */
  void put(int vertex, double value);
}
