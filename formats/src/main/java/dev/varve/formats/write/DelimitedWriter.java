package dev.varve.formats.write;

import dev.varve.formats.Formulas;
import java.io.OutputStream;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Pattern;

/**
 * TSV and CSV. Keys are also quoted where a reader might trim them or take them for a comment. It
 * writes bytes itself, since making a string of each number for a CSV library takes most of an
 * export's time.
 */
final class DelimitedWriter implements TableWriter {
  private static final Pattern NUMBER =
      Pattern.compile("-?\\d+(\\.\\d*([eE][-+]?\\d+)?|[eE]\\+\\d+)");

  private final TextBuffer text;
  private final char delimiter;
  private final boolean neutralises;
  private final String firstName;
  private boolean inRow;

  private DelimitedWriter(
      OutputStream out, List<Heading> columns, char delimiter, boolean neutralises) {
    this.delimiter = delimiter;
    this.neutralises = neutralises;
    text = new TextBuffer(out);
    firstName = columns.getFirst().name();
    columns.forEach(column -> word(column.name()));
    endRow();
  }

  static TableWriter open(
      OutputStream out, List<Heading> columns, char delimiter, boolean neutralises) {
    return new DelimitedWriter(out, columns, delimiter, neutralises);
  }

  @Override
  public void integer(long value) {
    startCell();
    text.integer(value);
  }

  @Override
  public void number(double value) {
    if (NumberText.isWhole(value)) {
      integer((long) value);
    } else if (value != 0 && Math.abs(value) < 1e7 && Math.rint(value * 100) / 100 == value) {
      // Most weights are amounts of money, and these are their shortest digits.
      long cents = Math.round(Math.abs(value) * 100);
      word(value < 0 ? "-" : "");
      text.integer(cents / 100);
      text.padded('.', cents % 10 == 0 ? cents / 10 % 10 : cents % 100, cents % 10 == 0 ? 1 : 2);
    } else {
      word(NumberText.of(value));
    }
  }

  @Override
  public void time(Instant time) {
    startCell();
    LocalDateTime utc = LocalDateTime.ofEpochSecond(time.getEpochSecond(), 0, ZoneOffset.UTC);
    text.padded((char) ('0' + utc.getYear() / 1000), utc.getYear() % 1000, 3);
    text.padded('-', utc.getMonthValue(), 2);
    text.padded('-', utc.getDayOfMonth(), 2);
    text.padded('T', utc.getHour(), 2);
    text.padded(':', utc.getMinute(), 2);
    text.padded(':', utc.getSecond(), 2);
    int micros = time.getNano() / 1000;
    if (micros != 0) {
      text.padded('.', micros % 1000 == 0 ? micros / 1000 : micros, micros % 1000 == 0 ? 3 : 6);
    }
    text.ascii('Z');
  }

  @Override
  public void word(String value) {
    startCell();
    text.string(value);
  }

  @Override
  public void text(String value) {
    String cell = neutralises ? Formulas.neutralise(value) : value;
    cell(
        cell,
        !cell.isEmpty()
            && (isTrimmed(cell.charAt(0))
                || isTrimmed(cell.charAt(cell.length() - 1))
                || cell.indexOf('\0') >= 0
                || misleadsAsKey(cell)
                // A spreadsheet may split the line at these, and run what follows.
                || (neutralises && (cell.indexOf(';') >= 0 || cell.indexOf('\t') >= 0))
                || (!inRow && misleadsAtLineStart(cell))));
  }

  private void cell(String value, boolean misleads) {
    startCell();
    if (!misleads && text.tryPlain(value)) {
      return;
    }
    boolean quoted =
        misleads
            || value.chars().anyMatch(c -> c == delimiter || c == '"' || c == '\n' || c == '\r');
    text.string(quoted ? '"' + value.replace("\"", "\"\"") + '"' : value);
  }

  private void startCell() {
    if (inRow) {
      text.ascii(delimiter);
    }
    inRow = true;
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
    text.ascii('\n');
    inRow = false;
  }

  @Override
  public void finish() {
    text.flush();
  }
}
