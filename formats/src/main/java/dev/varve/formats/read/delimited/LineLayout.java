package dev.varve.formats.read.delimited;

import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Splitter;
import java.util.List;

/**
 * How the lines of a table are laid out.
 *
 * @param delimiter what separates the fields
 * @param preamble what the comments above declare
 * @param header what stands above the data
 * @param firstLine the first line that may be data
 * @param hasMarkedKeys whether some key in the first rows starts with a #
 */
record LineLayout(
    char delimiter, Preamble preamble, Header header, long firstLine, boolean hasMarkedKeys) {

  /** Takes off a row what is none of its columns: a sign in front, and a comment at the end. */
  Fields trim(Fields cells, ReadOptions options) {
    List<String> names = header.names();
    if (preamble.isZeek()) {
      cells.takeAsNull('-');
    } else if (cells.count() > 2
        && (cells.is(0, '+') || cells.is(0, '-'))
        && (names.isEmpty() || cells.count() > names.size() || startsWithSource(names))) {
      cells.takeSign(names.isEmpty() ? 2 : names.size());
    }
    for (int i = Math.max(2, names.size());
        delimiter == Splitter.BLANKS && i < cells.count();
        i++) {
      if (cells.mark(i) == Fields.BARE
          && cells.bytes()[cells.from(i)] == '#'
          && (options.columns().isEmpty() || cells.is(i, '#'))) {
        cells.keep(i);
      }
    }
    return cells;
  }

  private static boolean startsWithSource(List<String> names) {
    ColumnNames.Ends ends = ColumnNames.anyEnds(names);
    return ends != null && ends.source() == 0;
  }
}
