package dev.varve.formats.read.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields of one row, in place and without stray spaces. Empty ones at the end do not count. */
public final class Fields {
  /** As a delimiter: any run of spaces and tabs. */
  public static final char BLANKS = ' ';

  private static final int MOST_FIELDS = 1 << 16;

  private final char delimiter;
  private @Nullable QuotedRows quotedRows;
  private byte[] bytes = {};
  private int[] bounds = new int[8];
  private boolean[] quoted = new boolean[4];
  private int added;
  private int count;

  public Fields(char delimiter) {
    this.delimiter = delimiter;
  }

  public static boolean isBlank(byte b) {
    return b == ' ' || b == '\t';
  }

  /** Splits the current line, and as many more as a quoted field spans. */
  public void split(Lines lines) throws IOException {
    split(lines, lines.end());
  }

  /** Splits the current line up to {@code end}. */
  public void split(Lines lines, int end) throws IOException {
    if (splitPlain(lines.buffer(), lines.start(), end)) {
      return;
    }
    int length = end - lines.start();
    if (EscapedQuotes.fits(lines.buffer(), lines.start(), end, delimiter, this)
        && !EscapedQuotes.spansLines(lines, delimiter)) {
      return;
    }
    if (quotedRows == null) {
      quotedRows = new QuotedRows(delimiter);
    }
    if (!quotedRows.split(lines, lines.start() + length, this)) {
      splitPlain(lines, lines.start() + length);
    }
  }

  /** Splits just the current line. If its quotes do not close, they are text. */
  public void splitLine(Lines lines) {
    if (!splitPlain(lines.buffer(), lines.start(), lines.end())
        && !EscapedQuotes.splitLine(lines.buffer(), lines.start(), lines.end(), delimiter, this)) {
      splitPlain(lines);
    }
  }

  /** Splits the current line with no regard for quotes. */
  public void splitPlain(Lines lines) {
    splitPlain(lines.buffer(), lines.start(), lines.end());
  }

  public void splitPlain(Lines lines, int end) {
    splitPlain(lines.buffer(), lines.start(), end);
  }

  /** Splits with no regard for quotes, and returns false if a field starts with one. */
  private boolean splitPlain(byte[] text, int start, int end) {
    clear(text);
    boolean plain = true;
    for (int from = start; from <= end; ) {
      int to = from;
      if (delimiter == BLANKS) {
        while (to < end && !isBlank(text[to])) {
          to++;
        }
      } else {
        while (to < end && text[to] != delimiter) {
          to++;
        }
      }
      if (add(from, to, false) && text[from(added - 1)] == '"') {
        plain = false;
      }
      from = to + 1;
    }
    return plain;
  }

  void clear(byte[] text) {
    bytes = text;
    added = 0;
    count = 0;
  }

  /** Moves the fields so far to a larger copy of their bytes. */
  void moved(byte[] text) {
    bytes = text;
  }

  /** Adds a field, and tells whether it has any text. */
  boolean add(int start, int end, boolean inQuotes) {
    int from = start;
    int to = end;
    while (!inQuotes && from < to && (isBlank(bytes[from]) || isNoBreakSpace(from, to))) {
      from += bytes[from] < 0 ? 2 : 1;
    }
    while (!inQuotes && from < to && (isBlank(bytes[to - 1]) || isNoBreakSpace(to - 2, from, to))) {
      to -= bytes[to - 1] < 0 ? 2 : 1;
    }
    if (from == to && !inQuotes && delimiter == BLANKS) {
      return false;
    }
    if (added == quoted.length) {
      grow();
    }
    bounds[2 * added] = from;
    bounds[2 * added + 1] = to;
    quoted[added++] = inQuotes;
    count = from < to ? added : count;
    return from < to;
  }

  private void grow() {
    if (added == MOST_FIELDS) {
      throw Fault.ofRow("the row has more than the limit of " + MOST_FIELDS + " fields");
    }
    quoted = Arrays.copyOf(quoted, 2 * added);
    bounds = Arrays.copyOf(bounds, 4 * added);
  }

  private boolean isNoBreakSpace(int at, int from, int to) {
    return at >= from && isNoBreakSpace(at, to);
  }

  private boolean isNoBreakSpace(int at, int to) {
    return bytes[at] == (byte) 0xc2 && at + 1 < to && bytes[at + 1] == (byte) 0xa0;
  }

  /** Drops a comment that follows the first {@code kept} fields of a row split at blanks. */
  public void dropTrailingComment(int kept) {
    for (int i = kept; i < count && delimiter == BLANKS; i++) {
      if (!quoted[i] && (bytes[from(i)] == '#' || bytes[from(i)] == '%')) {
        count = i;
      }
    }
  }

  /** Drops the colon that a list of neighbours may have after its vertex. */
  public void dropColon() {
    if (is(1, ':')) {
      bounds[3] = bounds[2];
    } else if (!quoted[0] && to(0) - from(0) > 1 && bytes[to(0) - 1] == ':') {
      bounds[1]--;
    }
  }

  public int count() {
    return count;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int from(int field) {
    return bounds[2 * field];
  }

  public int to(int field) {
    return bounds[2 * field + 1];
  }

  public boolean isQuoted(int field) {
    return quoted[field];
  }

  /** Tells whether the field is {@code \N}, which databases write for null. */
  public boolean isNull(int field) {
    int at = from(field);
    return !quoted[field] && to(field) - at == 2 && bytes[at] == '\\' && bytes[at + 1] == 'N';
  }

  /** Tells whether the field has a NUL outside quotes, as a hole in a damaged file gives it. */
  public boolean hasBareNul(int field) {
    for (int at = from(field); at < to(field) && !quoted[field]; at++) {
      if (bytes[at] == 0) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether the field is there and is just the character {@code c}. */
  public boolean is(int field, char c) {
    return field < count && to(field) - from(field) == 1 && bytes[from(field)] == c;
  }

  /**
   * Tells whether the row starts with a sign. Quotes make it a key where a header names the columns
   * or two fields would not be left.
   */
  public boolean startsWithSign(boolean quotesMakeKeys) {
    return (is(0, '+') || is(0, '-')) && !(quoted[0] && (quotesMakeKeys || count < 3));
  }

  /** Returns the value of a field of digits, or -1. */
  public long natural(int field) {
    return field < count ? Numbers.natural(bytes, from(field), to(field)) : -1;
  }

  /** Returns the text of a field, which is empty if the row is shorter. */
  public String text(int field) {
    return field < count ? Utf8.show(bytes, from(field), to(field)) : "";
  }

  public List<String> texts() {
    List<String> texts = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      texts.add(text(i));
    }
    return texts;
  }
}
