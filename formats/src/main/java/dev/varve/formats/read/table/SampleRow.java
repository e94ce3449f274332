package dev.varve.formats.read.table;

import dev.varve.formats.read.text.Comments;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Utf8;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * One of the first rows of a table, as it splits at some delimiter.
 *
 * @param line where it starts
 * @param text its first line
 * @param sign the + or - that it starts with, or 0
 * @param cells its fields after the sign and before any attributes
 * @param attributes its NetworkX attributes, or nothing
 * @param afterGap whether an empty row comes before it
 * @param quotes which of its first 32 fields are in quotes
 */
record SampleRow(
    long line,
    String text,
    char sign,
    List<String> cells,
    String attributes,
    boolean afterGap,
    int quotes) {
  /** Splits the lines of {@code head} that surely are rows. */
  static List<SampleRow> split(Lines head, char delimiter, Comments comments, long firstLine)
      throws IOException {
    List<SampleRow> rows = new ArrayList<>();
    Fields fields = new Fields(delimiter);
    boolean gap = false;
    for (Lines lines = head.again(); lines.next(); ) {
      if (lines.number() < firstLine || comments.judge(lines) != Comments.Verdict.ROW) {
        continue;
      }
      long line = lines.number();
      String text = lines.text();
      int end = Attributes.start(lines, delimiter);
      String attributes = Utf8.show(lines.buffer(), end, lines.end());
      try {
        fields.split(lines, end);
      } catch (Fault fault) {
        // The source meets it again, once the rows before it are safe.
        rows.add(new SampleRow(line, text, '\0', List.of(text), "", gap, 0));
        continue;
      }
      if (fields.count() > 0) {
        int first = fields.startsWithSign(false) ? 1 : 0;
        fields.dropTrailingComment(first + 2);
        List<String> cells = fields.texts();
        char sign = first == 0 ? '\0' : cells.removeFirst().charAt(0);
        rows.add(new SampleRow(line, text, sign, cells, attributes, gap, quotes(fields)));
      }
      gap = fields.count() == 0;
    }
    return rows;
  }

  /** Returns a cell, which is empty if the row is shorter. */
  String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  boolean startsQuoted() {
    return (quotes & 1) != 0;
  }

  /** Tells whether a cell is an integer in quotes. */
  boolean isQuotedInteger(int column) {
    return column < Integer.SIZE
        && (quotes >>> column & 1) != 0
        && Numbers.natural(cell(column)) >= 0;
  }

  private static int quotes(Fields fields) {
    int quotes = 0;
    for (int i = 0; i < Math.min(Integer.SIZE, fields.count()); i++) {
      quotes |= fields.isQuoted(i) ? 1 << i : 0;
    }
    return quotes;
  }

  int width() {
    return cells.size();
  }

  boolean isNumber(int column) {
    return !Double.isNaN(Numbers.decimal(cell(column)));
  }

  boolean startsWithNumbers() {
    return isNumber(0) && isNumber(1);
  }
}
