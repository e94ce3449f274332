package dev.varve.formats.read.rows;

import static dev.varve.core.internal.Updates.TEXT_SOURCE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.Limits;
import dev.varve.core.internal.KeyText;
import dev.varve.core.internal.Updates;
import dev.varve.formats.Formulas;
import dev.varve.formats.Printable;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Utf8;
import java.util.List;
import java.util.function.Supplier;

/** Turns cells into the keys of the coming row. Text in canonical decimal form is an integer. */
public final class RowKeys {

  private final WholeKeys wholeKeys;
  private final Supplier<Updates> updates;
  private final long[] endpoints = new long[2];
  private int textFlags;
  private boolean quotesNumbers;
  private boolean hasSides;

  /** The text of keys goes to the {@code updates} that the row will. */
  RowKeys(WholeKeys wholeKeys, Supplier<Updates> updates) {

    this.wholeKeys = wholeKeys;
    this.updates = updates;
  }

  /** Says whether the coming sources and targets are two kinds of vertices. */
  void sided(boolean sided) {
    hasSides = sided;
  }

  public boolean areSided() {
    return hasSides;
  }

  public WholeKeys whole() {
    return wholeKeys;
  }

  /** Takes note of what the keys of a table's first rows look like. */
  public void expect(List<Fields> rows, int source, int target) {
    for (Fields row : rows) {
      for (int end : new int[] {source, target}) {
        // Where even integers are in quotes, those do not make a key a string.
        quotesNumbers |= row.mark(end) == Fields.QUOTED && row.natural(end) >= 0;
        if (row.count() > 1
            && row.mark(end) <= Fields.TYPED
            && !row.text(end).isEmpty()
            && !WholeKeys.isWhole(row.text(end))) {
          wholeKeys.expectText();
        }
      }
    }
  }

  public void set(int end, long key) {
    setInteger(end, key, hasSides);
  }

  /** Sets the key of a vertex by itself, which has no side but the one that it is written with. */
  public void readVertex(Fields cells, int field, boolean undoesFormulas) {
    read(EdgeSink.SOURCE, cells, field, undoesFormulas, false);
  }

  public void read(int end, Fields cells, int field, boolean undoesFormulas) {
    read(end, cells, field, undoesFormulas, hasSides);
  }

  private void read(int end, Fields cells, int field, boolean undoesFormulas, boolean sided) {
    byte mark = cells.mark(field);
    if (cells.isNull(field) || mark == Fields.NESTED) {
      throw refusal(
          end,
          mark == Fields.BARE
              ? "is \\N, which stands for null"
              : mark == Fields.NESTED ? "is not a string or an integer" : "is missing");
    }
    byte[] text = cells.bytes();
    int from = cells.from(field);
    int to = cells.to(field);
    if (from == to) {
      throw refusal(end, "is empty");
    }
    long whole =
        mark == Fields.FLOAT ? whole(end, cells.text(field)) : Numbers.canonical(text, from, to);
    if (whole == WholeKeys.NONE && KeyText.isInteger(text, from, to - from)) {
      setInteger(end, Long.parseLong(cells.text(field)), sided);
      return;
    } else if (whole == WholeKeys.NONE && mark <= Fields.QUOTED && !wholeKeys.areText()) {
      if (mark == Fields.QUOTED && !quotesNumbers) {
        wholeKeys.expectText();
      }
      whole = wholeKeys.read(text, from, to);
    }
    if (whole != WholeKeys.NONE) {
      setInteger(end, whole, sided);
    } else {
      requireText(end, text, from, to, mark);
      store(
          end,
          sided,
          text,
          undoesFormulas && Formulas.isNeutralised(text, from, to) ? from + 1 : from,
          to);
    }
  }

  private void setInteger(int end, long key, boolean sided) {
    if (sided) {
      byte[] digits = Long.toString(key).getBytes(UTF_8);
      store(end, true, digits, 0, digits.length);
    } else {
      endpoints[end] = key;
      textFlags &= ~(TEXT_SOURCE << end);
    }
  }

  /** Data frames with gaps store integer keys as floating point. */
  private static long whole(int end, String number) {
    double key = Numbers.decimal(number);
    if (key != Math.rint(key) || Math.abs(key) > Numbers.EXACT_IN_A_DOUBLE) {
      throw refusal(end, Printable.of(number) + " is not a string or an exact integer");
    }
    return (long) key;
  }

  private static void requireText(int end, byte[] text, int from, int to, byte mark) {
    boolean ascii = true;
    for (int at = from; at < to; at++) {
      if (text[at] == 0 && mark == Fields.BARE) {
        throw refusal(end, "has a NUL byte outside quotes; the file may be damaged");
      }
      ascii &= text[at] >= 0;
    }
    if (!ascii) {
      Utf8.require(text, from, to);
    }
  }

  private void store(int end, boolean sided, byte[] utf8, int from, int to) {
    int length = to - from + (sided ? 1 : 0);
    if (length > Limits.MAX_KEY_BYTES) {
      throw refusal(
          end,
          "has %s bytes, and the limit for a key is %s".formatted(length, Limits.MAX_KEY_BYTES));
    }
    endpoints[end] =
        sided
            ? updates.get().text(side(end), utf8, from, to - from)
            : updates.get().text(utf8, from, to - from);
    textFlags |= TEXT_SOURCE << end;
  }

  /** Returns what stands before the keys of one end in a graph with two kinds of vertices. */
  public static byte side(int end) {
    return (byte) (end == EdgeSink.SOURCE ? 'L' : 'R');
  }

  /** Moves the text of both keys from other updates to the present ones. */
  void moveFrom(Updates other) {
    for (int end = EdgeSink.SOURCE; end <= EdgeSink.TARGET; end++) {
      if ((textFlags & (TEXT_SOURCE << end)) != 0) {
        endpoints[end] =
            updates
                .get()
                .text(
                    other.textColumn(),
                    Updates.textOffset(endpoints[end]),
                    Updates.textLength(endpoints[end]));
      }
    }
  }

  /** Appends an update from one of the keys to one of them. A weight that is NaN is none. */
  void append(int operation, int from, int to, double weight) {
    int kind = operation | (textFlags >> from & TEXT_SOURCE) | (textFlags >> to & TEXT_SOURCE) << 1;
    if (Double.isNaN(weight)) {
      updates.get().append(kind, endpoints[from], endpoints[to]);
    } else {
      updates.get().append(kind, endpoints[from], endpoints[to], weight);
    }
  }

  private static Fault refusal(int end, String what) {
    return Fault.ofRow("the " + EdgeSink.name(end) + " " + what);
  }
}
