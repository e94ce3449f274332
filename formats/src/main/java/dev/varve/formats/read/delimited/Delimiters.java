package dev.varve.formats.read.delimited;

import static dev.varve.formats.read.text.Splitter.BLANKS;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.varve.formats.read.text.Comments;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Weights;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Finds what separates the fields of a table: the mark that its header or most of its first rows
 * have.
 */
final class Delimiters {
  private static final List<Character> MARKS = List.of('\t', ';', '|', ',');

  private final Lines head;
  private final Comments comments;
  private final long firstLine;
  private final Map<Character, List<FirstRow>> samples = new HashMap<>();

  Delimiters(Lines head, Comments comments, long firstLine) {
    this.head = head;
    this.comments = comments;
    this.firstLine = firstLine;
  }

  static String name(char delimiter) {
    return switch (delimiter) {
      case BLANKS -> "spaces";
      case '\t' -> "tabs";
      case ',' -> "commas";
      case ';' -> "semicolons";
      default -> "'" + delimiter + "'";
    };
  }

  List<FirstRow> rows(char delimiter) throws IOException {
    List<FirstRow> rows = samples.get(delimiter);
    if (rows == null) {
      rows = FirstRow.split(head, delimiter, comments, firstLine);
      samples.put(delimiter, rows);
    }
    return rows;
  }

  /** Returns the delimiter. Without a mark it is blanks if those are allowed, and else a comma. */
  char find(boolean blanksAllowed) throws IOException {
    List<Character> usual = new ArrayList<>();
    for (char mark : MARKS) {
      if (!occurs(mark)) {
        continue;
      }
      if (FirstRow.sure(rows(mark)).stream().limit(Header.DEEPEST).anyMatch(Header::namesEnds)) {
        return mark;
      }
      if (most(
              mark,
              row -> row.width() > 1 || (mark != '\t' && row.text().endsWith(String.valueOf(mark))))
          || (mark != '\t'
              && !occurs(' ')
              && !occurs('\t')
              && rows(mark).stream().anyMatch(row -> row.isSure() && row.width() > 1))) {
        usual.add(mark);
      }
    }
    if (usual.isEmpty()) {
      return blanksAllowed ? BLANKS : ',';
    }
    char mark = usual.size() == 1 ? usual.getFirst() : outsideKeys(usual);
    if (blanksAllowed
        && mark == '|'
        && most(
            BLANKS,
            row ->
                row.width() == 2
                    && row.cell(0).indexOf('|') > 0
                    && row.cell(1).indexOf('|') > 0
                    && !row.cell(1).matches("\\d\\d?:\\d\\d.*"))) {
      throw ambiguous(mark, BLANKS);
    }
    return blanksAllowed
            && occurs(' ')
            && !most(mark, FirstRow::startsWithNumbers)
            && most(BLANKS, row -> followsKeys(mark, row))
        ? BLANKS
        : mark;
  }

  private boolean occurs(char mark) {
    return new String(head.buffer(), head.position(), head.limit() - head.position(), ISO_8859_1)
            .indexOf(mark)
        >= 0;
  }

  /** Of marks that most rows have, takes the one that leaves no other in the first two fields. */
  private char outsideKeys(List<Character> marks) throws IOException {
    for (char mark : marks) {
      if (mark == '\t'
          || most(
              mark,
              row ->
                  marks.stream()
                      .noneMatch(
                          other ->
                              (row.cell(0) + row.cell(1)).replace(", ", "").indexOf(other) >= 0))) {
        return mark;
      }
    }
    throw ambiguous(marks.get(0), marks.get(1));
  }

  /** Tells whether a row that is split at blanks has the mark only in a number or in attributes. */
  private static boolean followsKeys(char mark, FirstRow row) {
    if (mark == '\t') {
      return row.width() > 2
          && !row.text().contains("\t\t")
          && row.cells().texts().stream().allMatch(Weights::isNumber);
    }
    return (row.cell(0) + row.cell(1)).indexOf(mark) < 0
        && (row.startsWithNumbers()
            || !row.attributes().isEmpty()
            || (row.width() == 3 && Weights.isNumber(row.cell(2))));
  }

  private boolean most(char delimiter, Predicate<FirstRow> test) throws IOException {
    List<FirstRow> rows = FirstRow.sure(rows(delimiter));
    return 2 * rows.stream().filter(test).count() > rows.size();
  }

  private Fault ambiguous(char one, char other) throws IOException {
    return Fault.question(
        rows(one).getFirst().line(),
        "the fields may be separated by %s or by %s; say which with --delimiter"
            .formatted(name(one), name(other)),
        "--delimiter MARK");
  }
}
