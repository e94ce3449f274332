package dev.varve.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.varve.formats.Formulas;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;

/** TSV and CSV. Keys are also quoted where a reader might trim them or take them for a comment. */
final class DelimitedWriter implements TableWriter {
  private static final Pattern NUMBER =
      Pattern.compile("-?\\d+(\\.\\d*([eE][-+]?\\d+)?|[eE]\\+\\d+)");

  private final CsvWriter csv;
  private final boolean neutralises;
  private final String firstName;
  private final String[] cells;
  private final boolean[] quoted;
  private int column;

  private DelimitedWriter(
      OutputStream out, List<Column> columns, char delimiter, boolean neutralises) {
    this.neutralises = neutralises;
    firstName = columns.getFirst().name();
    cells = new String[columns.size()];
    boolean[] marks = new boolean[columns.size()];
    quoted = marks;
    csv =
        CsvWriter.builder()
            .fieldSeparator(delimiter)
            .lineDelimiter(LineDelimiter.LF)
            .commentCharacter('\0')
            .bufferSize(1 << 16)
            .quoteStrategy(
                new QuoteStrategy() {
                  @Override
                  public boolean quoteValue(int line, int field, String value) {
                    return marks[field];
                  }
                })
            .build(new OutputStreamWriter(out, UTF_8));
    csv.writeRecord(columns.stream().map(Column::name).toList());
  }

  static TableWriter open(
      OutputStream out, List<Column> columns, char delimiter, boolean neutralises) {
    return new DelimitedWriter(out, columns, delimiter, neutralises);
  }

  @Override
  public void integer(long value) {
    word(Long.toString(value));
  }

  @Override
  public void number(double value) {
    word(NumberText.of(value));
  }

  @Override
  public void word(String value) {
    quoted[column] = false;
    cells[column++] = value;
  }

  @Override
  public void text(String value) {
    String cell = neutralises ? Formulas.neutralise(value) : value;
    quoted[column] =
        !cell.isEmpty()
            && (isTrimmed(cell.charAt(0))
                || isTrimmed(cell.charAt(cell.length() - 1))
                || cell.indexOf('\0') >= 0
                || misleadsAsKey(cell)
                // A spreadsheet may split the line at these, and run what follows.
                || (neutralises && (cell.indexOf(';') >= 0 || cell.indexOf('\t') >= 0))
                || (column == 0 && misleadsAtLineStart(cell)));
    cells[column++] = cell;
  }

  /** A reader takes these for a null, and for an integer that a data frame wrote. */
  private static boolean misleadsAsKey(String cell) {
    return cell.equals("\\N") || (cell.charAt(0) <= '9' && NUMBER.matcher(cell).matches());
  }

  private static boolean isTrimmed(char c) {
    return c <= ' ' || c == '\u00a0' || c == '\ufeff';
  }

  private boolean misleadsAtLineStart(String cell) {
    return switch (cell.charAt(0)) {
      case '#', '%' -> cell.length() == 1 || !Character.isLetter(cell.charAt(1));
      case '+', '-' -> cell.length() == 1;
      case '/' -> cell.startsWith("//");
      case '`' -> cell.startsWith("```");
      default -> cell.equals(firstName);
    };
  }

  @Override
  public void endRow() {
    csv.writeRecord(cells);
    column = 0;
  }

  @Override
  public void finish() {
    try {
      csv.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
