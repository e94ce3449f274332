package dev.varve.formats.read.table;

import static dev.varve.formats.read.text.Fields.BLANKS;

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

/** Finds what separates the fields of a table, from its first rows. */
final class Delimiters {
  private static final String MARKS = "\t;|,";

  private final Lines head;
  private final Comments comments;
  private final long firstLine;
  private final Map<Character, List<SampleRow>> samples = new HashMap<>();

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

  List<SampleRow> rows(char delimiter) throws IOException {
    List<SampleRow> rows = samples.get(delimiter);
    if (rows == null) {
      rows = SampleRow.split(head, delimiter, comments, firstLine);
      samples.put(delimiter, rows);
    }
    return rows;
  }

  /** Returns the delimiter; if it is not {@code blanksAllowed}, a comma for want of a better. */
  char find(boolean blanksAllowed) throws IOException {
    List<Character> present = new ArrayList<>();
    for (int i = 0; i < MARKS.length(); i++) {
      if (occurs(MARKS.charAt(i))) {
        present.add(MARKS.charAt(i));
      }
    }
    for (char mark : present) {
      if (rows(mark).stream().limit(Header.DEEPEST).anyMatch(Header::hasUsualNames)) {
        return mark;
      }
    }
    List<Character> best = mostUsed(present);
    if (best.isEmpty()) {
      return blanksAllowed ? BLANKS : ',';
    }
    char mark = best.size() == 1 ? best.getFirst() : untie(best);
    if (blanksAllowed && mark == '|' && share(BLANKS, Delimiters::hasPipedKeys) == 1) {
      throw ambiguous(mark, BLANKS);
    }
    return blanksAllowed && blanksFitBetter(mark) ? BLANKS : mark;
  }

  /** Such as gi|123 gi|456. */
  private static boolean hasPipedKeys(SampleRow row) {
    return row.width() == 2 && row.cells().stream().allMatch(cell -> cell.matches("[^|]+\\|.+"));
  }

  private boolean occurs(char mark) {
    byte[] text = head.buffer();
    for (int at = head.position(); at < head.limit(); at++) {
      if (text[at] == mark) {
        return true;
      }
    }
    return false;
  }

  private List<Character> mostUsed(List<Character> marks) throws IOException {
    List<Character> best = new ArrayList<>();
    double bestShare = Double.MIN_VALUE;
    for (char mark : marks) {
      double share = share(mark, row -> row.width() > 1);
      if (share > bestShare) {
        best.clear();
        bestShare = share;
      }
      if (share == bestShare) {
        best.add(mark);
      }
    }
    return best;
  }

  /** Of marks that are in every row, takes the one that leaves no other inside a key. */
  private char untie(List<Character> marks) throws IOException {
    for (char mark : marks) {
      if (share(mark, row -> isClean(row.cell(0), marks) && isClean(row.cell(1), marks)) > 0.5) {
        return mark;
      }
    }
    if (marks.contains('\t')) {
      return '\t';
    }
    throw ambiguous(marks.get(0), marks.get(1));
  }

  private Fault ambiguous(char one, char other) throws IOException {
    return Fault.atLine(
        rows(one).getFirst().line(),
        "the fields may be separated by %s or by %s; say which with --delimiter"
            .formatted(name(one), name(other)));
  }

  private static boolean isClean(String key, List<Character> marks) {
    String unpunctuated = key.replace(", ", "");
    return marks.stream().noneMatch(mark -> unpunctuated.indexOf(mark) >= 0);
  }

  private boolean blanksFitBetter(char mark) throws IOException {
    double used = share(mark, row -> row.width() > 1);
    if (mark != '\t' && !occurs(' ') && !occurs('\t')) {
      return used == 0;
    }
    if (share(BLANKS, row -> !row.attributes().isEmpty())
        > share(mark, row -> !row.attributes().isEmpty())) {
      return true;
    }
    if (used <= 0.5 && used < share(BLANKS, row -> row.width() > 1)) {
      return true;
    }
    if (share(mark, SampleRow::startsWithNumbers) >= 0.5) {
      return false;
    }
    if (mark == '\t') {
      // Numbers with both tabs and spaces between them. An empty column must never be skipped.
      return share(mark, row -> row.width() > 1 && row.cells().subList(0, 2).contains("")) == 0
          && share(
                  BLANKS,
                  row -> row.width() > 1 && row.cells().stream().allMatch(Weights::isNumber))
              > 0.5;
    }
    return share(BLANKS, row -> keepsMarkOutOfKeys(row, mark)) > 0.5;
  }

  /** Tells whether a row that is split at blanks has the mark only after its keys. */
  private static boolean keepsMarkOutOfKeys(SampleRow row, char mark) {
    return row.cell(0).indexOf(mark) < 0
        && row.cell(1).indexOf(mark) < 0
        && (row.startsWithNumbers() || (row.width() == 3 && Weights.isNumber(row.cell(2))));
  }

  private double share(char delimiter, Predicate<SampleRow> test) throws IOException {
    List<SampleRow> rows = rows(delimiter);
    int count = 0;
    for (SampleRow row : rows) {
      count += test.test(row) ? 1 : 0;
    }
    return rows.isEmpty() ? 0 : (double) count / rows.size();
  }
}
