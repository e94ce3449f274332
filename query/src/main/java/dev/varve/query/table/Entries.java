package dev.varve.query.table;

import dev.varve.core.Key;
import dev.varve.keys.KeyView;
import dev.varve.query.Result;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** What a {@link Result} reads. A place is whatever it numbers its vertices by. */
@SuppressWarnings("exports")
public interface Entries {
  Result.Kind kind();

  KeyView keys();

  int size();

  /** Returns the place of a vertex, or -1. */
  int place(Key vertex);

  int id(int place);

  /** Tells whether a vertex is among those that are visited. */
  boolean lists(int place);

  double value(int place);

  int labelId(int place);

  /** Visits the places that are listed; in any order, unless {@code inOrder}. */
  void forEach(boolean inOrder, IntConsumer action);

  /** Returns some of them, in order. */
  IntStream places(int from, int count);

  /** Comes after each read. */
  default void unmap() {}

  default Result.Entry entry(int place) {
    return new Result.Entry(
        keys().key(id(place)),
        value(place),
        kind() == Result.Kind.KEY ? keys().key(labelId(place)) : null);
  }
}
