package dev.varve.formats.read.text;

import org.jspecify.annotations.Nullable;

/**
 * Tells comments from rows by how a line starts.
 *
 * @param stated the characters that start a comment, if an option says so
 */
public record Comments(@Nullable String stated) {
  public enum Verdict {
    ROW,
    COMMENT,
    /** Such as {@code #tag,ada}: only the rest of the file can tell. */
    EITHER
  }

  public Verdict judge(Lines lines) {
    int at = lines.firstMark();
    byte[] text = lines.buffer();
    if (at == lines.end() || !mayStart(text[at])) {
      return Verdict.ROW;
    } else if (stated != null) {
      return Verdict.COMMENT;
    }
    byte first = text[at];
    byte second = at + 1 < lines.end() ? text[at + 1] : (byte) ' ';
    byte third = at + 2 < lines.end() ? text[at + 2] : (byte) ' ';
    if (first == '#' || first == '%') {
      return Splitter.isBlank(second) || second == first ? Verdict.COMMENT : Verdict.EITHER;
    }
    boolean slashesOrFence =
        second == first && (first == '/' ? Splitter.isBlank(third) : third == first);
    return slashesOrFence ? Verdict.COMMENT : Verdict.ROW;
  }

  /** Tells whether a line that starts with a byte may be a comment. */
  public boolean mayStart(byte first) {
    return stated != null
        ? stated.indexOf(first) >= 0
        : first == '#' || first == '%' || first == '/' || first == '`';
  }
}
