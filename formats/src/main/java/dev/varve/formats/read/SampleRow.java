package dev.varve.formats.read;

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
 */
record SampleRow(
    long line, String text, char sign, List<String> cells, String attributes, boolean afterGap) {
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
        rows.add(new SampleRow(line, text, '\0', List.of(text), "", gap));
        continue;
      }
      if (fields.count() > 0) {
        int first = fields.startsWithSign(false) ? 1 : 0;
        fields.dropTrailingComment(first + 2);
        List<String> cells = fields.texts();
        char sign = first == 0 ? '\0' : cells.removeFirst().charAt(0);
        rows.add(new SampleRow(line, text, sign, cells, attributes, gap));
      }
      gap = fields.count() == 0;
    }
    return rows;
  }

  /** Returns a cell, which is empty if the row is shorter. */
  String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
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
