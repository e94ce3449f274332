package dev.varve.query.engine;

import dev.varve.core.Key;
import dev.varve.keys.KeyView;
import dev.varve.query.parallel.Team;
import dev.varve.query.result.Numbering;
import dev.varve.query.state.Columns;
import dev.varve.query.state.Ints;
import dev.varve.query.state.Longs;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Sorts the vertices by key: a merge sort in columns, in which each id travels with its integer or
 * the first eight bytes of its string, so that few comparisons look at the keys.
 */
final class KeySort {
  private record Table(Ints ids, Longs prefixes) {}

  private final KeyView keys;
  private final Team team;
  private Table from;
  private Table to;

  private KeySort(KeyView keys, Team team, Columns columns, int length) {
    this.keys = keys;
    this.team = team;
    from = new Table(columns.ints(length), columns.longs(length));
    to = new Table(columns.ints(length), columns.longs(length));
  }

  static Ints sort(Numbering numbering, Team team, Columns columns) {
    KeySort sort = new KeySort(numbering.keys(), team, columns, numbering.bound());
    int count = numbering.keys().vertexCount();
    int integers = sort.load();
    for (long width = 1; width < count; width *= 2) {
      sort.mergeAll(0, integers, width);
      sort.mergeAll(integers, count, width);
      Table merged = sort.to;
      sort.to = sort.from;
      sort.from = merged;
    }
    Ints sorted = sort.from.ids;
    for (int i = 0; i < count; i++) {
      sorted.set(i, numbering.ranking().rank(sorted.get(i)));
    }
    columns.free(sort.from.prefixes);
    columns.free(sort.to.prefixes);
    columns.free(sort.to.ids);
    return sorted;
  }

  /** Puts integers first and strings last, and returns how many integers there are. */
  private int load() {
    int integers = 0;
    int strings = keys.vertexCount();
    for (int id = keys.next(0); id >= 0; id = keys.next(id + 1)) {
      int at = keys.isInteger(id) ? integers++ : --strings;
      from.ids.set(at, id);
      from.prefixes.set(at, keys.isInteger(id) ? keys.integer(id) : prefix(keys.key(id)));
    }
    return integers;
  }

  private static long prefix(Key text) {
    byte[] bytes = Arrays.copyOf(text.toString().getBytes(StandardCharsets.UTF_8), Long.BYTES);
    return ByteBuffer.wrap(bytes).getLong() ^ Long.MIN_VALUE;
  }

  private void mergeAll(int start, int end, long width) {
    long step = Math.max(2 * width, 1 << 14);
    team.forEach(
        (int) Math.ceilDiv(end - start, step),
        team.shares(end - start),
        (_, task) -> {
          long last = Math.min(end, start + (task + 1) * step);
          for (long low = start + task * step; low < last; low += 2 * width) {
            merge(
                (int) low, (int) Math.min(end, low + width), (int) Math.min(end, low + 2 * width));
          }
        });
  }

  private void merge(int low, int middle, int high) {
    for (int left = low, right = middle, at = low; at < high; at++) {
      int taken = right == high || (left < middle && precedes(left, right)) ? left++ : right++;
      to.ids.set(at, from.ids.get(taken));
      to.prefixes.set(at, from.prefixes.get(taken));
    }
  }

  private boolean precedes(int left, int right) {
    int order = Long.compare(from.prefixes.get(left), from.prefixes.get(right));
    return (order != 0 ? order : keys.compare(from.ids.get(left), from.ids.get(right))) < 0;
  }
}
