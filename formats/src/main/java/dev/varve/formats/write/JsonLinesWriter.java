package dev.varve.formats.write;

import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** One JSON object a row. JSON has no infinity, so that is the string "inf". */
final class JsonLinesWriter implements TableWriter {
  private interface Step {
    void take() throws IOException;
  }

  private final JsonGenerator json;
  private final List<Heading> columns;
  private int column;

  private JsonLinesWriter(JsonGenerator json, List<Heading> columns) {
    this.json = json;
    this.columns = columns;
  }

  static TableWriter open(OutputStream out, List<Heading> columns) {
    try {
      return new JsonLinesWriter(
          new JsonFactoryBuilder().rootValueSeparator("").build().createGenerator(out), columns);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void integer(long value) {
    cell(() -> json.writeNumber(value));
  }

  @Override
  public void number(double value) {
    if (Double.isFinite(value)) {
      cell(() -> json.writeNumber(NumberText.of(value)));
    } else {
      text(NumberText.of(value));
    }
  }

  @Override
  public void text(String value) {
    cell(() -> json.writeString(value));
  }

  @Override
  public void empty() {
    cell(json::writeNull);
  }

  private void cell(Step value) {
    take(
        () -> {
          if (column == 0) {
            json.writeStartObject();
          }
          json.writeFieldName(columns.get(column++).name());
          value.take();
        });
  }

  @Override
  public void endRow() {
    column = 0;
    take(
        () -> {
          json.writeEndObject();
          json.writeRaw('\n');
        });
  }

  @Override
  public void finish() {
    take(json::flush);
  }

  private static void take(Step step) {
    try {
      step.take();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
