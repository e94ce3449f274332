package dev.varve.query.engine;

import static it.unimi.dsi.fastutil.Arrays.quickSort;

import dev.varve.core.Key;
import dev.varve.keys.KeyView;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.result.Numbering;
import dev.varve.query.state.Columns;
import dev.varve.query.state.Ints;
import dev.varve.query.state.Longs;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Sorts the vertices by key, in columns. Each id travels with its integer or the first eight bytes
 * of its string, so that few comparisons look at the keys.
 */
record KeySort(KeyView keys, Team team, Ints ids, Longs prefixes) {
  static Ints sort(Numbering numbering, Team team, Columns columns) {
    KeySort sort =
        new KeySort(
            numbering.keys(),
            team,
            columns.ints(numbering.bound()),
            columns.longs(numbering.bound()));
    int count = numbering.keys().vertexCount();
    int integers = sort.load();
    quickSort(0, integers, sort::compare, sort::swap);
    quickSort(integers, count, sort::compare, sort::swap);
    for (int i = 0; i < count; i++) {
      sort.ids.set(i, numbering.ranking().rank(sort.ids.get(i)));
    }
    columns.free(sort.prefixes);
    return sort.ids;
  }

  /** Puts integers first and strings last, and returns how many integers there are. */
  private int load() {
    int integers = 0;
    int strings = keys.vertexCount();
    for (int id = keys.next(0); id >= 0; id = keys.next(id + 1)) {
      int at = keys.isInteger(id) ? integers++ : --strings;
      ids.set(at, id);
      prefixes.set(at, keys.isInteger(id) ? keys.integer(id) : prefix(keys.key(id)));
    }
    return integers;
  }

  private static long prefix(Key text) {
    byte[] bytes = Arrays.copyOf(text.toString().getBytes(StandardCharsets.UTF_8), Long.BYTES);
    return ByteBuffer.wrap(bytes).getLong() ^ Long.MIN_VALUE;
  }

  private int compare(int first, int second) {
    int order = Long.compare(prefixes.get(first), prefixes.get(second));
    return order != 0 ? order : keys.compare(ids.get(first), ids.get(second));
  }

  private void swap(int first, int second) {
    int id = ids.get(first);
    long prefix = prefixes.get(first);
    ids.set(first, ids.get(second));
    prefixes.set(first, prefixes.get(second));
    ids.set(second, id);
    prefixes.set(second, prefix);
    if (first % Ranges.BLOCK == 0) {
      team.check();
    }
  }
}
