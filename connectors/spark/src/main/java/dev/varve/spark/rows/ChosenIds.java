package dev.varve.spark.rows;

import dev.varve.keys.KeyView;
import dev.varve.spark.KeyFilter;
import dev.varve.spark.Slice;
import java.util.Arrays;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;

/** The ids of a slice's vertices that pass the filter, in rising order. */
final class ChosenIds {
  private final KeyView keys;
  private final KeyFilter filter;
  private final PrimitiveIterator.OfInt ids;

  ChosenIds(KeyView keys, KeyFilter filter, Slice slice) {
    this.keys = keys;
    this.filter = filter;
    int first = slice.firstId();
    int end = slice.endId();
    var listed =
        filter
            .candidates(keys)
            .map(all -> Arrays.stream(all).filter(id -> first <= id && id < end).toArray());
    ids =
        listed
            .map(Arrays::stream)
            .orElseGet(
                () ->
                    IntStream.iterate(
                        keys.next(first), id -> 0 <= id && id < end, id -> keys.next(id + 1)))
            .iterator();
  }

  /** Returns the next id, or -1. */
  int next() {
    while (ids.hasNext()) {
      int id = ids.nextInt();
      if (filter.accepts(keys, id)) {
        return id;
      }
    }
    return -1;
  }
}
