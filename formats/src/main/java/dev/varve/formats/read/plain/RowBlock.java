package dev.varve.formats.read.plain;

import static dev.varve.formats.read.columns.ColumnRoles.NONE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.Combine;
import dev.varve.core.Limits;
import dev.varve.core.internal.KeyText;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.Hashes;
import dev.varve.formats.read.rows.RowKeys;
import dev.varve.formats.read.rows.WholeKeys;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Words;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The plain rows of one slice of the input, as columns. One thread fills it. Each row knows where
 * it starts and where the next one does, so the rows that are not plain show as gaps.
 */
public final class RowBlock {
  private static final int RECENT_BITS = 6;

  final Updates updates = new Updates();
  int[] starts = {};
  int[] ends = {};
  long[] unstored = {};

  /** Whether each row starts where the one before ends. */
  boolean gapless;

  private final long[] endpoints = new long[2];

  /** Short kinds by their bytes and their length. */
  private final long[] recentWords = new long[1 << RECENT_BITS];

  private final @Nullable String[] recentKinds = new String[1 << RECENT_BITS];

  private PlainRule rule;
  private int textFlags;

  RowBlock(PlainRule rule) {
    this.rule = rule;
  }

  void clear(PlainRule next) {
    rule = next;
    gapless = true;

    updates.clear();
  }

  /** Takes a row of cells if it is plain. Its text is known to be UTF-8, without a NUL. */
  public void offer(Fields cells, int start, int end) {
    byte[] text = cells.bytes();
    if (!key(EdgeSink.SOURCE, cells, rule.source)
        || !key(EdgeSink.TARGET, cells, rule.target)
        || (rule.op != NONE && !cells.is(rule.op, '+'))) {
      return;
    }
    double weight =
        rule.weight == NONE
            ? 1
            : isScalar(cells, rule.weight)
                ? rule.weights.plain(text, cells.from(rule.weight), cells.to(rule.weight))
                : Double.NaN;
    long time =
        isScalar(cells, rule.time)
            ? rule.times.plain(text, cells.from(rule.time), cells.to(rule.time))
            : Times.NONE;
    String name =
        cells.isNull(rule.kind)
            ? ""
            : text[cells.from(rule.kind)] == '\''
                ? null
                : kind(text, cells.from(rule.kind), cells.to(rule.kind));
    add(
        weight,
        time,
        name,
        rule.hashesUnstored ? Hashes.unstored(cells, rule.columns, rule.combine) : 0,
        start,
        end);
  }

  /** Sets a key that is an integer. */
  public boolean key(int end, long key) {
    if (rule.sided) {
      byte[] digits = Long.toString(key).getBytes(UTF_8);
      return text(end, digits, 0, digits.length);
    }
    endpoints[end] = key;
    textFlags &= ~(Updates.TEXT_SOURCE << end);
    return true;
  }

  /** Sets a key that is UTF-8 and means what it says, and tells whether it is plain. */
  public boolean key(int end, byte[] text, int from, int to) {
    if (from == to) {
      return false;
    } else if (text[from] > '9') {
      return text(end, text, from, to);
    }
    long integer = Numbers.canonical(text, from, to);
    return integer != WholeKeys.NONE
        ? key(end, integer)
        : KeyText.isInteger(text, from, to - from)
            ? key(end, Long.parseLong(new String(text, from, to - from, UTF_8)))
            : text(end, text, from, to);
  }

  /** Returns a kind that has come before, or null. */
  public @Nullable String kind(byte[] text, int from, int to) {
    if (to - from >= Long.BYTES) {
      return rule.kinds.known(text, from, to);
    }
    long word = Words.first(text, from, to - from) << Byte.SIZE | (to - from);
    int place = (int) ((word * Hashes.ODD) >>> (Long.SIZE - RECENT_BITS));
    if (recentWords[place] != word || recentKinds[place] == null) {
      recentWords[place] = word;
      recentKinds[place] = rule.kinds.known(text, from, to);
    }
    return recentKinds[place];
  }

  /** Adds a row with the keys that were set, unless one of its values is not plain. */
  public void add(double weight, long time, @Nullable String name, long hash, int start, int end) {
    if (!Double.isFinite(weight)
        || (rule.onlyOnes && weight != 1)
        || (rule.time != NONE && time < Times.FIRST)
        || name == null) {
      return;
    }
    int row = updates.size();
    if (row == starts.length) {
      starts = IntArrays.grow(starts, row + 1);
      ends = Arrays.copyOf(ends, starts.length);
      unstored = Arrays.copyOf(unstored, starts.length);
    }
    gapless &= row == 0 || ends[row - 1] == start;
    starts[row] = start;
    ends[row] = end;
    unstored[row] = hash;
    if (rule.time != NONE) {
      updates.at(time);
    }
    if (rule.kind != NONE) {
      updates.kind(name);
    }
    if (rule.weight == NONE || rule.combine == Combine.COUNT) {
      updates.append(Updates.ADD_EDGE | textFlags, endpoints[0], endpoints[1]);
    } else {
      updates.append(Updates.ADD_EDGE | textFlags, endpoints[0], endpoints[1], weight);
    }
  }

  private boolean key(int end, Fields cells, int field) {
    byte mark = cells.mark(field);
    if (mark > Fields.TYPED || cells.from(field) == cells.to(field)) {
      return false;
    }
    byte[] text = cells.bytes();
    int from = cells.from(field);
    int to = cells.to(field);
    if (mark == Fields.TYPED || (rule.takesText && text[from] != '\'' && text[from] != '\\')) {
      return key(end, text, from, to);
    }
    long whole = Numbers.canonical(text, from, to);
    whole =
        whole == WholeKeys.NONE && rule.takesWholeNumbers ? WholeKeys.value(text, from, to) : whole;
    return whole != WholeKeys.NONE
        ? key(end, whole)
        : KeyText.isInteger(text, from, to - from) && key(end, text, from, to);
  }

  private boolean text(int end, byte[] text, int from, int to) {
    if (to - from >= Limits.MAX_KEY_BYTES) {
      return false;
    }
    endpoints[end] =
        rule.sided
            ? updates.text(RowKeys.side(end), text, from, to - from)
            : updates.text(text, from, to - from);
    textFlags |= Updates.TEXT_SOURCE << end;
    return true;
  }

  private static boolean isScalar(Fields cells, int field) {
    return cells.mark(field) <= Fields.FLOAT;
  }
}
