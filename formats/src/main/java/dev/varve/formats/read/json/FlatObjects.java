package dev.varve.formats.read.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.read.plain.PlainLines;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Numbers;
import java.util.Arrays;
import java.util.List;

/**
 * The fast path's parser of JSON: an object of known members, each a number, a null or a string
 * without escapes.
 */
final class FlatObjects implements PlainLines.Parser {
  private static final byte[] NULL = "null".getBytes(UTF_8);
  private static final int NO = Integer.MAX_VALUE - 8;

  private final byte[][] names;
  private final int[] bounds;
  private final byte[] marks;
  private final Fields cells = new Fields();

  FlatObjects(List<String> members) {
    names = members.stream().map(name -> name.getBytes(UTF_8)).toArray(byte[][]::new);
    bounds = new int[2 * names.length];
    marks = new byte[names.length];
  }

  @Override
  public int split(byte[] text, int from, int limit) {
    int to = Lines.lineEnd(text, from, limit);
    Arrays.fill(marks, Fields.ABSENT);
    int at = from;
    for (int column = -1; at < to && text[at] == (column < 0 ? '{' : ','); ) {
      int name = afterSpace(text, at + 1, to);
      int nameEnd = endOfString(text, name, to);
      column =
          nameEnd + 3 < to && text[nameEnd + 1] == ':'
              ? column(text, name + 1, nameEnd, column + 1)
              : -1;
      if (column < 0 || marks[column] != Fields.ABSENT) {
        return -1;
      }
      at = value(text, afterSpace(text, nameEnd + 2, to), to, column);
    }
    if (at != to - 1 || text[at] != '}') {
      return -1;
    }
    cells.clear(text);
    for (int i = 0; i < names.length; i++) {
      cells.add(
          bounds[2 * i], marks[i] < Fields.NULL ? bounds[2 * i + 1] : bounds[2 * i], marks[i]);
    }
    return to;
  }

  @Override
  public Fields cells() {
    return cells;
  }

  /** Members mostly come in one order, so the search starts at the likely one. */
  private int column(byte[] text, int from, int to, int likely) {
    for (int i = 0; i < names.length; i++) {
      int column = likely + i < names.length ? likely + i : likely + i - names.length;
      if (Arrays.equals(names[column], 0, names[column].length, text, from, to)) {
        return column;
      }
    }
    return -1;
  }

  /** Takes a value and returns where it ends, or a place past the line. */
  private int value(byte[] text, int from, int to, int column) {
    boolean quoted = text[from] == '"';
    int end = quoted ? endOfString(text, from, to) : from;
    while (!quoted && end < to && text[end] != ',' && text[end] != '}') {
      end++;
    }
    bounds[2 * column] = quoted ? from + 1 : from;
    bounds[2 * column + 1] = end;
    marks[column] =
        quoted
            ? Fields.TYPED
            : Arrays.equals(NULL, 0, NULL.length, text, from, end)
                ? Fields.NULL
                : number(text, from, end);
    return marks[column] == Fields.ABSENT ? NO : quoted ? end + 1 : end;
  }

  /** Returns the mark of digits with perhaps a sign and a point, or else {@link Fields#ABSENT}. */
  private static byte number(byte[] text, int from, int to) {
    int first = text[from] == '-' ? from + 1 : from;
    int point = first;
    while (point < to && text[point] != '.') {
      point++;
    }
    return first >= point || Numbers.canonical(text, first, point) < 0
        ? Fields.ABSENT
        : point == to
            ? Fields.TYPED
            : Numbers.natural(text, point + 1, to) < 0 ? Fields.ABSENT : Fields.FLOAT;
  }

  /** Returns the place of the quote that closes a plain string, or one past the line. */
  private static int endOfString(byte[] text, int open, int to) {
    int at = open < to && text[open] == '"' ? open + 1 : NO;
    while (at < to && text[at] != '"') {
      at = text[at] == '\\' || (text[at] & 0xff) < ' ' ? NO : at + 1;
    }
    return at;
  }

  private static int afterSpace(byte[] text, int at, int to) {
    return at < to && text[at] == ' ' ? at + 1 : at;
  }
}
