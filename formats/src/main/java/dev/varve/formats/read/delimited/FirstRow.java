package dev.varve.formats.read.delimited;

import dev.varve.formats.read.text.Comments;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Splitter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * One of the first rows of some text, by which its form is judged.
 *
 * @param line where it starts
 * @param text its first line
 * @param cells its fields, without NetworkX's attributes
 * @param attributes those, or nothing
 * @param afterGap whether an empty row comes before it
 * @param isSure false if it may as well be a comment
 */
record FirstRow(
    long line, String text, Fields cells, String attributes, boolean afterGap, boolean isSure) {

  /** Splits the lines from a number on that are or may be rows. */
  static List<FirstRow> split(Lines head, char delimiter, Comments comments, long firstLine)
      throws IOException {
    List<FirstRow> rows = new ArrayList<>();
    Splitter splitter = new Splitter(delimiter);
    boolean gap = false;
    for (Lines lines = head.again(); lines.next(); ) {
      Comments.Verdict verdict = comments.judge(lines);
      if (lines.number() < firstLine || verdict == Comments.Verdict.COMMENT) {
        continue;
      }
      long line = lines.number();
      String text = lines.text();
      int end = Attributes.start(lines, delimiter);
      String attributes = Attributes.text(lines, end);
      try {
        Fields cells =
            verdict == Comments.Verdict.ROW && attributes.isEmpty()
                ? splitter.split(lines)
                : splitter.splitLine(lines, end);
        if (cells.count() > 0) {
          rows.add(
              new FirstRow(
                  line, text, cells.copy(), attributes, gap, verdict == Comments.Verdict.ROW));
        }
        gap = cells.count() == 0;
      } catch (Fault badRow) {
        // It is met again, once the rows before it are safe.
        rows.add(new FirstRow(line, text, Fields.of(text), "", gap, true));
        if (!badRow.skippable()) {
          break;
        }
      }
    }
    return rows;
  }

  /** Returns those that are surely rows, if there are any. */
  static List<FirstRow> sure(List<FirstRow> rows) {
    return rows.stream()
        .filter(
            rows.stream().anyMatch(FirstRow::isSure) ? FirstRow::isSure : row -> row.width() > 1)
        .toList();
  }

  String cell(int column) {
    return cells.text(column);
  }

  int width() {
    return cells.count();
  }

  boolean isNumber(int column) {
    return !Double.isNaN(Numbers.decimal(cell(column)));
  }

  boolean startsWithNumbers() {
    return isNumber(0) && isNumber(1);
  }

  boolean startsWithSign() {
    return cells.is(0, '+') || cells.is(0, '-');
  }
}
