package dev.varve.formats.read.text;

import java.io.IOException;

/**
 * Splits text into fields, eight bytes at a time and without the blanks around them. A field may be
 * in quotes, as in CSV. A quote inside those is doubled or, as Spark and R write it, has a
 * backslash in front.
 */
public final class Splitter {
  /** As a delimiter: any run of spaces and tabs. */
  public static final char BLANKS = ' ';

  /** In place of a row's end: a quote is still open. */
  private static final int OPEN = -1;

  /** In place of a field's end: its quotes are part of its text. */
  private static final int UNQUOTED = -2;

  private static final int MOST_FIELDS_OF_SEVERAL_LINES = 64;

  private final char delimiter;
  private final Fields fields = new Fields();

  /** Whether a quote has shown that this text escapes with backslashes. */
  private boolean backslashes;

  private boolean quotes = true;
  private boolean escaped;
  private boolean plain;

  public Splitter(char delimiter) {
    this.delimiter = delimiter;
  }

  public static boolean isBlank(byte b) {
    return b == ' ' || b == '\t';
  }

  /** Splits the current line, and as many more as its quoted fields span. */
  public Fields split(Lines lines) throws IOException {
    long first = lines.number();
    for (int joins = 0; split(lines.buffer(), lines.start(), lines.end()) != lines.end(); joins++) {
      if (joins == MOST_FIELDS_OF_SEVERAL_LINES || !lines.joinUpToQuote()) {
        throw Fault.atLine(
            first, "a quote opens and is not closed; a key with a quote is written like \"\"\"a\"");
      }
    }
    return unescaped();
  }

  /** Splits the current line up to a place. If its quotes do not close there, they are text. */
  public Fields splitLine(Lines lines, int end) {
    if (split(lines.buffer(), lines.start(), end) == OPEN) {
      quotes = false;
      split(lines.buffer(), lines.start(), end);
      quotes = true;
    }
    return unescaped();
  }

  public Fields splitLine(Lines lines) {
    return splitLine(lines, lines.end());
  }

  /**
   * Splits the line that starts at a place into {@link #fields}, and returns where it ends. Returns
   * -1 if it has an escape or a control character, or is only a part of a row.
   */
  public int splitPlain(byte[] text, int from, int limit) {
    fields.clear(text);
    // Most fields have no quotes and no padding.
    for (int at = from, end; at < limit && text[at] > '"'; at = end + 1) {
      end = stop(text, at, limit, delimiter);
      if (end == at
          || text[end - 1] <= ' '
          || (end < limit && text[end] != delimiter && !isLineEnd(text[end]))) {
        break;
      }
      fields.add(at, end, Fields.BARE);
      if (end == limit || text[end] != delimiter) {
        return end;
      }
    }
    int end = split(text, from, limit);
    return plain ? end : -1;
  }

  public Fields fields() {
    return fields;
  }

  private int split(byte[] text, int from, int limit) {
    fields.clear(text);
    escaped = false;
    plain = true;
    for (int at = from; ; at++) {
      at = afterPadding(text, at, limit);
      int end = at < limit && text[at] == '"' && quotes ? quoted(text, at, limit) : UNQUOTED;
      at = end == UNQUOTED ? bare(text, at, limit) : end;
      if (at == OPEN || at == limit || isLineEnd(text[at])) {
        return at;
      }
    }
  }

  private int afterPadding(byte[] text, int from, int limit) {
    int at = from;
    while (at < limit && text[at] <= ' ' && isPadding(text, at, limit)) {
      at += text[at] < 0 ? 2 : 1;
    }
    return at;
  }

  /** A space may also be one that does not break, which has two bytes. */
  private boolean isPadding(byte[] text, int at, int limit) {
    return text[at] == ' '
        || (text[at] == '\t' && delimiter != '\t')
        || (text[at] == (byte) 0xc2 && at + 1 < limit && text[at + 1] == (byte) 0xa0);
  }

  private int bare(byte[] text, int from, int limit) {
    int end = stop(text, from, limit, delimiter);
    for (; end < limit && !endsField(text[end]); end = stop(text, end + 1, limit, delimiter)) {
      plain = false;
    }
    int to = end;
    while (to > from && text[to - 1] <= ' ') {
      int last = text[to - 1] < 0 ? to - 2 : to - 1;
      if (last < from || !isPadding(text, last, to) || (text[to - 1] < 0) != (text[last] < 0)) {
        break;
      }
      to = last;
    }
    if (from < to || delimiter != BLANKS) {
      fields.add(from, to, Fields.BARE);
    }
    return end;
  }

  private int quoted(byte[] text, int open, int limit) {
    boolean spansLines = false;
    for (int at = open + 1; (at = stop(text, at, limit, '"')) < limit; at++) {
      if (text[at] != '"') {
        plain = false;
        spansLines |= isLineEnd(text[at]);
        continue;
      }
      boolean afterBackslash = backslashesBefore(text, at) % 2 != 0;
      plain &= text[at - 1] != '\\';
      boolean doubled = at + 1 < limit && text[at + 1] == '"';
      if ((afterBackslash && backslashes) || doubled) {
        at += afterBackslash && backslashes ? 0 : 1;
        escaped = true;
        plain = false;
        continue;
      }
      int end = delimiter == BLANKS ? at + 1 : afterPadding(text, at + 1, limit);
      if (end == limit || endsField(text[end])) {
        fields.add(open + 1, at, Fields.QUOTED);
        return end;
      } else if (spansLines) {
        break;
      }
      plain = false;
      backslashes |= afterBackslash;
      return afterBackslash ? quoted(text, open, limit) : UNQUOTED;
    }
    return OPEN;
  }

  private static int backslashesBefore(byte[] text, int quote) {
    int at = quote;
    while (text[at - 1] == '\\') {
      at--;
    }
    return quote - at;
  }

  private Fields unescaped() {
    if (!escaped) {
      return fields;
    }
    Fields row = new Fields();
    byte[] text = fields.bytes();
    for (int i = 0; i < fields.count(); i++) {
      byte[] cell = new byte[fields.to(i) - fields.from(i)];
      int length = 0;
      for (int at = fields.from(i); at < fields.to(i); at++) {
        boolean escapes =
            at + 1 < fields.to(i)
                && text[at + 1] == '"'
                && (text[at] == '"' || (text[at] == '\\' && backslashes));
        at += escapes && fields.mark(i) == Fields.QUOTED ? 1 : 0;
        cell[length++] = text[at];
      }
      row.add(cell, 0, length, fields.mark(i));
    }
    return row;
  }

  private boolean endsField(byte b) {
    return b == delimiter || isLineEnd(b) || (b == '\t' && delimiter == BLANKS);
  }

  private static boolean isLineEnd(byte b) {
    return b == '\n' || b == '\r';
  }

  /** Returns the place of the next byte that is a mark or a control character, or the limit. */
  private static int stop(byte[] text, int from, int limit, char mark) {
    for (int at = from; at < limit; at += Long.BYTES) {
      long word =
          at + Long.BYTES <= text.length
              ? Words.at(text, at)
              : Words.first(text, at, text.length - at);
      long stops = Words.equalTo(word, mark) | Words.below(word, ' ');
      if (stops != 0) {
        return Math.min(limit, at + Words.index(stops));
      }
    }
    return limit;
  }
}
