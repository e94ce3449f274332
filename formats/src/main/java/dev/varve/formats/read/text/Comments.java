package dev.varve.formats.read.text;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells comments from rows by how a line starts. */
public final class Comments {
  public enum Verdict {
    ROW,
    COMMENT,
    /** Such as {@code #tag,ada}: only the rest of the file can tell. */
    EITHER
  }

  private static final List<String> FAILED_CELLS =
      List.of("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!");

  private final @Nullable String stated;
  private final Verdict doubtful;

  public Comments(@Nullable String stated) {
    this(stated, Verdict.EITHER);
  }

  private Comments(@Nullable String stated, Verdict doubtful) {
    this.stated = stated;
    this.doubtful = doubtful;
  }

  /** Returns the rule that takes a line for a row if it may be one. */
  public static Comments onlySure() {
    return new Comments(null, Verdict.ROW);
  }

  public Verdict judge(Lines lines) {
    int at = lines.firstMark();
    if (at == lines.end()) {
      return Verdict.ROW;
    }
    byte[] text = lines.buffer();
    byte first = text[at];
    if (stated != null) {
      return stated.indexOf(first) >= 0 ? Verdict.COMMENT : Verdict.ROW;
    }
    byte second = at + 1 < lines.end() ? text[at + 1] : (byte) ' ';
    if (first == '#' && second >= 'A' && second <= 'Z' && isFailedCell(lines.text().strip())) {
      return Verdict.ROW;
    } else if (first == '#' || first == '%') {
      return Fields.isBlank(second) || second == first ? Verdict.COMMENT : doubtful;
    }
    byte third = at + 2 < lines.end() ? text[at + 2] : (byte) ' ';
    boolean slashes = first == '/' && second == '/' && Fields.isBlank(third);
    boolean codeFence = first == '`' && second == '`' && third == '`';
    return slashes || codeFence ? Verdict.COMMENT : Verdict.ROW;
  }

  /** Tells whether a line starts with what a spreadsheet saves for a formula that has failed. */
  private static boolean isFailedCell(String line) {
    return FAILED_CELLS.stream().anyMatch(line::startsWith);
  }
}
