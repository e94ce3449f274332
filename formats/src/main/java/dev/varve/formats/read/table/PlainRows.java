package dev.varve.formats.read.table;

import static dev.varve.core.internal.Updates.ADD_EDGE;
import static dev.varve.core.internal.Updates.TEXT_SOURCE;
import static dev.varve.core.internal.Updates.TEXT_TARGET;

import dev.varve.core.Combine;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.Hashes;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Words;

/**
 * The fast path: rows of two unquoted keys and perhaps a weight and a time, with one separator
 * between them. It stops before any other line, and before the last bytes of the buffer, so it
 * never has to refuse anything and {@link TableSource} alone defines what a row means.
 */
final class PlainRows {
  private static final int LONGEST_KEY = 248;

  /** No row that is taken here is looked at further than this from its start. */
  private static final int REACH = 4 * (LONGEST_KEY + 2 * Long.BYTES);

  /** The sink looks at how much text the batch holds after at most this many rows. */
  private static final int ROWS_AT_ONCE = 256;

  private static final int NO = -1;

  private final int separator;
  private final int otherSeparator;
  private final boolean weighted;
  private final boolean counts;
  private final long headerStart;
  private final long headerMask;
  private final boolean textAmongFirst;
  private boolean takesText;
  private final boolean timed;
  private long microsPerUnit;
  private long latestUnits;
  private long integer;

  PlainRows(TableLayout layout, byte[] header, ReadOptions options) {
    counts = options.combine() == Combine.COUNT;
    textAmongFirst = layout.sample().hasText();
    separator = layout.delimiter();
    otherSeparator = separator == Fields.BLANKS ? '\t' : separator;
    weighted = layout.columns().weight() != Columns.NONE;
    timed = !layout.time().isAbsent();
    int compared = Math.min(header.length, Long.BYTES - 1);
    headerMask = (1L << (8 * compared)) - 1;
    headerStart = compared == 0 ? NO : Words.first(header, 0, compared);
  }

  static boolean suits(TableLayout layout, ReadOptions options) {
    Columns columns = layout.columns();

    boolean weighted = columns.weight() != Columns.NONE;
    return columns.source() == 0
        && columns.target() == 1
        && (!weighted || (columns.weight() == 2 && !layout.weights().hasDecimalComma()))
        && layout.width() == (weighted ? 3 : 2) + (layout.time().isAbsent() ? 0 : 1)
        && (layout.time().isAbsent() ? !options.keepsTime() : columns.time() == layout.width() - 1)
        && columns.kind() == Columns.NONE
        && layout.marks().equals(TableLayout.Marks.NONE)
        && !layout.preamble().bipartite()
        && " \t,;|".indexOf(layout.delimiter()) >= 0
        && (options.comments() == null || options.comments().chars().allMatch(c -> c < '0'));
  }

  /** Takes the plain rows that come next, and returns how many there were. */
  int read(Lines lines, EdgeSink sink) {
    takesText = textAmongFirst && sink.takesText();
    if (timed) {
      microsPerUnit = sink.times().reader().microsPerUnit();
      if (microsPerUnit == 0) {
        return 0;
      }
      latestUnits = Math.floorDiv(sink.latestInBulk(), microsPerUnit);
    }
    int total = 0;
    int count;
    do {
      count = read(lines, sink, Math.min(sink.room(), ROWS_AT_ONCE));
      sink.appended(count);
      total += count;
    } while (count == ROWS_AT_ONCE);
    return total;
  }

  private int read(Lines lines, EdgeSink sink, int most) {
    Updates updates = sink.updates();
    byte[] text = lines.buffer();
    int last = lines.limit() - REACH;
    int at = lines.position();
    int count = 0;
    while (count < most && at < last) {
      int next = row(text, at, updates, sink);
      if (next == NO) {
        break;
      }
      at = next;
      count++;
    }
    lines.skip(count, at);
    return count;
  }

