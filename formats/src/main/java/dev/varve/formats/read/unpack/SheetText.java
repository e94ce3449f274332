package dev.varve.formats.read.unpack;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.Printable;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Numbers;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.Row;

/**
 * The rows of a sheet as lines of fields between tabs, so that a line has the number of its row.
 */
final class SheetText extends InputStream {
  private static final int MOST_ROWS = 1 << 20;

  private static final long MILLIS_IN_A_DAY = Duration.ofDays(1).toMillis();

  /** What would be a comment, a sign or a null in a line of text. */
  private static final Pattern MARKS = Pattern.compile("(?s)([#%]|//|```).*|[-+]|\\\\N");

  private final Iterator<Row> rows;
  private final Map<String, CellFormat> formats = new HashMap<>();
  private ByteBuffer line = ByteBuffer.allocate(0);
  private int rowsWritten;

  SheetText(Iterator<Row> rows) {
    this.rows = rows;
  }

  /** The library reports damage with whichever unchecked exception it runs into. */
  static Fault asFault(RuntimeException e) {
    return e instanceof Fault fault
        ? fault
        : Fault.ofFile(
            "cannot be read as xlsx, and may be damaged: "
                + Printable.of(String.valueOf(e.getMessage())));
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] target, int offset, int length) {
    try {
      if (!line.hasRemaining() && rows.hasNext()) {
        line = UTF_8.encode(text(rows.next()));
      }
    } catch (RuntimeException e) {
      throw asFault(e);
    }
    int count = Math.min(length, line.remaining());
    line.get(target, offset, count);
    return count == 0 && length > 0 ? -1 : count;
  }

  private String text(Row row) {
    if (row.getRowNum() > MOST_ROWS) {
      throw Fault.ofFile("the sheet has a row " + row.getRowNum() + ", which no workbook can have");
    }
    StringBuilder text =
        new StringBuilder("\n".repeat(Math.max(0, row.getRowNum() - 1 - rowsWritten)));
    rowsWritten = row.getRowNum();
    for (int column = 0; column < row.getCellCount(); column++) {
      text.append(column == 0 ? "" : "\t")
          .append(row.getOptionalCell(column).map(this::text).orElse(""));
    }
    return text.append('\n').toString();
  }

  private String text(Cell cell) {
    if (cell.getValue() instanceof BigDecimal number) {
      double value = number.doubleValue();
      CellFormat format = format(cell);
      if (format == CellFormat.TIME_OF_DAY && value >= 0 && value < 1) {
        long millis = Math.min(Math.round(value * MILLIS_IN_A_DAY), MILLIS_IN_A_DAY - 1);
        return LocalTime.MIDNIGHT.plus(Duration.ofMillis(millis)).toString();
      }
      return format != CellFormat.NUMBER
          ? cell.asDate().toString()
          : Math.abs(value) <= Numbers.EXACT_IN_A_DOUBLE && value == Math.rint(value)
              ? Long.toString((long) value)
              : Double.toString(value);
    }
    String text = cell.getText().strip();
    boolean plain =
        text.chars().noneMatch(c -> c < ' ' || c == '"') && !MARKS.matcher(text).matches();
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  private CellFormat format(Cell cell) {
    String codes = cell.getDataFormatString();
    return codes == null ? CellFormat.NUMBER : formats.computeIfAbsent(codes, CellFormat::of);
  }
}
