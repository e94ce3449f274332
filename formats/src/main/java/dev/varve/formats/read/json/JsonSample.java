package dev.varve.formats.read.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first rows of some JSON. Few inputs need them, so they are parsed only when asked for. */
final class JsonSample {
  private static final int MOST_BYTES = 1 << 20;

  private final List<byte[]> lines = new ArrayList<>();
  private final boolean oneALine;
  private @Nullable List<JsonRow> rows;

  JsonSample(Lines head, boolean oneALine) throws IOException {
    this.oneALine = oneALine;
    for (int room = MOST_BYTES; room > 0 && head.next(); room -= head.end() - head.start()) {
      int length = Math.min(room, head.end() - head.start());
      lines.add(Arrays.copyOfRange(head.buffer(), head.start(), head.start() + length));
    }
  }

  /** Returns the rows that are well formed. */
  List<JsonRow> rows() {
    if (rows == null) {
      List<JsonRow> found = new ArrayList<>();
      if (oneALine) {
        lines.forEach(line -> parse(line, found));
      } else {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (byte[] line : lines) {
          all.writeBytes(line);
          all.write('\n');
        }
        parse(all.toByteArray(), found);
      }
      rows = found;
    }
    return rows;
  }

  /** Returns the elements of the arrays that do not start with a sign. */
  List<List<String>> arrays() {
    return rows().stream()
        .filter(row -> row.names().isEmpty() && row.sign() == 0 && !row.isNull())
        .map(JsonRow::texts)
        .toList();
  }

  /** Returns the values of a member, or of a column of the arrays if {@code name} is empty. */
  List<String> values(String name, int column) {
    return rows().stream()
        .map(row -> row.text(name.isEmpty() ? column : row.names().indexOf(name)))
        .toList();
  }

  private void parse(byte[] text, List<JsonRow> into) {
    try (JsonParser parser = JsonRow.parser(new ByteArrayInputStream(text))) {
      JsonToken token = parser.nextToken();
      if (!oneALine && token == JsonToken.START_ARRAY) {
        token = parser.nextToken();
      }
      for (; token != null && into.size() < Lines.SAMPLE_LINES; token = parser.nextToken()) {
        JsonRow row = new JsonRow();
        row.read(parser);
        into.add(row.payload());
      }
    } catch (IOException | Fault e) {
      // The sample ends here, or the source meets the same once the rows before it are safe.
    }
  }
}
