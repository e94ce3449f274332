package dev.varve.formats.read.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.RowSource;
import dev.varve.formats.read.table.Row;
import dev.varve.formats.read.table.Rows;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * JSON values that are spread over lines, or gathered in one array. A syntax error cannot be
 * skipped.
 */
public final class JsonDocument implements Rows {
  private static final Pattern START =
      Pattern.compile("\\s*(\\[\\s*([\\[{\\]].*)?|\\{(.*,)?\\s*)", Pattern.DOTALL);

  private record Held(JsonValue value, long line) {}

  private final JsonParser json;
  private final Queue<Held> held = new ArrayDeque<>();
  private final JsonTables tables;
  private boolean gathered;
  private boolean ended;
  private long line;

  private JsonDocument(InputStream in, ReadOptions options) throws IOException {
    json = JsonValue.parser(in);
    while (held.size() < Lines.SAMPLE_LINES && !ended) {
      readAhead();
    }
    tables =
        new JsonTables(
            held.stream().map(Held::value).toList(),
            held.isEmpty() ? 0 : held.element().line,
            options);
  }

  /** Tells whether a first line opens an array of rows, or an object that goes on. */
  static boolean startsIn(String line) {
    return START.matcher(line).matches();
  }

  public static RowSource open(InputStream in, ReadOptions options) throws IOException {
    JsonDocument rows = new JsonDocument(in, options);
    return rows.tables.source(rows);
  }

  private void readAhead() throws IOException {
    try {
      JsonToken token = json.nextToken();
      if (token == JsonToken.START_ARRAY && !gathered) {
        gathered = true;
        token = json.nextToken();
      }
      if (token == JsonToken.END_ARRAY && json.nextToken() != null) {
        throw Fault.atLine(json.currentLocation().getLineNr(), "something follows the array");
      }
      ended = token == null || token == JsonToken.END_ARRAY;
      line = json.currentTokenLocation().getLineNr();
      if (!ended) {
        held.add(new Held(Envelopes.payload(JsonValue.read(json)), line));
      }
    } catch (JsonProcessingException e) {
      throw Fault.atLine(json.currentLocation().getLineNr(), JsonValue.malformed(e));
    }
  }

  @Override
  public @Nullable Row next(boolean mayPause) throws IOException {
    while (!hasEnded()) {
      if (held.isEmpty()) {
        readAhead();
        continue;
      }
      line = held.element().line;
      Row row = tables.row(held.remove().value);
      if (row != null) {
        return row;
      }
    }
    return null;
  }

  @Override
  public boolean hasEnded() {
    return ended && held.isEmpty();
  }

  @Override
  public String place() {
    return "line " + Math.max(1, line);
  }
}