  /** Appends the row at {@code start} and returns where the next one starts, or {@link #NO}. */
  private int row(byte[] text, int start, Updates updates, EdgeSink sink) {
    int kind = ADD_EDGE;
    int sourceEnd = integerEnd(text, start);
    long source = integer;
    if (sourceEnd == NO || !separates(text[sourceEnd])) {
      sourceEnd = textEnd(text, start);
      kind |= TEXT_SOURCE;
      if (sourceEnd == NO
          || !separates(text[sourceEnd])
          || (Words.at(text, start) & headerMask) == headerStart) {
        return NO;
      }
    }
    int targetStart = sourceEnd + 1;
    int targetEnd = integerEnd(text, targetStart);
    long target = integer;
    if (targetEnd == NO
        || (text[targetEnd] > ' ' && text[targetEnd] != separator)
        || text[targetEnd] < 0) {
      targetEnd = textEnd(text, targetStart);
      kind |= TEXT_TARGET;
      if (targetEnd == NO) {
        return NO;
      }
    }
    int end = targetEnd;
    double weight = 0;
    if (weighted) {
      end = fieldEnd(text, targetEnd + 1);
      weight = Numbers.decimal(text, targetEnd + 1, end);
      if (!separates(text[targetEnd]) || !Double.isFinite(weight)) {
        return NO;
      }
    }
    if (timed) {
      end = separates(text[end]) ? integerEnd(text, end + 1) : NO;
      if (end == NO || integer > latestUnits) {
        return NO;
      }
    }
    int next =
        text[end] == '\n' ? end + 1 : text[end] == '\r' && text[end + 1] == '\n' ? end + 2 : NO;
    if (next == NO) {
      return NO;
    }
    if (timed) {
      updates.at(integer * microsPerUnit);
    }
    if ((kind & TEXT_SOURCE) != 0) {
      source = updates.text(text, start, sourceEnd - start);
    }
    if ((kind & TEXT_TARGET) != 0) {
      target = updates.text(text, targetStart, targetEnd - targetStart);
    }
    if (weighted) {
      updates.append(kind, source, target, weight);
      if (counts) {
        sink.unstored(Hashes.text(text, targetEnd + 1, fieldEnd(text, targetEnd + 1)));
      }
    } else {
      updates.append(kind, source, target);
    }
    return next;
  }

  private boolean separates(byte b) {
    return b == separator || b == otherSeparator;
  }

  /** Reads up to 18 digits without a leading zero into {@link #integer}, and returns their end. */
  private int integerEnd(byte[] text, int from) {
    long word = Words.at(text, from);
    int digits = Words.index(Words.notDigit(word));
    if (digits == 0 || ((byte) word == '0' && digits > 1)) {
      return NO;
    }
    long value = Words.digits(word, digits);
    int at = from + digits;
    if (digits == Long.BYTES) {
      for (; at < from + Numbers.SAFE_DIGITS && Numbers.isDigit(text[at]); at++) {
        value = 10 * value + (text[at] - '0');
      }
    }
    integer = value;
    return at;
  }

  /** Returns the end of a string key. Quotes, signs and comments all start below the digits. */
  private int textEnd(byte[] text, int from) {
    byte first = text[from];
    int end = fieldEnd(text, from);
    boolean mayBeInteger = end - from == Numbers.SAFE_DIGITS + 1 && first <= '9';
    return !takesText || first < '0' || first == '`' || first == '\\' || end == from || mayBeInteger
        ? NO
        : end;
  }

  /** Returns where the first blank, separator or byte beyond ASCII is, or gives up on the way. */
  private int fieldEnd(byte[] text, int from) {
    int at = from;
    for (; at < from + LONGEST_KEY; at += Long.BYTES) {
      long word = Words.at(text, at);
      long stops =
          Words.below(word, ' ' + 1) | Words.equalTo(word, separator) | Words.notAscii(word);
      if (stops != 0) {
        return at + Words.index(stops);
      }
    }
    return at;
  }
}
