package dev.varve.formats.read.columns;

import java.util.Locale;

/** What a column can be. */
public enum Role {
  SOURCE,
  /** A table without one lists vertices. */
  TARGET,
  WEIGHT,
  TIME,
  KIND,
  /** Says whether the row adds or removes. */
  OP,
  /** The date, where the time is only a time of day. */
  DAY,
  /** When a change feed saw the row change, in milliseconds. */
  CHANGE_TIME,
  /** The commit of a Delta table in which the row changed. */
  VERSION,
  /** Gephi's Directed or Undirected. */
  DIRECTION;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
