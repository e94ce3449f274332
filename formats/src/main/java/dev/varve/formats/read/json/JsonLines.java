package dev.varve.formats.read.json;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.plain.PlainLines;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.RowSource;
import dev.varve.formats.read.table.LineForm;
import dev.varve.formats.read.table.Row;
import dev.varve.formats.read.table.RowReader;
import dev.varve.formats.read.table.Rows;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** JSON Lines: a value on each line. A line that is malformed is a bad row. */
public final class JsonLines implements Rows {
  private final Lines lines;
  private final JsonTables tables;
  private final int threads;
  private @Nullable RowReader plainReader;
  private @Nullable PlainLines plain;
  private boolean ended;

  private JsonLines(Lines lines, JsonTables tables, int threads) {
    this.lines = lines;
    this.tables = tables;
    this.threads = threads;
  }

  /** Returns the source, or null if {@code head} has no row yet to judge by. */
  public static @Nullable RowSource open(Lines lines, Lines head, ReadOptions options)
      throws IOException {
    List<JsonValue> sample = new ArrayList<>();
    long firstLine = 0;
    while (head.next()) {
      if (isComment(head)) {
        continue;
      }
      if (firstLine == 0 && JsonDocument.startsIn(head.text())) {
        return JsonDocument.open(lines.rest(), options);
      }
      firstLine = firstLine == 0 ? head.number() : firstLine;
      try {
        sample.add(value(head));
      } catch (Fault badRow) {
        // It is met again, once the rows before it are safe.
      }
    }
    if (firstLine == 0 && !head.isComplete()) {
      return null;
    }
    JsonTables tables = new JsonTables(sample, firstLine, options);
    return tables.source(new JsonLines(lines, tables, options.threads()));
  }

  private static boolean isComment(Lines lines) {
    int first = lines.firstByte();
    return first == -1 || first == '#' || first == '/' || first == '`';
  }

  private static JsonValue value(Lines line) throws IOException {
    line.requireText();
    try {
      return Envelopes.payload(JsonValue.parse(line.buffer(), line.start(), line.end()));
    } catch (JsonProcessingException e) {
      throw Fault.ofRow(JsonValue.malformed(e));
    }
  }

  @Override
  public void readPlain(EdgeSink sink) {
    RowReader reader = tables.objectReader();
    if (reader != null) {
      if (plain == null || !reader.equals(plainReader)) {
        plain = new PlainLines(lines, threads, () -> new FlatObjects(reader.sample().names()));
        plainReader = reader;
      }
      plain.read(reader, sink);
    }
  }

  @Override
  public @Nullable Row next(boolean mayPause) throws IOException {
    while (!ended && !(mayPause && lines.paused())) {
      ended = !lines.next();
      Row row = ended || isComment(lines) ? null : tables.row(value(lines));
      if (row != null) {
        return row;
      }
    }
    return null;
  }

  @Override
  public Optional<LineForm> form() {
    return Optional.ofNullable(tables.objectReader())
        .map(reader -> new LineForm(new FlatObjects(reader.sample().names()), reader));
  }

  @Override
  public boolean hasEnded() {
    return ended;
  }

  @Override
  public String place() {
    return "line " + Math.max(1, lines.number());
  }
}
