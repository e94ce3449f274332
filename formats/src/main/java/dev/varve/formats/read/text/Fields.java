package dev.varve.formats.read.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.BadInputException;
import dev.varve.core.internal.KeyText;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The cells of one row, as UTF-8. The rows of all formats take this form, so one class gives them
 * their meaning. A row of text stays in its buffer, and its empty cells at the end do not count.
 */
public final class Fields {
  /** Text without quotes, in which 2.0 may be an integer and {@code \N} is null. */
  public static final byte BARE = 0;

  public static final byte QUOTED = 1;

  /** A string or an integer of a format that has types. It means what it says. */
  public static final byte TYPED = 2;

  /** A floating-point number of such a format. */
  public static final byte FLOAT = 3;

  /** An object or a list. */
  public static final byte NESTED = 4;

  public static final byte NULL = 5;

  /** A member that this row does not have. */
  public static final byte ABSENT = 6;

  public static final int MOST_FIELDS = 1 << 16;

  private byte[] bytes = {};
  private int[] bounds = new int[16];
  private byte[] marks = new byte[8];
  private int added;
  private int count;
  private char sign;

  /** Returns a row of one string. */
  public static Fields of(String text) {
    Fields row = new Fields();
    row.add(text, TYPED);
    return row;
  }

  /** Starts a row whose cells are in some text. */
  public void clear(byte[] text) {
    bytes = text;
    added = 0;
    count = 0;
    sign = 0;
  }

  /** Adds a cell that is in that text. */
  public void add(int from, int to, byte mark) {
    if (added == marks.length) {
      grow();
    }
    bounds[2 * added] = from;
    bounds[2 * added + 1] = to;
    marks[added++] = mark;
    count = from < to || mark > QUOTED ? added : count;
  }

  /** Adds a cell to a row that was never cleared, and so has its own text. */
  public void add(byte[] text, int from, int to, byte mark) {
    int start = added == 0 ? 0 : to(added - 1);
    bytes = ByteArrays.grow(bytes, start + to - from);
    System.arraycopy(text, from, bytes, start, to - from);
    add(start, start + to - from, mark);
  }

  public void add(String text, byte mark) {
    try {
      KeyText.requireWellFormed(text);
    } catch (BadInputException e) {
      throw Fault.ofRow("the row has half a surrogate pair");
    }
    byte[] utf8 = text.getBytes(UTF_8);
    add(utf8, 0, utf8.length, mark);
  }

  /** Returns the same row with its own text. */
  public Fields copy() {
    Fields copy = new Fields();
    for (int i = 0; i < count; i++) {
      copy.add(bytes, from(i), to(i), marks[i]);
    }
    copy.sign = sign;
    return copy;
  }

  /** Makes null of the cells that are just one character. */
  public void takeAsNull(char c) {
    for (int i = 0; i < count; i++) {
      marks[i] = is(i, c) ? NULL : marks[i];
    }
  }

  /** Keeps the first cells. */
  public void keep(int first) {
    count = Math.min(count, first);
  }

  public void dropFirst() {
    added = --count;
    System.arraycopy(bounds, 2, bounds, 0, 2 * count);
    System.arraycopy(marks, 1, marks, 0, count);
  }

  /** Takes a + or - off the front of the row. In quotes it is a key, if the row needs it as one. */
  public void takeSign(int cellsOfAnEdge) {
    if ((is(0, '+') || is(0, '-')) && (marks[0] == BARE || count > cellsOfAnEdge)) {
      sign = (char) bytes[from(0)];
      dropFirst();
    }
  }

  /** Returns the sign that was taken, or 0. */
  public char sign() {
    return sign;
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

  public byte mark(int field) {
    return field >= 0 && field < count ? marks[field] : ABSENT;
  }

  /** Tells whether a cell is absent, null, or {@code \N}, which databases write for null. */
  public boolean isNull(int field) {
    byte mark = mark(field);
    return mark >= NULL
        || (mark == BARE
            && to(field) - from(field) == 2
            && bytes[from(field)] == '\\'
            && bytes[from(field) + 1] == 'N');
  }

  /** Tells whether a cell is just one character. */
  public boolean is(int field, char c) {
    return field < count && to(field) - from(field) == 1 && bytes[from(field)] == c;
  }

  /** Returns the value of a cell of digits, or -1. */
  public long natural(int field) {
    return isNull(field) ? -1 : Numbers.natural(bytes, from(field), to(field));
  }

  /** Returns the text of a cell, which is empty if there is none. */
  public String text(int field) {
    return isNull(field) ? "" : new String(bytes, from(field), to(field) - from(field), UTF_8);
  }

  public List<String> texts() {
    List<String> texts = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      texts.add(text(i));
    }
    return texts;
  }

  private void grow() {
    if (added == MOST_FIELDS) {
      throw Fault.ofRow("the row has more than the limit of " + MOST_FIELDS + " fields");
    }
    marks = Arrays.copyOf(marks, 2 * added);
    bounds = Arrays.copyOf(bounds, 4 * added);
  }
}
