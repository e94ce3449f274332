package dev.varve.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.Printable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** A table for people. Rows are held back a page at a time, to line up their columns. */
final class TerminalWriter implements TableWriter {
  private static final int PAGE_ROWS = 1000;
  private static final int WIDEST_PADDING = 60;

  private final OutputStream out;
  private final int[] widths;
  private final List<String> cells = new ArrayList<>();

  TerminalWriter(OutputStream out, List<Heading> columns) {
    this.out = out;
    widths = new int[columns.size()];
    columns.forEach(column -> text(column.name()));
  }

  @Override
  public void integer(long value) {
    text(Long.toString(value));
  }

  @Override
  public void number(double value) {
    text(NumberText.of(value));
  }

  @Override
  public void text(String value) {
    String shown = Printable.of(value);
    int column = cells.size() % widths.length;
    widths[column] = Math.max(widths[column], Math.min(WIDEST_PADDING, width(shown)));
    cells.add(shown);
  }

  private static int width(String text) {
    return text.codePointCount(0, text.length());
  }

  @Override
  public void endRow() {
    if (cells.size() >= PAGE_ROWS * widths.length) {
      finish();
    }
  }

  @Override
  public void finish() {
    StringBuilder page = new StringBuilder();
    for (int i = 0; i < cells.size(); i++) {
      int column = i % widths.length;
      page.append(cells.get(i));
      if (column == widths.length - 1) {
        page.append('\n');
      } else {
        page.repeat(' ', 2 + Math.max(0, widths[column] - width(cells.get(i))));
      }
    }
    cells.clear();
    try {
      out.write(page.toString().getBytes(UTF_8));
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
