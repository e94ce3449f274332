package dev.varve.formats.read.text;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Splits the rows that have quoted fields, with FastCSV.
 *
 * <p>The parser is fed one line at a time, one character for each byte, so it never takes a line
 * that is not part of its row. Each line is ended with LF. If the parser then asks for more it is
 * inside quotes, and a marker first tells which line end that LF stood for.
 */
final class QuotedRows {
  private static final char WAS_CR = 0x100;
  private static final char WAS_CRLF = 0x101;

  private final char delimiter;
  private @Nullable Parser parser;

  QuotedRows(char delimiter) {
    this.delimiter = delimiter;
  }

  /**
   * Fills {@code fields}, or returns false if the line's quotes turn out to be part of its text.
   */
  boolean split(Lines lines, int end, Fields fields) throws IOException {
    if (parser == null || parser.lines != lines) {
      parser = new Parser(lines, fields);
    }
    Parser current = parser;
    long firstLine = lines.number();
    try {
      current.parseRow(end);
      return true;
    } catch (CsvParseException | UncheckedIOException | Fault e) {
      parser = null;
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof Fault fault) {
          throw fault;
        } else if (cause instanceof IOException failure) {
          throw failure;
        }
      }
      if (lines.number() == firstLine) {
        return false;
      }
      throw unclosed(firstLine);
    }
  }

  private static Fault unclosed(long line) {
    return Fault.atLine(
        line, "a quote opens and is not closed; a key with a quote is written like \"\"\"a\"");
  }

  private final class Parser extends Reader {
    final Lines lines;
    private final Fields fields;
    private final Iterator<Fields> rows;
    private byte[] text = new byte[256];
    private int length;
    private long firstLine;
    private long rowBytes;
    private int at;
    private int end;

    Parser(Lines lines, Fields fields) {
      this.lines = lines;
      this.fields = fields;
      rows =
          CsvReader.builder()
              .fieldSeparator(delimiter)
              .trimWhitespacesAroundQuotes(true)
              .allowExtraFields(true)
              .allowMissingFields(true)
              .skipEmptyLines(false)
              .maxBufferSize(2 * Lines.MAX_BYTES)
              .build(new Collector(), this)
              .iterator();
    }

    void parseRow(int lineEnd) {
      firstLine = lines.number();
      at = lines.start();
      end = lineEnd;
      rowBytes = (long) end - at;
      length = 0;
      fields.clear(text);
      rows.next();
    }

    @Override
    public int read(char[] target, int offset, int room) throws IOException {
      int count = 0;
      if (at > end) {
        continueRow();
        if (!lines.breakBefore().equals("\n")) {
          target[offset + count++] = lines.breakBefore().equals("\r") ? WAS_CR : WAS_CRLF;
        }
      }
      for (; count < room && at <= end; at++) {
        target[offset + count++] = at < end ? (char) (lines.buffer()[at] & 0xff) : '\n';
      }
      return count;
    }

    private void continueRow() throws IOException {
      if (rowBytes > Lines.MAX_BYTES || !lines.next()) {
        throw unclosed(firstLine);
      }
      at = lines.rawStart();
      end = lines.end();
      rowBytes += end - at + 1;
    }

    @Override
    public void close() {}

    private final class Collector extends AbstractBaseCsvCallbackHandler<Fields> {
      @Override
      protected void handleField(int index, char[] chars, int offset, int count, boolean quoted) {
        if (length + count > text.length) {
          text = Arrays.copyOf(text, Math.max(2 * text.length, length + count));
          fields.moved(text);
        }
        int from = length;
        for (int i = offset; i < offset + count; i++) {
          if (chars[i] >= WAS_CR) {
            text[length - 1] = '\r';
          }
          if (chars[i] != WAS_CR) {
            text[length++] = (byte) (chars[i] == WAS_CRLF ? '\n' : chars[i]);
          }
        }
        fields.add(from, length, quoted);
      }

      @Override
      protected Fields buildRecord() {
        return fields;
      }
    }
  }
}
