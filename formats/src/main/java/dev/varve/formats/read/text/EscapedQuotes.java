package dev.varve.formats.read.text;

import java.io.IOException;

/**
 * Splits rows whose quotes inside quotes have a backslash in front, as Spark, R and MySQL write
 * them.
 */
final class EscapedQuotes {
  private EscapedQuotes() {}

  /** How far a quote that stays open is followed. */
  private static final int LINES_AHEAD = 256;

  /** Tells whether the line has such a quote, and cannot be read by itself as CSV has it. */
  static boolean fits(byte[] line, int start, int end, char delimiter, Fields fields) {
    boolean present = false;
    for (int at = start; at + 1 < end && !present; at++) {
      present = line[at] == '\\' && line[at + 1] == '"';
    }
    return present
        && !split(line, start, end, delimiter, '"', fields)
        && split(line, start, end, delimiter, '\\', fields);
  }

  /**
   * Tells whether the line begins a row of CSV that goes on, as one that ends with {@code "a\""}
   * may.
   */
  static boolean spansLines(Lines lines, char delimiter) throws IOException {
    Lines ahead = lines.fromCurrent(LINES_AHEAD);
    byte[] text = ahead.buffer();
    int end = ahead.position();
    int quotes = 0;
    do {
      if (!ahead.next()) {
        return false;
      }
      for (end = ahead.start(); end < ahead.end(); end++) {
        quotes += text[end] == '"' ? 1 : 0;
      }
    } while (quotes % 2 != 0);
    return split(text, lines.start(), end, delimiter, '"', new Fields(delimiter));
  }

  /** Fills {@code fields} and returns true, if the line's quotes close in either way. */
  static boolean splitLine(byte[] line, int start, int end, char delimiter, Fields fields) {
    return split(line, start, end, delimiter, '"', fields)
        || split(line, start, end, delimiter, '\\', fields);
  }

  /**
   * Tells whether each quoted field ends at a delimiter, if {@code escape} stands before a quote
   * inside it.
   */
  private static boolean split(
      byte[] line, int start, int end, char delimiter, char escape, Fields fields) {
    byte[] text = new byte[end - start];
    fields.clear(text);
    int length = 0;
    for (int at = start; at < end; at++) {
      int from = length;
      boolean quoted = line[at] == '"';
      if (quoted) {
        for (at++; at < end && (line[at] != '"' || escapes(line, at, end, escape)); at++) {
          at += escapes(line, at, end, escape) ? 1 : 0;
          text[length++] = line[at];
        }
        if (at++ == end || (at < end && !separates(line[at], delimiter))) {
          return false;
        }
      } else {
        for (; at < end && !separates(line[at], delimiter); at++) {
          text[length++] = line[at];
        }
      }
      fields.add(from, length, quoted);
    }
    return true;
  }

  private static boolean separates(byte mark, char delimiter) {
    return delimiter == Fields.BLANKS ? Fields.isBlank(mark) : mark == delimiter;
  }

  private static boolean escapes(byte[] line, int at, int end, char escape) {
    return line[at] == escape && at + 1 < end && (line[at + 1] == '"' || line[at + 1] == escape);
  }
}
