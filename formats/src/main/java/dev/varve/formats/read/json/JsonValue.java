package dev.varve.formats.read.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.varve.formats.Printable;
import dev.varve.formats.read.rows.Hashes;
import dev.varve.formats.read.table.Members.Cell;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value as a tree.
 *
 * @param cell what it is as the cell of a row
 * @param members those of an object, in their order
 * @param elements those of an array, or null for any other value
 * @param isString whether it was in quotes
 */
public record JsonValue(
    Cell cell,
    Map<String, JsonValue> members,
    @Nullable List<JsonValue> elements,
    boolean isString) {
  private static final int MOST_VALUES = 1 << 20;
  private static final int MOST_DEPTH = 1000;

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxStringLength(Lines.MAX_BYTES)
                  .maxNestingDepth(MOST_DEPTH)
                  .build())
          .build();

  private static final JsonValue ABSENT = of(new Cell("", Fields.ABSENT));

  public static JsonParser parser(InputStream in) throws IOException {
    return JSON.createParser(in);
  }

  /** Reads text that is one value. */
  public static JsonValue parse(byte[] text, int from, int to) throws IOException {
    try (JsonParser parser = JSON.createParser(text, from, to - from)) {
      JsonValue value = parser.nextToken() == null ? ABSENT : read(parser);
      if (parser.nextToken() != null) {
        throw Fault.ofRow("the line has more than one JSON value");
      }
      return value;
    }
  }

  /** Reads the value that a parser stands at. */
  public static JsonValue read(JsonParser parser) throws IOException {
    return read(parser, new int[] {MOST_VALUES});
  }

  private static JsonValue read(JsonParser parser, int[] room) throws IOException {
    JsonToken token = parser.currentToken();
    if (--room[0] < 0) {
      throw Fault.ofFile("a row has more than the limit of " + MOST_VALUES + " values");
    } else if (token == JsonToken.VALUE_NULL) {
      return of(new Cell("", Fields.NULL));
    } else if (token.isScalarValue()) {
      return new JsonValue(
          new Cell(
              parser.getText(),
              token == JsonToken.VALUE_NUMBER_FLOAT ? Fields.FLOAT : Fields.TYPED),
          Map.of(),
          null,
          token == JsonToken.VALUE_STRING);
    }
    Map<String, JsonValue> members = new LinkedHashMap<>();
    List<JsonValue> elements = new ArrayList<>();
    long hash = 0;
    for (JsonToken next = parser.nextToken(); !next.isStructEnd(); next = parser.nextToken()) {
      if (next != JsonToken.FIELD_NAME) {
        String name = parser.currentName();
        JsonValue value = read(parser, room);
        var _ =
            token == JsonToken.START_ARRAY ? elements.add(value) : members.putIfAbsent(name, value);
        hash = Hashes.mix(hash, value.text().hashCode());
      }
    }
    // The hash tells rows apart that differ only in here.
    return new JsonValue(
        new Cell("{" + Long.toHexString(hash) + "}", Fields.NESTED),
        members,
        token == JsonToken.START_ARRAY ? elements : null,
        false);
  }

  static JsonValue of(Cell cell) {
    return new JsonValue(cell, Map.of(), null, false);
  }

  public static String malformed(JsonProcessingException e) {
    String message = String.valueOf(e.getOriginalMessage());
    int detail = message.indexOf(" (start marker");
    return "malformed JSON: " + Printable.of(detail < 0 ? message : message.substring(0, detail));
  }

  /** Returns a member, which is null if there is none. */
  public JsonValue get(String name) {
    return members.getOrDefault(name, ABSENT);
  }

  /** Returns the elements of an array. Other values have none. */
  public List<JsonValue> items() {
    return elements == null ? List.of() : elements;
  }

  public String text() {
    return cell.text();
  }

  public boolean isNull() {
    return cell.mark() >= Fields.NULL;
  }

  public boolean isNested() {
    return cell.mark() == Fields.NESTED;
  }

  public boolean isObject() {
    return isNested() && elements == null;
  }

  /** Returns the members of an object as the cells of a row. */
  Map<String, Cell> cells() {
    Map<String, Cell> cells = new LinkedHashMap<>();
    members.forEach((name, value) -> cells.put(name, value.cell));
    return cells;
  }
}
