package dev.varve.formats.read.rows;

import dev.varve.core.Combine;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.columns.ColumnRoles;
import dev.varve.formats.read.columns.Role;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Words;

/** Hashes of updates. Bookmarks keep some of them in a store, so they never change. */
public final class Hashes {
  public static final long ODD = 0x9e3779b97f4a7c15L;

  private Hashes() {}

  /** Returns a hash of an update's two ends, all of whose bits are even. */
  public static long edge(Updates updates, int update) {
    long hash = mix(mix(ODD, endpoint(updates, 2 * update)), endpoint(updates, 2 * update + 1));
    hash = (hash ^ hash >>> 32) * ODD;
    return hash ^ hash >>> 32;
  }

  public static long endpoint(Updates updates, int index) {
    long endpoint = updates.endpoints()[index];
    if (!updates.isText(index)) {
      return endpoint;
    }
    int at = Updates.textOffset(endpoint);
    return text(updates.textColumn(), at, at + Updates.textLength(endpoint));
  }

  public static long text(byte[] text, int from, int end) {
    int at = from;
    long hash = (long) end - from;
    for (; at + Long.BYTES <= end; at += Long.BYTES) {
      hash = mix(hash, Words.at(text, at));
    }
    return mix(hash, Words.first(text, at, end - at));
  }

  /** Returns a hash of those cells of a row that are not stored, or 0 if there are none. */
  public static long unstored(Fields cells, ColumnRoles columns, Combine rule) {
    int dropped = rule == Combine.COUNT ? columns.of(Role.WEIGHT) : ColumnRoles.NONE;
    long hash = 0;
    for (int field = 0; field < cells.count(); field++) {
      if ((!columns.uses(field) || field == dropped) && cells.mark(field) != Fields.ABSENT) {
        hash = mix(hash, text(cells.bytes(), cells.from(field), cells.to(field)));
      }
    }
    return hash;
  }

  public static long mix(long hash, long value) {
    return (Long.rotateLeft(hash, 29) + value) * ODD;
  }
}
